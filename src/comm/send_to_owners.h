// Messages to the owners of vertices: use it when a threaded loop has something to tell vertices by
// label, and wants no answer. Threads send from inside the loop, which stops for an exchange only
// when the outbox is filling up.
#pragma once

#include "base/parallel.h"
#include "comm/exchange.h"
#include "comm/partition.h"

// A loop over items takes them in chunks of this many, and sends at most two messages an item.
enum { COURIER_CHUNK = 4096, MESSAGES_AN_ITEM = 2 };

typedef struct {
    Partition partition;
    size_t message_size; // a message begins with its vertex's label, an int64_t
    Receiver *receive;
    void *context;
    Exchange *exchange; // NULL on a single rank, which receives as it sends
    size_t waiting;
} Courier;

// Collective.
Courier courier_create(const Group *group, const Partition *partition, size_t message_size,
                       Receiver *receive, void *context);
void courier_destroy(Courier *courier);

// Any thread may call it, from inside courier_for or lookup_for.
void courier_send(Courier *courier, const void *messages, size_t count);

// Collective. Returns whether any rank passed `more`; once none has, every message has been
// received.
bool courier_deliver(Courier *courier, bool more);

// Collective, with any count on each rank. A parallel_for that returns when every message has
// been received; the sum is this rank's.
uint64_t courier_for(Courier *courier, size_t count, ChunkFunction *function, void *context);
