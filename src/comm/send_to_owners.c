#include "comm/send_to_owners.h"

#include <string.h>

Courier courier_create(const Group *group, const Partition *partition, size_t message_size,
                       Receiver *receive, void *context) {
    Exchange *exchange = group->size > 1 ? exchange_create(group, message_size, 0) : NULL;
    return (Courier){*partition, message_size, receive, context, exchange, 0};
}

void courier_destroy(Courier *courier) {
    exchange_destroy(courier->exchange);
    *courier = (Courier){0};
}

void courier_send(Courier *courier, const void *messages, size_t count) {
    const char *bytes = messages;
    size_t size = courier->message_size;
    if (!courier->exchange) {
        for (size_t done = 0; done < count; done += EXCHANGE_SLICE)
            courier->receive(courier->context, bytes + done * size,
                             min_size(count - done, EXCHANGE_SLICE));
        return;
    }
    const Partition partition = courier->partition;
    Slots slots = exchange_reserve(courier->exchange, count);
    memcpy(slots.items, messages, count * size);
    for (size_t i = 0; i < count; i++) {
        int64_t label = 0;
        memcpy(&label, bytes + i * size, sizeof label);
        slots.members[i] = (uint32_t)partition_owner(&partition, label);
    }
    __atomic_fetch_add(&courier->waiting, count, __ATOMIC_RELAXED);
}

bool courier_deliver(Courier *courier, bool more) {
    if (!courier->exchange)
        return more;
    courier->waiting = 0;
    return exchange_stream(courier->exchange, more, courier->receive, courier->context);
}

// A part of the loop, starting at `first`.
typedef struct {
    ChunkFunction *function;
    void *context;
    size_t first;
} Batch;

static uint64_t run_chunk(void *context, size_t begin, size_t end) {
    const Batch *batch = context;
    return batch->function(batch->context, batch->first + begin, batch->first + end);
}

uint64_t courier_for(Courier *courier, size_t count, ChunkFunction *function, void *context) {
    if (!courier->exchange)
        return parallel_for(count, COURIER_CHUNK, function, context);
    size_t capacity = exchange_capacity(courier->exchange);
    Batch batch = {function, context, 0};
    uint64_t sum = 0;
    do {
        while (batch.first < count && courier->waiting <= capacity / 2) {
            size_t chunks = (capacity - courier->waiting) / MESSAGES_AN_ITEM / COURIER_CHUNK;
            size_t items = min_size(chunks * COURIER_CHUNK, count - batch.first);
            sum += parallel_for(items, COURIER_CHUNK, run_chunk, &batch);
            batch.first += items;
        }
    } while (courier_deliver(courier, batch.first < count));
    return sum;
}
