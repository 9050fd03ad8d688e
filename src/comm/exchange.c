// After an all-to-all of counts, a rank starts all its sends and then receives at its own pace. No
// rank waits for a send before it has received, so the exchange cannot deadlock.
#include "comm/exchange.h"

#include "base/atomic.h"
#include "base/gather.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "base/parallel.h"
#include "base/problem.h"
#include "comm/outbox.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

enum { TAG_ITEMS = 2, TAG_ANSWERS = 3 };
enum { ITEMS_A_THREAD = 1 << 14, ITEMS_A_MEMBER = 1 << 8 };
enum { SMALLEST_ROUND = 1 << 16, LARGEST_ROUND = 1 << 22, SPLIT_BYTES = 1 << 14 };

// Rides on the counts, which are far smaller.
static const uint32_t more_flag = 1U << 31;

typedef struct {
    MPI_Request *requests;
    size_t count, capacity;
    uint64_t bytes_sent, messages_sent;
} Pending;

struct Exchange {
    Group group;
    size_t answer_size;
    Outbox outbox;
    uint32_t *counts_out, *counts_in;
    char *inbox;
    char *answers_out, *answers_in;
    Pending outgoing; // my items, and the answers to them
    Pending incoming; // the inbox, or the answers to it
};

// What to do with a run of items.
typedef struct {
    const Exchange *exchange;
    Receiver *receive;
    Answerer *answer;
    void *context;
    const char *items;
    char *answers;
} Handover;

size_t exchange_round_size(int members, int threads) {
    size_t wanted = max_size((size_t)threads * ITEMS_A_THREAD, (size_t)members * ITEMS_A_MEMBER);
    return min_size(max_size(wanted, SMALLEST_ROUND), LARGEST_ROUND);
}

double exchange_bytes(int members, int threads, size_t item_size, size_t answer_size) {
    double an_item = 3.0 * (double)item_size + 2.0 * (double)answer_size + sizeof(uint32_t);
    double a_member = sizeof(uint32_t) * (threads + 2.0) + sizeof(size_t) + 3 * sizeof(MPI_Request);
    return (double)exchange_round_size(members, threads) * an_item + members * a_member;
}

Exchange *exchange_create(const Group *group, size_t item_size, size_t answer_size) {
    int64_t threads = omp_get_max_threads();
    group_max(group, &threads, 1); // one member's outbox must fit in another's inbox
    size_t capacity = exchange_round_size(group->size, (int)threads);
    Exchange *exchange = NEW(Exchange);
    exchange->group = *group;
    exchange->answer_size = answer_size;
    exchange->outbox = outbox_create(item_size, capacity, (size_t)group->size);
    exchange->counts_out = NEW_ARRAY(uint32_t, group->size);
    exchange->counts_in = NEW_ARRAY(uint32_t, group->size);
    exchange->inbox = array_create(capacity, item_size);
    exchange->answers_out = array_create(capacity, answer_size);
    exchange->answers_in = array_create(capacity, answer_size);
    return exchange;
}

void exchange_destroy(Exchange *exchange) {
    if (!exchange)
        return;
    outbox_destroy(&exchange->outbox);
    array_destroy(exchange->counts_out);
    array_destroy(exchange->counts_in);
    array_destroy(exchange->inbox);
    array_destroy(exchange->answers_out);
    array_destroy(exchange->answers_in);
    free(exchange->outgoing.requests);
    free(exchange->incoming.requests);
    free(exchange);
}

size_t exchange_capacity(const Exchange *exchange) {
    return exchange->outbox.capacity;
}

Slots exchange_reserve(Exchange *exchange, size_t count) {
    Outbox *outbox = &exchange->outbox;
    size_t first = ADD_SHARED(&outbox->count, count);
    if (first + count > outbox->capacity)
        fail_alone(STATUS_RESOURCES, "internal error: an exchange round is over its capacity");
    return (Slots){outbox->items + first * outbox->item_size, outbox->members + first, first};
}

void exchange_post(Exchange *exchange, const void *items, const uint32_t *members, size_t count) {
    if (count == 0)
        return;
    Slots slots = exchange_reserve(exchange, count);
    memcpy(slots.items, items, count * exchange->outbox.item_size);
    memcpy(slots.members, members, count * sizeof *members);
}

static inline size_t post_others(Exchange *exchange, char *items, uint32_t *members, size_t count,
                                 size_t size) {
    const uint32_t me = (uint32_t)exchange->group.rank;
    char others[SPLIT_BYTES];
    size_t own_count = 0;
    for (size_t i = 0; i < count;) {
        size_t other_count = 0;
        for (size_t stop = min_size(i + SPLIT_BYTES / size, count); i < stop; i++) {
            uint32_t member = members[i];
            memcpy(others + other_count * size, items + i * size, size);
            memmove(items + own_count * size, items + i * size, size);
            members[other_count] = member;
            other_count += member != me;
            own_count += member == me;
        }
        exchange_post(exchange, others, members, other_count);
    }
    return own_count;
}

size_t exchange_post_others(Exchange *exchange, void *items, uint32_t *members, size_t count) {
    if (exchange->group.size == 1)
        return count;
    WITH_CONSTANT_SIZE(exchange->outbox.item_size,
                       count = post_others(exchange, items, members, count, constant_size));
    return count;
}

typedef enum { SEND, RECEIVE } Way;

static void start_transfer(const Group *group, Pending *pending, Way way, int member, int tag,
                           char *data, size_t bytes) {
    for (size_t done = 0; done < bytes; done += group->message_limit) {
        if (pending->count == pending->capacity) {
            pending->capacity = 2 * pending->capacity + (size_t)group->size;
            pending->requests =
                reallocate(pending->requests, pending->capacity, sizeof(MPI_Request));
        }
        MPI_Request *request = &pending->requests[pending->count++];
        int piece = (int)min_size(group->message_limit, bytes - done);
        if (way == RECEIVE) {
            MPI_Irecv(data + done, piece, MPI_BYTE, member, tag, group->comm, request);
        } else {
            MPI_Isend(data + done, piece, MPI_BYTE, member, tag, group->comm, request);
            pending->bytes_sent += (uint64_t)piece;
            pending->messages_sent++;
        }
    }
}

static void finish_transfers(const Group *group, Pending *pending) {
    if (pending->count == 0)
        return;
    double began = traffic_begin(group);
    MPI_Waitall((int)pending->count, pending->requests, MPI_STATUSES_IGNORE);
    traffic_end(group, began, pending->bytes_sent, pending->messages_sent);
    *pending = (Pending){.requests = pending->requests, .capacity = pending->capacity};
}

static bool swap_counts(Exchange *exchange, bool more) {
    const Group *group = &exchange->group;
    const size_t *begins = exchange->outbox.begins;
    for (int m = 0; m < group->size; m++)
        exchange->counts_out[m] = (uint32_t)(begins[m + 1] - begins[m]) | (more ? more_flag : 0);
    double began = traffic_begin(group);
    MPI_Alltoall(exchange->counts_out, 1, MPI_UINT32_T, exchange->counts_in, 1, MPI_UINT32_T,
                 group->comm);
    uint64_t others = (uint64_t)group->size - 1;
    traffic_end(group, began, others * sizeof(uint32_t), others);
    for (int m = 0; m < group->size; m++) {
        more |= (exchange->counts_in[m] & more_flag) != 0;
        exchange->counts_in[m] &= ~more_flag;
    }
    return more;
}

static uint64_t hand_over_slice(void *context, size_t begin, size_t end) {
    const Handover *job = context;
    const char *items = job->items + begin * job->exchange->outbox.item_size;
    if (job->answer)
        job->answer(job->context, items, end - begin,
                    job->answers + begin * job->exchange->answer_size);
    else
        job->receive(job->context, items, end - begin);
    return 0;
}

static void hand_over(Handover job, const char *items, size_t count, void *answers) {
    job.items = items;
    job.answers = answers;
    parallel_for(count, EXCHANGE_SLICE, hand_over_slice, &job);
}

static void start_sends(Exchange *exchange, size_t answer_size) {
    const Group *group = &exchange->group;
    const Outbox *outbox = &exchange->outbox;
    for (int step = 1; step < group->size; step++) {
        int member = (group->rank + step) % group->size;
        size_t first = outbox->begins[member];
        size_t count = outbox->begins[member + 1] - first;
        start_transfer(group, &exchange->outgoing, RECEIVE, member, TAG_ANSWERS,
                       exchange->answers_in + first * answer_size, count * answer_size);
        start_transfer(group, &exchange->outgoing, SEND, member, TAG_ITEMS,
                       outbox->sorted + first * outbox->item_size, count * outbox->item_size);
    }
}

// Starts transfers with the senders `step` and more places back, for as many as fit in the inbox.
// Returns the first step left out.
static int start_batch(Exchange *exchange, int step, Way way, size_t *count) {
    const Group *group = &exchange->group;
    size_t size = way == RECEIVE ? exchange->outbox.item_size : exchange->answer_size;
    char *buffer = way == RECEIVE ? exchange->inbox : exchange->answers_out;
    for (*count = 0; step < group->size; step++) {
        int member = (group->rank + group->size - step) % group->size;
        size_t theirs = exchange->counts_in[member];
        if (*count + theirs > exchange->outbox.capacity)
            break;
        start_transfer(group, &exchange->incoming, way, member,
                       way == RECEIVE ? TAG_ITEMS : TAG_ANSWERS, buffer + *count * size,
                       theirs * size);
        *count += theirs;
    }
    return step;
}

static void serve_other_members(Exchange *exchange, Handover job) {
    for (int step = 1; step < exchange->group.size;) {
        size_t count = 0;
        int next_step = start_batch(exchange, step, RECEIVE, &count);
        finish_transfers(&exchange->group, &exchange->incoming);
        hand_over(job, exchange->inbox, count, exchange->answers_out);
        if (job.answer) {
            start_batch(exchange, step, SEND, &count);
            finish_transfers(&exchange->group, &exchange->incoming);
        }
        step = next_step;
    }
}

static bool run_round(Exchange *exchange, bool more, Handover job, void *answers) {
    Outbox *outbox = &exchange->outbox;
    if (exchange->group.size == 1) {
        hand_over(job, outbox->items, outbox->count, answers);
        outbox->count = 0;
        return more;
    }
    outbox_sort(outbox);
    more = swap_counts(exchange, more);
    start_sends(exchange, job.answer ? exchange->answer_size : 0);
    serve_other_members(exchange, job);
    finish_transfers(&exchange->group, &exchange->outgoing);

    size_t first = outbox->begins[exchange->group.rank];
    hand_over(job, outbox->sorted + first * outbox->item_size,
              outbox->begins[exchange->group.rank + 1] - first,
              exchange->answers_in + first * exchange->answer_size);
    if (job.answer)
        outbox_unsort(outbox, exchange->answers_in, exchange->answer_size, answers);
    outbox->count = 0;
    return more;
}

bool exchange_deliver(Exchange *exchange, bool more, Receiver *receive, void *context) {
    Handover job = {.exchange = exchange, .receive = receive, .context = context};
    return run_round(exchange, more, job, NULL);
}

bool exchange_ask(Exchange *exchange, bool more, Answerer *answer, void *context, void *answers) {
    Handover job = {.exchange = exchange, .answer = answer, .context = context};
    return run_round(exchange, more, job, answers);
}
