// Lays rows' arcs in the order of their new numbers, so that a sweep of shortest paths goes through
// memory in a few streams. A part of the arcs at a time is reordered, by way of a copy.
#include "base/memory.h"
#include "base/parallel.h"
#include "graph/build.h"

#include <string.h>

enum { ROWS_A_CHUNK = 1 << 12, ROWS_AHEAD = 16, STEPS_A_CHUNK = 1 << 14 };

typedef struct {
    uint64_t *starts;
    const Index *lengths;
    size_t count;
    uint64_t boundary, end; // the rows that start between these are moved
    uint64_t *offsets;      // in the copy
    const char *array;      // with a value for each arc from `first_arc` on
    uint64_t first_arc;
    size_t size;
    char *copy;
} Move;

static uint64_t measure(void *context, size_t begin, size_t end) {
    const Move *move = context;
    for (size_t row = begin; row < end; row++)
        move->offsets[row] = move->starts[row] - move->boundary < move->end - move->boundary
                                 ? move->lengths[row]
                                 : 0;
    return 0;
}

static const char *row_values(const Move *move, size_t row) {
    return move->array + (move->starts[row] - move->first_arc) * move->size;
}

// The copying is divided by steps: one for each arc, and one to leave each row. Neither long rows
// nor long runs of rows that stay then fall to one thread.
static size_t row_at_step(const Move *move, uint64_t step) {
    size_t low = 0;
    for (size_t high = move->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (move->offsets[middle + 1] + middle < step)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static uint64_t copy_rows(void *context, size_t begin, size_t end) {
    const Move *move = context;
    const uint64_t *offsets = move->offsets;
    size_t row = row_at_step(move, begin);
    for (uint64_t at = begin - row; at + row < end; row++) {
        size_t later = min_size(row + ROWS_AHEAD, move->count - 1);
        if (offsets[later + 1] > offsets[later])
            __builtin_prefetch(row_values(move, later));
        uint64_t stop = min_size(offsets[row + 1], end - row);
        if (stop > at)
            memcpy(move->copy + at * move->size,
                   row_values(move, row) + (at - offsets[row]) * move->size,
                   (stop - at) * move->size);
        at = stop;
    }
    return 0;
}

static void move_values(Move move, void *array, size_t size, uint64_t first_arc) {
    size_t arcs = move.offsets[move.count];
    move.array = array;
    move.size = size;
    move.first_arc = first_arc;
    move.copy = array_create(arcs, size);
    parallel_for(arcs + move.count, STEPS_A_CHUNK, copy_rows, &move);
    parallel_copy((char *)array + (move.boundary - first_arc) * size, move.copy, arcs * size);
    array_destroy(move.copy);
}

static uint64_t set_starts(void *context, size_t begin, size_t end) {
    const Move *move = context;
    for (size_t row = begin; row < end; row++)
        if (move->offsets[row + 1] > move->offsets[row])
            move->starts[row] = move->boundary + move->offsets[row];
    return 0;
}

// Returns where the moved rows begin.
static uint64_t move_part(const Rows *rows, Move move, bool remote) {
    parallel_for(move.count, ROWS_A_CHUNK, measure, &move);
    move.offsets[move.count] = 0;
    move.boundary = move.end - parallel_prefix_sum(move.offsets, move.count + 1);
    move_values(move, rows->targets, sizeof *rows->targets, 0);
    move_values(move, rows->weights, sizeof *rows->weights, 0);
    if (remote)
        move_values(move, rows->owners, sizeof *rows->owners, rows->first_remote_arc);
    parallel_for(move.count, ROWS_A_CHUNK, set_starts, &move);
    return move.boundary;
}

// Works from the last arcs to the first, and stops at a row that is longer than a part. Rows go by
// degree, so few come before that one.
void reorder_arcs(const Rows *rows, size_t first, size_t count) {
    uint64_t first_arc = first > 0 ? rows->first_remote_arc : 0;
    uint64_t part = rows->starts[rows->count] / PARTS_OF_THE_ARCS + 1;
    Move move = {rows->starts + first, rows->lengths + first, count,
                 .end = rows->starts[first + count], .offsets = NEW_ARRAY(uint64_t, count + 1)};
    for (bool moved = true; moved && move.end > first_arc;) {
        move.boundary = move.end - min_size(move.end, part);
        uint64_t begin = move_part(rows, move, first > 0);
        moved = begin < move.end;
        move.end = begin;
    }
    array_destroy(move.offsets);
}
