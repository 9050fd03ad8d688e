// A sorted sample of the labels cuts their range into shards, and each rank owns a run of shards. A
// shard is an array of labels with a hash table over it. Once all have arrived each shard is
// sorted, and a label's number is its position plus the sizes of the shards before.
#include "tuples/input/label_index.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "base/parallel.h"
#include "base/problem.h"
#include "comm/exchange.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

enum { SHARDS = 256, FIRST_BITS = 4, MOST_BITS = 32 };

typedef struct {
    _Alignas(64) omp_lock_t lock;
    int bits;        // there are 2^bits slots, and room for half as many labels
    uint32_t *slots; // a position in `labels` plus one, or zero
    uint64_t *labels;
    size_t count;
} Shard;

struct LabelIndex {
    Group group;
    Exchange *exchange;
    Shard *shards;      // this rank's
    uint64_t *lowest;   // for the shards of all ranks: the least label each may hold,
    uint64_t *numbered; // and the number of its first; then the total
};

// The last of the ascending values that is at most `value`; the first is taken to be.
static size_t last_at_most(const uint64_t *values, size_t count, uint64_t value) {
    size_t first = 0;
    for (; count > 1; count -= count / 2)
        first += values[first + count / 2] <= value ? count / 2 : 0;
    return first;
}

static int compare_labels(const void *a, const void *b) {
    uint64_t left = *(const uint64_t *)a;
    uint64_t right = *(const uint64_t *)b;
    return (left > right) - (left < right);
}

// The slot that has the label, or else the empty one where it belongs.
static uint32_t *slot_of(const Shard *shard, uint64_t label) {
    size_t slot = (label ^ label >> 32) * 0x9e3779b97f4a7c15 >> (64 - shard->bits);
    while (shard->slots[slot] && shard->labels[shard->slots[slot] - 1] != label)
        slot = (slot + 1) & (((size_t)1 << shard->bits) - 1);
    return &shard->slots[slot];
}

static void rebuild_shard(Shard *shard, int bits) {
    if (bits > MOST_BITS)
        fail_alone(STATUS_RESOURCES, "too many distinct labels for one rank; use more ranks");
    free(shard->slots);
    shard->bits = bits;
    shard->slots = allocate((size_t)1 << bits, sizeof *shard->slots);
    shard->labels = reallocate(shard->labels, (size_t)1 << (bits - 1), sizeof *shard->labels);
    for (size_t i = 0; i < shard->count; i++)
        *slot_of(shard, shard->labels[i]) = (uint32_t)i + 1;
}

static size_t own_first_shard(const LabelIndex *index) {
    return (size_t)index->group.rank * SHARDS;
}

static void add_to_shard(Shard *shard, uint64_t label) {
    if (2 * (shard->count + 1) > (size_t)1 << shard->bits)
        rebuild_shard(shard, shard->bits + 1);
    uint32_t *slot = slot_of(shard, label);
    if (!*slot) {
        shard->labels[shard->count++] = label;
        *slot = (uint32_t)shard->count;
    }
}

static void add_labels(void *context, const void *items, size_t count) {
    const LabelIndex *index = context;
    const uint64_t *labels = items;
    for (size_t i = 0; i < count; i++) {
        Shard *shard =
            &index->shards[last_at_most(index->lowest + own_first_shard(index), SHARDS, labels[i])];
        omp_set_lock(&shard->lock);
        add_to_shard(shard, labels[i]);
        omp_unset_lock(&shard->lock);
    }
}

static void answer_numbers(void *context, const void *items, size_t count, void *answers) {
    const LabelIndex *index = context;
    const uint64_t *labels = items;
    uint64_t *numbers = answers;
    size_t first = own_first_shard(index);
    for (size_t i = 0; i < count; i++)
        numbers[i] = last_at_most(index->lowest + first, SHARDS, labels[i]);
    for (size_t i = 0; i < count; i++) {
        uint32_t found = *slot_of(&index->shards[numbers[i]], labels[i]);
        numbers[i] = found ? index->numbered[first + numbers[i]] + found - 1 : UINT64_MAX;
    }
}

static void answer_labels(void *context, const void *items, size_t count, void *answers) {
    const LabelIndex *index = context;
    const uint64_t *numbered = index->numbered + own_first_shard(index);
    const uint64_t *numbers = items;
    uint64_t *labels = answers;
    for (size_t i = 0; i < count; i++) {
        size_t place = last_at_most(numbered, SHARDS, numbers[i]);
        const Shard *shard = &index->shards[place];
        uint64_t position = numbers[i] - numbered[place];
        labels[i] = position < shard->count ? shard->labels[position] : UINT64_MAX;
    }
}

typedef struct {
    const uint64_t *bounds; // the least value of each shard
    size_t ranks;
    const uint64_t *values;
    Slots slots;
} Posting;

static uint64_t post_values(void *context, size_t begin, size_t end) {
    const Posting *job = context;
    memcpy((uint64_t *)job->slots.items + begin, job->values + begin,
           (end - begin) * sizeof(uint64_t));
    for (size_t i = begin; i < end; i++)
        job->slots.members[i] = (uint32_t)last_at_most(job->bounds, job->ranks, job->values[i]);
    return 0;
}

// Sends each value to the rank whose shards cover it, to be answered or, without `answer`, added.
static void send_to_owners(const LabelIndex *index, const uint64_t *shard_bounds,
                           const uint64_t *values, size_t count, Answerer *answer,
                           uint64_t *answers) {
    LabelIndex context = *index;
    size_t ranks = (size_t)index->group.size;
    uint64_t *bounds = allocate(ranks, sizeof *bounds);
    for (size_t rank = 0; rank < ranks; rank++)
        bounds[rank] = shard_bounds[rank * SHARDS];
    size_t done = 0;
    for (bool more = true; more;) {
        size_t round = min_size(count - done, exchange_capacity(index->exchange));
        Posting job = {bounds, ranks, values + done, exchange_reserve(index->exchange, round)};
        parallel_for(round, EXCHANGE_SLICE, post_values, &job);
        more = done + round < count;
        more = answer ? exchange_ask(index->exchange, more, answer, &context, answers + done)
                      : exchange_deliver(index->exchange, more, add_labels, &context);
        done += round;
    }
    free(bounds);
}

static void choose_shards(LabelIndex *index, const uint64_t *labels, size_t count) {
    size_t all_shards = (size_t)index->group.size * SHARDS;
    index->lowest = allocate(all_shards, sizeof(uint64_t));
    index->shards = NEW_ARRAY(Shard, SHARDS);
    for (size_t i = 0; i < SHARDS; i++) {
        index->lowest[own_first_shard(index) + i] = count ? labels[i * count / SHARDS] : 0;
        omp_init_lock(&index->shards[i].lock);
        rebuild_shard(&index->shards[i], FIRST_BITS);
    }
    group_gather_in_place(&index->group, index->lowest, SHARDS * sizeof(uint64_t));
    qsort(index->lowest, all_shards, sizeof(uint64_t), compare_labels);
}

static uint64_t sort_shard(void *context, size_t place, size_t end) {
    (void)end;
    const LabelIndex *index = context;
    Shard *shard = &index->shards[place];
    qsort(shard->labels, shard->count, sizeof *shard->labels, compare_labels);
    rebuild_shard(shard, shard->bits);
    index->numbered[own_first_shard(index) + place] = shard->count;
    return 0;
}

LabelIndex *label_index_create(const Group *group, const uint64_t *labels, size_t count) {
    size_t all_shards = (size_t)group->size * SHARDS;
    LabelIndex *index = NEW(LabelIndex);
    index->group = *group;
    index->exchange = exchange_create(group, sizeof(uint64_t), sizeof(uint64_t));
    choose_shards(index, labels, count);
    send_to_owners(index, index->lowest, labels, count, NULL, NULL);
    index->numbered = allocate(all_shards + 1, sizeof(uint64_t));
    parallel_for(SHARDS, 1, sort_shard, index);
    group_gather_in_place(group, index->numbered, SHARDS * sizeof(uint64_t));
    parallel_prefix_sum(index->numbered, all_shards + 1);
    return index;
}

void label_index_destroy(LabelIndex *index) {
    if (!index)
        return;
    for (size_t i = 0; i < SHARDS; i++) {
        omp_destroy_lock(&index->shards[i].lock);
        free(index->shards[i].slots);
        free(index->shards[i].labels);
    }
    exchange_destroy(index->exchange);
    array_destroy(index->shards);
    free(index->lowest);
    free(index->numbered);
    free(index);
}

uint64_t label_index_size(const LabelIndex *index) {
    return index->numbered[(size_t)index->group.size * SHARDS];
}

void label_index_numbers(const LabelIndex *index, const uint64_t *labels, size_t count,
                         uint64_t *numbers) {
    send_to_owners(index, index->lowest, labels, count, answer_numbers, numbers);
}

void label_index_labels(const LabelIndex *index, const uint64_t *numbers, size_t count,
                        uint64_t *labels) {
    send_to_owners(index, index->numbered, numbers, count, answer_labels, labels);
}
