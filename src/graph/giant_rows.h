// A row that holds more than half a thread's share of a rank's arcs, such as a star's centre, is
// the work of the whole team.
#pragma once

#include "graph/layout.h"
#include "graph/weight_order.h"

typedef struct {
    size_t count;
    uint64_t *rows; // ascending; the caller frees it
} GiantRows;

uint64_t longest_serial_row(const Rows *rows);

// The rows whose capacity is above longest_serial_row. `starts` must still be ascending.
GiantRows find_giant_rows(const Rows *rows);

// The row's place in the list, or the list's count.
static inline size_t giant_index(GiantRows giants, size_t row) {
    size_t index = first_at_least(giants.rows, giants.count, row);
    return index < giants.count && giants.rows[index] == row ? index : giants.count;
}

// Drops the repeats, brings the `front` lowest columns to the front in order, and sorts the others
// by weight. Returns how many arcs are left.
size_t order_giant_row(Arcs row, size_t front);

// Sorts the columns by band, where band b begins with column cuts[b].
void order_giant_by_band(const Index *cuts, Index *columns, size_t count);
