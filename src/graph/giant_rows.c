// Orders a row on all threads: a shared hash table finds the repeats, and one counting sort puts
// every arc in its place.
#include "graph/giant_rows.h"

#include "base/atomic.h"
#include "base/buckets.h"
#include "base/gather.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "base/thresholds.h"

#include <omp.h>

enum { ARCS_A_CHUNK = 1 << 13, SLOTS_AN_ARC = 2, WEIGHT_CLASSES = INT16_MAX + 1 };

uint64_t longest_serial_row(const Rows *rows) {
    const size_t unshrunk = 1 << 16;
    uint64_t half_share = rows->starts[rows->count] / (2 * (size_t)omp_get_max_threads());
    return threshold(LONGEST_SERIAL_ROW) * (1 + half_share / unshrunk);
}

GiantRows find_giant_rows(const Rows *rows) {
    const uint64_t arcs = rows->starts[rows->count];
    const uint64_t longest_serial = longest_serial_row(rows);
    GiantRows giants = {0, allocate(arcs / longest_serial, sizeof *giants.rows)};
    for (uint64_t arc = 0; arc < arcs;) { // no such row fits between two of these probes
        size_t row = first_at_least(rows->starts, rows->count + 1, arc + 1) - 1;
        if (!count_side(LONGEST_SERIAL_ROW,
                        rows->starts[row + 1] - rows->starts[row] <= longest_serial))
            giants.rows[giants.count++] = row;
        arc = rows->starts[row + 1] + longest_serial;
    }
    return giants;
}

// The lowest columns seen so far, in order.
typedef struct {
    size_t count;
    Index columns[MOST_LEADING];
} Lowest;

static inline void keep_if_low(Lowest *lowest, size_t most, Index column) {
    if (lowest->count == most && (most == 0 || column > lowest->columns[most - 1]))
        return;
    lowest->count += lowest->count < most;
    size_t at = lowest->count - 1;
    for (; at > 0 && lowest->columns[at - 1] > column; at--)
        lowest->columns[at] = lowest->columns[at - 1];
    lowest->columns[at] = column;
}

// A row being sorted. It has a bucket for each arc of the front, one for each weight class, and a
// last one for the repeats.
typedef struct {
    Arcs row;
    size_t front;
    Index *slots; // hash table: the index of the first arc to a target, plus one
    Lowest lowest;
    Buckets buckets;
} Giant;

static inline size_t home_slot(Arcs row, size_t arc) {
    uint64_t target = row.targets[arc] + (row.owners ? (uint64_t)row.owners[arc] << 32 : 0);
    return (size_t)((__uint128_t)(target * UINT64_C(0x9e3779b97f4a7c15)) *
                        (SLOTS_AN_ARC * row.count) >>
                    64);
}

// The first arc to the same target that any thread has entered: this one, if there was none.
// NOLINTNEXTLINE(readability-non-const-parameter): the builtin writes through it
static inline size_t enter_arc(Arcs row, Index *slots, size_t arc) {
    for (size_t slot = home_slot(row, arc);; slot = (slot + 1) % (SLOTS_AN_ARC * row.count)) {
        Index seen = LOAD_SHARED(&slots[slot]);
        if (!seen && __atomic_compare_exchange_n(&slots[slot], &seen, (Index)arc + 1, false,
                                                 __ATOMIC_RELAXED, __ATOMIC_RELAXED))
            return arc;
        if (row.targets[seen - 1] == row.targets[arc] &&
            (!row.owners || row.owners[seen - 1] == row.owners[arc]))
            return seen - 1;
    }
}

// NOLINTNEXTLINE(readability-non-const-parameter): the builtin writes through it
static inline void lower_weight(float *kept, float weight) {
    float seen = 0;
    __atomic_load(kept, &seen, __ATOMIC_RELAXED);
    while (weight < seen && !__atomic_compare_exchange(kept, &seen, &weight, true, __ATOMIC_RELAXED,
                                                       __ATOMIC_RELAXED)) {
    }
}

static uint64_t mark_repeats(void *context, size_t begin, size_t end) {
    Giant *giant = context;
    const Arcs row = giant->row;
    Lowest lowest = {0};
    for (size_t arc = begin; arc < end; arc++) {
        prefetch_for_write(
            &giant->slots[home_slot(row, min_size(arc + PREFETCH_DISTANCE, end - 1))]);
        size_t first = enter_arc(row, giant->slots, arc);
        giant->buckets.bucket_of[arc] =
            first == arc ? 0 : (uint32_t)giant->buckets.bucket_count - 1;
        if (first == arc)
            keep_if_low(&lowest, giant->front, row.targets[arc]);
        else if (row.weights)
            lower_weight(&row.weights[first], row.weights[arc]);
    }
#pragma omp critical(lowest_columns)
    for (size_t i = 0; i < lowest.count; i++)
        keep_if_low(&giant->lowest, giant->front, lowest.columns[i]);
    return 0;
}

static uint64_t choose_buckets(void *context, size_t begin, size_t end) {
    const Giant *giant = context;
    const Arcs row = giant->row;
    const Lowest lowest = giant->lowest;
    for (size_t arc = begin; arc < end; arc++) {
        ((Index *)giant->buckets.items)[arc] = (Index)arc;
        if (giant->buckets.bucket_of[arc] != 0)
            continue;
        size_t bucket = lowest.count;
        while (bucket > 0 && row.targets[arc] <= lowest.columns[bucket - 1])
            bucket--;
        if (bucket == lowest.count && row.weights)
            bucket += weight_class(row.weights[arc]);
        giant->buckets.bucket_of[arc] = (uint32_t)bucket;
    }
    return 0;
}

size_t order_giant_row(Arcs row, size_t front) {
    const size_t repeats = front + (row.weights ? WEIGHT_CLASSES : 1);
    Arena arena = {0};
    Giant giant = {row, front, NEW_ARRAY(Index, SLOTS_AN_ARC * row.count),
                   .buckets = buckets_lay_out(&arena, sizeof(Index), row.count, repeats + 1,
                                              omp_get_max_threads())};
    giant.buckets.count = row.count;
    parallel_for(row.count, ARCS_A_CHUNK, mark_repeats, &giant);
    array_destroy(giant.slots);
    parallel_for(row.count, ARCS_A_CHUNK, choose_buckets, &giant);
    buckets_sort(&giant.buckets);
    const Index *old_places = (const Index *)giant.buckets.sorted;
    parallel_reorder(row.targets, sizeof *row.targets, old_places, row.count);
    if (row.owners)
        parallel_reorder(row.owners, sizeof *row.owners, old_places, row.count);
    if (row.weights)
        parallel_reorder(row.weights, sizeof *row.weights, old_places, row.count);
    size_t kept = giant.buckets.begins[repeats];
    arena_destroy(&arena);
    return kept;
}

typedef struct {
    const Index *cuts;
    Buckets buckets;
} Banding;

static uint64_t choose_bands_of_arcs(void *context, size_t begin, size_t end) {
    const Banding *job = context;
    const Index *columns = (const Index *)job->buckets.items;
    for (size_t arc = begin; arc < end; arc++)
        job->buckets.bucket_of[arc] = (uint32_t)band_of(job->cuts, columns[arc]);
    return 0;
}

void order_giant_by_band(const Index *cuts, Index *columns, size_t count) {
    Arena arena = {0};
    Banding job = {cuts,
                   buckets_lay_out(&arena, sizeof(Index), count, BANDS, omp_get_max_threads())};
    job.buckets.count = count;
    parallel_copy(job.buckets.items, columns, count * sizeof *columns);
    parallel_for(count, ARCS_A_CHUNK, choose_bands_of_arcs, &job);
    buckets_sort(&job.buckets);
    parallel_copy(columns, job.buckets.sorted, count * sizeof *columns);
    arena_destroy(&arena);
}
