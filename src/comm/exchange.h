// The all-to-all exchange: use it to send items to, or ask questions of, any members that you can
// name, when they do not know what is coming. Threads fill an outbox with items and the member each
// is for; one collective call then sorts, sends and hands them over. Rounds are of bounded size and
// what arrives is taken a bufferful at a time, so memory is bounded even when every rank writes to
// one. On a grid the items are relayed, which callers do not notice.
//
//     do {
//         ... post up to exchange_capacity() items ...
//     } while (exchange_deliver(exchange, work_is_left, receive, context));
#pragma once

#include "base/footprint.h"
#include "comm/group.h"

typedef struct Exchange Exchange;

// Most items in one call of a Receiver or Answerer.
enum { EXCHANGE_SLICE = 1024 };

// Both run on several threads at once.
typedef void Receiver(void *context, const void *items, size_t count);
typedef void Answerer(void *context, const void *items, size_t count, void *answers);

// A piggybacked reduction: sums and maxima over all members that travel with a round's counts, and
// so need no round of their own.
typedef struct {
    uint64_t sums[4];
    uint64_t most[3];
} Piggyback;

typedef struct {
    void *items;
    uint32_t *members;
    size_t first; // position in the outbox, and so among the answers
} Slots;

// The items that a round holds: few enough to stay in cache, enough to feed every thread and
// partner. exchange_round_size is for estimates; exchange_capacity_on is collective.
size_t exchange_round_size(const JobShape *shape);
size_t exchange_capacity_on(const Group *group);

// Every member gives the same sizes. `answer_size` is 0 if exchange_ask is never called.
Exchange *exchange_create(const Group *group, size_t item_size, size_t answer_size);
void exchange_destroy(Exchange *exchange);
size_t exchange_capacity(const Exchange *exchange);
bool exchange_is_empty(const Exchange *exchange); // this member's outbox
double exchange_bytes(const JobShape *shape, size_t item_size, size_t answer_size);

// For a loop whose steps each post at most `items_a_step` items, and often fewer: how many of the
// remaining steps to take now. It is 0 when it is time to deliver.
size_t exchange_fill(const Exchange *exchange, size_t steps_left, size_t items_a_step);

// exchange_reserve gives slots in the outbox, which the caller fills completely; exchange_post
// fills them with a copy. Any thread may call both.
Slots exchange_reserve(Exchange *exchange, size_t count);
void exchange_post(Exchange *exchange, const void *items, const uint32_t *members, size_t count);

// Posts the items, but may move this member's own to the front instead, for the caller to take at
// once; returns how many those are. It overwrites `members`. Any thread may call it.
size_t exchange_post_others(Exchange *exchange, void *items, uint32_t *members, size_t count);

// Collective. Both empty the outbox and return whether any member passed `more`.
bool exchange_deliver(Exchange *exchange, bool more, Receiver *receive, void *context);
// `answers` gets one answer for each item, in outbox order. Equal items may share one.
bool exchange_ask(Exchange *exchange, bool more, Answerer *answer, void *context, void *answers);

// As exchange_deliver, but the items travel while the caller fills the next round. They are handed
// over in a later call, at the latest in the one that returns false. Until then the caller uses the
// exchange for nothing else, and gives the same receiver.
bool exchange_stream(Exchange *exchange, bool more, Receiver *receive, void *context);

// Collective. One round, after which `piggyback` holds the sums and maxima over all members.
void exchange_deliver_with(Exchange *exchange, Piggyback *piggyback, Receiver *receive,
                           void *context);
