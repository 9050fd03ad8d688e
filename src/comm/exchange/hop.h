// One leg of an exchange: every member of a group sends straight to the others. A rank starts all
// its sends, learns from an all-to-all of counts what is coming, and receives at its own pace, an
// inbox at a time. No rank waits for a send before it has received, so a hop cannot deadlock.
//
//     flags = hop_start(hop, flags, piggyback, asks);
//     ... anything else, unless hop_has_more(hop): the senders of the rest would wait ...
//     do { arrivals = hop_receive(hop); ...; hop_reply(hop); } while (hop_has_more(hop));
//     hop_end(hop, answers);
#pragma once

#include "base/buckets.h"
#include "comm/exchange.h"
#include "comm/transfers.h"

typedef struct {
    Group group;
    // The caller fills it. This member's own bucket is sorted last and the inbox follows, so that
    // all arrivals are one stretch. `answers` lines up with both.
    Buckets outbox;
    char *answers;
    size_t answer_size;
    bool asks;      // whether this round's items are answered
    bool under_way; // from hop_start to hop_end
    uint32_t *counts_out, *counts_in;
    struct Notice *notices; // counts with a piggyback: every member's going out, and then coming in
    uint32_t *merged;       // by sorted question: its place in its bucket after merge_repeats
    // The inbox holds `own_count` of this member's items, and `count` from a batch of senders:
    // those that are [batch_begin, batch_end) ranks before it, cyclically.
    size_t own_count, count;
    int batch_begin, batch_end;
    bool batch_is_new;  // hop_receive has not returned it yet
    Transfers outgoing; // my items, and the answers to them
    Transfers incoming; // the inbox, or the answers to it
} Hop;

// Items that have arrived, and the space for their answers.
typedef struct {
    char *items;
    size_t count;
    char *answers;
} Arrivals;

typedef struct {
    size_t capacity, item_size, answer_size; // the same on every member
    int threads;
    Tagging tagging; // with TAKES_TAGS, the caller points the outbox at its items
} HopSizes;

// The most arrivals at once: enough that an even round seldom needs two batches.
static inline size_t hop_inbox_capacity(size_t capacity) {
    return capacity + capacity / 4;
}

Hop hop_lay_out(Arena *arena, const Group *group, HopSizes sizes);
void hop_destroy(Hop *hop); // all that is not in the arena

enum { HOP_FLAG_BITS = 2 };

// Collective. Returns the flags that any member passed. Either all pass a piggyback or none does.
// Unless it asks, the outbox is empty afterwards, and may be filled while the round travels.
unsigned hop_start(Hop *hop, unsigned flags, Piggyback *piggyback, bool asks);

bool hop_has_more(const Hop *hop); // whether senders remain after the current batch
Arrivals hop_receive(Hop *hop);
void hop_reply(Hop *hop); // to the last arrivals

// If the round asked, `answers` gets one for each item, in posting order.
void hop_end(Hop *hop, void *answers);
