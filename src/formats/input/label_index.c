// A sorted sample of the labels cuts their range into shards, and each rank owns a run of shards. A
// shard is a hash table. Once all labels have arrived each shard sorts its own, and a label's
// number is its position plus the sizes of the shards before.
#include "formats/input/label_index.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "base/parallel.h"
#include "comm/exchange.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

enum { SHARDS = 256, FIRST_BITS = 4, RECENT_BITS = 19, PREFETCH_DISTANCE = 16 };

typedef struct {
    uint64_t label;
    uint64_t place; // its position in `sorted` plus one; zero in an empty slot
} Entry;

typedef struct {
    Entry *slots; // 2^bits of them
    int bits;
    uint64_t *sorted;
    _Alignas(64) omp_lock_t lock; // on a cache line apart from the fields above
    size_t count;
} Shard;

struct LabelIndex {
    Group group;
    Exchange *exchange;
    uint64_t *recent;   // labels lately added, by their hash
    Shard *shards;      // this rank's
    uint64_t *lowest;   // for the shards of all ranks: the least label each may hold,
    uint64_t *numbered; // and the number of its first; then the total
};

// The last of the ascending values that is at most `value`; the first is taken to be.
static size_t last_at_most(const uint64_t *values, size_t count, uint64_t value) {
    size_t first = 0;
    for (; count > 1; count -= count / 2)
        first += count / 2 * (values[first + count / 2] <= value); // a branch would mispredict
    return first;
}

int compare_labels(const void *a, const void *b) {
    uint64_t left = *(const uint64_t *)a;
    uint64_t right = *(const uint64_t *)b;
    return (left > right) - (left < right);
}

static size_t hash_label(uint64_t label, int bits) {
    return (label ^ label >> 32) * 0x9e3779b97f4a7c15 >> (64 - bits);
}

// May be called without the lock, for an address to prefetch.
static Entry *home_of(const Shard *shard, uint64_t label) {
    int bits = __atomic_load_n(&shard->bits, __ATOMIC_ACQUIRE);
    return __atomic_load_n(&shard->slots, __ATOMIC_RELAXED) + hash_label(label, bits);
}

// The slot that has the label, or else the empty one where it belongs.
static Entry *slot_of(const Shard *shard, uint64_t label) {
    Entry *slot = home_of(shard, label);
    while (slot->place && slot->label != label)
        if (++slot == shard->slots + ((size_t)1 << shard->bits))
            slot = shard->slots;
    return slot;
}

static void grow_shard(Shard *shard) {
    Entry *old = shard->slots;
    size_t old_count = (size_t)1 << shard->bits;
    __atomic_store_n(&shard->slots, allocate(2 * old_count, sizeof *old), __ATOMIC_RELAXED);
    __atomic_store_n(&shard->bits, shard->bits + 1, __ATOMIC_RELEASE);
    for (size_t i = 0; i < old_count; i++)
        if (old[i].place)
            *slot_of(shard, old[i].label) = old[i];
    free(old);
}

static void add_to_shard(Shard *shard, uint64_t label) {
    Entry *slot = slot_of(shard, label);
    if (slot->place)
        return;
    *slot = (Entry){label, ++shard->count};
    if (3 * shard->count > (size_t)2 << shard->bits)
        grow_shard(shard);
}

static size_t own_first_shard(const LabelIndex *index) {
    return (size_t)index->group.rank * SHARDS;
}

// As last_at_most, but one step for all labels at a time, so that no step waits for the one before.
static void find_shards(const LabelIndex *index, const uint64_t *labels, size_t count,
                        Shard **shards) {
    _Static_assert((SHARDS & (SHARDS - 1)) == 0, "the steps halve evenly");
    const uint64_t *lowest = index->lowest + own_first_shard(index);
    uint32_t places[EXCHANGE_SLICE] = {0};
    for (uint32_t step = SHARDS / 2; step > 0; step /= 2)
        for (size_t i = 0; i < count; i++)
            places[i] += step * (lowest[places[i] + step] <= labels[i]);
    for (size_t i = 0; i < count; i++)
        shards[i] = &index->shards[places[i]];
}

// Most labels are repeats, and would only make the threads fight over locks. Zero marks an unused
// place, so the label 0 is never dropped.
static size_t drop_repeats(const LabelIndex *index, const uint64_t *labels, size_t count,
                           uint64_t *kept) {
    size_t kept_count = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t *place = &index->recent[hash_label(labels[i], RECENT_BITS)];
        kept[kept_count] = labels[i];
        kept_count += (__atomic_load_n(place, __ATOMIC_RELAXED) != labels[i]) | (labels[i] == 0);
    }
    for (size_t i = 0; i < kept_count; i++)
        __atomic_store_n(&index->recent[hash_label(kept[i], RECENT_BITS)], kept[i],
                         __ATOMIC_RELAXED);
    return kept_count;
}

static void add_labels(void *context, const void *items, size_t count) {
    uint64_t labels[EXCHANGE_SLICE] = {0};
    count = drop_repeats(context, items, count, labels);
    Shard *shards[EXCHANGE_SLICE];
    find_shards(context, labels, count, shards);
    for (size_t i = 0; i < count; i++) {
        size_t later = min_size(i + PREFETCH_DISTANCE, count - 1);
        __builtin_prefetch(home_of(shards[later], labels[later]));
        omp_set_lock(&shards[i]->lock);
        add_to_shard(shards[i], labels[i]);
        omp_unset_lock(&shards[i]->lock);
    }
}

static void answer_numbers(void *context, const void *items, size_t count, void *answers) {
    const LabelIndex *index = context;
    const uint64_t *numbered = index->numbered + own_first_shard(index);
    const uint64_t *labels = items;
    uint64_t *numbers = answers;
    Shard *shards[EXCHANGE_SLICE];
    find_shards(index, labels, count, shards);
    for (size_t i = 0; i < count; i++) {
        size_t later = min_size(i + PREFETCH_DISTANCE, count - 1);
        __builtin_prefetch(home_of(shards[later], labels[later]));
        uint64_t place = slot_of(shards[i], labels[i])->place;
        numbers[i] = place ? numbered[shards[i] - index->shards] + place - 1 : UINT64_MAX;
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
        labels[i] = position < shard->count ? shard->sorted[position] : UINT64_MAX;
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
        index->shards[i].bits = FIRST_BITS;
        index->shards[i].slots = allocate(1 << FIRST_BITS, sizeof(Entry));
    }
    group_gather_in_place(&index->group, index->lowest, SHARDS * sizeof(uint64_t));
    qsort(index->lowest, all_shards, sizeof(uint64_t), compare_labels);
}

static uint64_t sort_shard(void *context, size_t place, size_t end) {
    (void)end;
    const LabelIndex *index = context;
    Shard *shard = &index->shards[place];
    shard->sorted = allocate(shard->count, sizeof *shard->sorted);
    for (size_t i = 0; i < (size_t)1 << shard->bits; i++)
        if (shard->slots[i].place)
            shard->sorted[shard->slots[i].place - 1] = shard->slots[i].label;
    qsort(shard->sorted, shard->count, sizeof *shard->sorted, compare_labels);
    for (size_t i = 0; i < shard->count; i++)
        slot_of(shard, shard->sorted[i])->place = i + 1;
    index->numbered[own_first_shard(index) + place] = shard->count;
    return 0;
}

LabelIndex *label_index_create(const Group *group, const uint64_t *labels, size_t count) {
    size_t all_shards = (size_t)group->size * SHARDS;
    LabelIndex *index = NEW(LabelIndex);
    index->group = *group;
    index->exchange = exchange_create(group, sizeof(uint64_t), sizeof(uint64_t));
    choose_shards(index, labels, count);
    index->recent = NEW_ARRAY(uint64_t, 1 << RECENT_BITS);
    send_to_owners(index, index->lowest, labels, count, NULL, NULL);
    array_destroy(index->recent);
    index->recent = NULL;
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
        free(index->shards[i].sorted);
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
