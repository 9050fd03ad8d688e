// Drops each row's repeats, and brings a local row's best-connected neighbours to the front. A
// breadth-first search that gets past the front of a row nearly always reads all of it, so the rest
// is left unsorted, or with weights sorted by weight. Repeats leave a gap behind their row.
#include "base/memory.h"
#include "base/parallel.h"
#include "base/scratch.h"
#include "graph/build.h"
#include "graph/giant_rows.h"

#include <stdlib.h>
#include <string.h>

enum {
    ARCS_A_CHUNK = 1 << 16,
    SHORT_ROW = 2 * MOST_LEADING,
    SCRATCH_SLOTS = (1 << 16) / sizeof(Index)
};

// Baseline vector code compares only signed numbers.
#ifdef WIDE_INDEX
typedef int64_t Key;
#else
typedef int32_t Key;
#endif
static const Index SIGN_BIT = (Index)1 << (8 * sizeof(Index) - 1);

// Returns how many arcs are left. A hash table holds the index, plus one, of each arc kept so far.
// Four slots an entry make collisions, and so mispredicted branches, rare.
SPECIALIZED size_t drop_repeats(Arcs row) {
    int bits = bit_width(row.count - 1) + (row.count < SCRATCH_SLOTS ? 2 : 1);
    size_t slot_count = (size_t)1 << bits;
    SCRATCH(Index, few_slots, SCRATCH_SLOTS);
    Index *slots = slot_count <= SCRATCH_SLOTS ? memset(few_slots, 0, slot_count * sizeof *slots)
                                               : allocate(slot_count, sizeof *slots);
    Index kept = 0;
    for (size_t i = 0; i < row.count; i++) {
        Index column = row.targets[i];
        uint64_t target = column + (row.owners ? (uint64_t)row.owners[i] << 32 : 0);
        size_t slot = target * UINT64_C(0x9e3779b97f4a7c15) >> (64 - bits);
        while (slots[slot] && (row.targets[slots[slot] - 1] != column ||
                               (row.owners && row.owners[slots[slot] - 1] != row.owners[i])))
            slot = (slot + 1) & (slot_count - 1);
        if (!slots[slot]) {
            if (row.weights)
                row.weights[kept] = row.weights[i];
            if (row.owners)
                row.owners[kept] = row.owners[i];
            row.targets[kept] = column;
            slots[slot] = ++kept;
        } else if (row.weights && row.weights[i] < row.weights[slots[slot] - 1]) {
            row.weights[slots[slot] - 1] = row.weights[i];
        }
    }
    if (slots != few_slots)
        free(slots);
    return kept;
}

// Leaves the owners alone: only local rows have a front to sort.
static inline void swap_entries(Arcs row, size_t a, size_t b) {
    Index column = row.targets[a];
    row.targets[a] = row.targets[b];
    row.targets[b] = column;
    if (row.weights) {
        float weight = row.weights[a];
        row.weights[a] = row.weights[b];
        row.weights[b] = weight;
    }
}

// Counts the smaller columns to find each entry's place: no branches, and it vectorises.
static void sort_short_row(Arcs row) {
    Key keys[SHORT_ROW];
    float weights[SHORT_ROW];
    size_t padded = round_up(row.count, 4);
    for (size_t i = 0; i < padded; i++)
        keys[i] = i < row.count ? (Key)(row.targets[i] ^ SIGN_BIT) : (Key)~SIGN_BIT;
    if (row.weights)
        memcpy(weights, row.weights, row.count * sizeof *weights);
    for (size_t i = 0; i < row.count; i++) {
        uint32_t smaller = 0;
#pragma omp simd reduction(+ : smaller) simdlen(4)
        for (size_t j = 0; j < padded; j++)
            smaller += keys[j] < keys[i];
        row.targets[smaller] = (Index)keys[i] ^ SIGN_BIT;
        if (row.weights)
            row.weights[smaller] = weights[i];
    }
}

// Moves the columns up to a low pivot to the start of [low, high), and returns where they end.
static inline size_t partition_low(Arcs row, size_t low, size_t high) {
    size_t quarter = (high - low) / 4;
    size_t pivot = min_size(row.targets[low + quarter], row.targets[low + 2 * quarter]);
    pivot = min_size(pivot, row.targets[low + 3 * quarter]);
    for (size_t i = low; i < high; i++) {
        bool is_low = row.targets[i] <= pivot;
        swap_entries(row, i, low);
        low += is_low;
    }
    return low;
}

// Quickselect, until what holds the smallest columns is short enough to sort.
static void sort_front(Arcs row) {
    for (size_t low = 0; row.count > SHORT_ROW;) {
        size_t split = partition_low(row, low, row.count);
        if (split < MOST_LEADING)
            low = split;
        else
            row.count = split;
    }
    sort_short_row(row);
}

static inline Arcs arcs_of_row(const Rows *rows, size_t index, bool remote) {
    uint64_t start = rows->starts[index];
    return (Arcs){rows->targets + start,
                  remote ? rows->owners + (start - rows->first_remote_arc) : NULL,
                  rows->weights ? rows->weights + start : NULL, rows->lengths[index]};
}

SPECIALIZED void order_row(const Rows *rows, size_t index, bool remote) {
    Arcs row = arcs_of_row(rows, index, remote);
    if (row.count < 2)
        return;
    row.count = drop_repeats(row);
    rows->lengths[index] = (Index)row.count;
    size_t front = min_size(row_front(rows, index), row.count);
    if (front > 0)
        sort_front(row);
    if (row.weights)
        sort_by_weight(
            (Arcs){row.targets + front, row.owners, row.weights + front, row.count - front});
}

typedef struct {
    const Rows *rows;
    GiantRows giants;
} Ordering;

// A row belongs to the chunk of arcs that it starts in, so chunks hold equal work.
static uint64_t order_chunk(void *context, size_t begin, size_t end) {
    const Ordering job = *(const Ordering *)context;
    const Rows *rows = job.rows;
    for (size_t row = first_at_least(rows->starts, rows->count, begin); rows->starts[row] < end;
         row++) {
        if (giant_index(job.giants, row) < job.giants.count)
            continue;
        if (row < rows->first_remote)
            order_row(rows, row, false);
        else
            order_row(rows, row, true);
    }
    return 0;
}

void order_rows(Graph *graph) {
    const Rows *rows = &graph->rows;
    Ordering job = {rows, find_giant_rows(rows)};
    parallel_for(rows->starts[rows->count], ARCS_A_CHUNK, order_chunk, &job);
    for (size_t i = 0; i < job.giants.count; i++) {
        size_t row = job.giants.rows[i];
        size_t front = row < rows->first_hub ? leading_count(rows->weights != NULL) : 0;
        rows->lengths[row] =
            (Index)order_giant_row(arcs_of_row(rows, row, row >= rows->first_remote), front);
    }
    free(job.giants.rows);
}
