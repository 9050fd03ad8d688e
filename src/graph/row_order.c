// Sorts each row, drops its repeats and moves its light edges to the end. A row keeps its place, so
// repeats leave a gap behind it: closing the gaps would not lower the peak of memory.
#include "base/memory.h"
#include "base/parallel.h"
#include "graph/build.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { ARCS_A_CHUNK = 1 << 16, SHORT_ROW = 40, ROW_ON_STACK = 4096 };
enum { NARROW_DIGIT = 8, WIDE_DIGIT = 11, LONG_ROW = 1500 };

typedef struct {
    uint32_t column;
    float weight;
} Entry;

// Counts the smaller columns to find each entry's place: no branches, and it vectorises.
static void rank_sort(const Entry *from, Entry *to, size_t count) {
    int32_t keys[SHORT_ROW];
    for (size_t i = 0; i < count; i++)
        keys[i] = (int32_t)(from[i].column ^ 0x80000000U);
    size_t padded = round_up(count, 4);
    for (size_t i = count; i < padded; i++)
        keys[i] = INT32_MAX;
    uint8_t ties[SHORT_ROW] = {0};
    for (size_t i = 0; i < count; i++) {
        uint32_t smaller = 0;
#pragma omp simd reduction(+ : smaller)
        for (size_t j = 0; j < padded; j++)
            smaller += keys[j] < keys[i];
        to[smaller + ties[smaller]++] = from[i];
    }
}

// Least significant digit first. Returns whichever buffer holds the result.
static inline Entry *radix_sort(Entry *from, Entry *to, size_t count, int column_bits, int width) {
    const uint32_t mask = (1U << width) - 1;
    for (int shift = 0; shift < column_bits; shift += width) {
        uint32_t cursors[1 << WIDE_DIGIT];
        uint32_t digits = 1U << (column_bits - shift < width ? column_bits - shift : width);
        memset(cursors, 0, digits * sizeof *cursors);
        for (size_t i = 0; i < count; i++)
            cursors[from[i].column >> shift & mask]++;
        for (uint32_t digit = 0, place = 0; digit < digits; digit++) {
            uint32_t here = cursors[digit];
            cursors[digit] = place;
            place += here;
        }
        for (size_t i = 0; i < count; i++)
            to[cursors[from[i].column >> shift & mask]++] = from[i];
        Entry *sorted = to;
        to = from;
        from = sorted;
    }
    return from;
}

static Entry *sort_entries(Entry *entries, Entry *spare, size_t count, int column_bits) {
    if (count <= SHORT_ROW) {
        rank_sort(entries, spare, count);
        return spare;
    }
    if (count < LONG_ROW)
        return radix_sort(entries, spare, count, column_bits, NARROW_DIGIT);
    return radix_sort(entries, spare, count, column_bits, WIDE_DIGIT);
}

static size_t store_columns(const Entry *entries, size_t count, uint32_t *columns) {
    size_t kept = 1;
    columns[0] = entries[0].column;
    for (size_t i = 1; i < count; i++) {
        columns[kept] = entries[i].column;
        kept += entries[i].column != entries[i - 1].column;
    }
    return kept;
}

// The light entries wait at the front of `entries`, behind the one being read.
static size_t store_weighted(Entry *entries, size_t count, float light_limit, uint32_t *columns,
                             float *weights) {
    size_t kept = 0;
    size_t light = 0;
    for (size_t i = 0; i < count;) {
        Entry entry = entries[i++];
        for (; i < count && entries[i].column == entry.column; i++)
            entry.weight = fminf(entry.weight, entries[i].weight);
        if (entry.weight < light_limit) {
            entries[light++] = entry;
        } else {
            columns[kept] = entry.column;
            weights[kept++] = entry.weight;
        }
    }
    for (size_t i = 0; i < light; i++) {
        columns[kept] = entries[i].column;
        weights[kept++] = entries[i].weight;
    }
    return kept;
}

static void order_row(const Rows *rows, size_t row, int column_bits) {
    size_t count = rows->lengths[row];
    uint32_t *columns = rows->columns + rows->starts[row];
    float *weights = rows->weights ? rows->weights + rows->starts[row] : NULL;
    if (count < 2)
        return;
    Entry on_stack[2 * ROW_ON_STACK];
    Entry *entries = count <= ROW_ON_STACK ? on_stack : reallocate(NULL, 2 * count, sizeof(Entry));
    for (size_t i = 0; i < count; i++)
        entries[i] = (Entry){columns[i], weights ? weights[i] : 0};
    Entry *sorted = sort_entries(entries, entries + count, count, column_bits);
    rows->lengths[row] =
        (uint32_t)(weights ? store_weighted(sorted, count, rows->light_limit, columns, weights)
                           : store_columns(sorted, count, columns));
    if (entries != on_stack)
        free(entries);
}

// A row belongs to the chunk of arcs that it starts in, so chunks hold equal work.
static uint64_t order_chunk(void *context, size_t begin, size_t end) {
    const Graph *graph = context;
    const Rows *rows = &graph->rows;
    int column_bits = bit_width(graph_column_count(graph) - 1);
    size_t row = first_at_least(rows->starts, rows->count, begin);
    for (; rows->starts[row] < end; row++)
        order_row(rows, row, column_bits);
    return 0;
}

void order_rows(Graph *graph) {
    parallel_for(graph->rows.starts[graph->rows.count], ARCS_A_CHUNK, order_chunk, graph);
}
