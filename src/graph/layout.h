// How the graph lies in memory, for the kernels. A vertex has four names:
//
//   label    the tuples' name for it;
//   number   its place among its owner's connected vertices, highest degree class first;
//   column   its place among the vertices of its owner's grid column. Members take turns,
//            64 numbers at a time, so hubs have the lowest columns and share a few cache lines;
//   row      its place among the non-empty rows of a rank in its owner's grid row.
//
// A row lists the columns of a vertex's neighbours. With one grid column a row is a number, and
// with one grid row so is a column. All but labels are 32-bit.
#pragma once

#include "base/bitmap.h"
#include "comm/route.h"
#include "graph/graph.h"

enum { MOST_LEADING = 16 };

static const uint32_t NO_VERTEX = UINT32_MAX;

typedef struct {
    size_t count;        // this rank's connected vertices
    size_t stride;       // the most on any rank, rounded up to a multiple of 64
    int64_t first_label; // of this rank's run
    uint32_t *places;    // by number: label - first_label
    uint32_t *numbers;   // the reverse; NO_VERTEX for an isolated vertex
} Numbering;

// Which vertices of the grid row have a row here. A vertex's slot is member * stride + number.
typedef struct {
    uint64_t *present;     // bitmap by slot; NULL with one grid column, where all have one
    uint64_t *rows_before; // by word of `present`
    uint32_t *numbers;     // by row
} RowIndex;

// The best-connected neighbours come first, without repeats or self-loops. With weights,
// the edges lighter than `light_limit` are moved to the end of their row.
typedef struct {
    size_t count;
    uint64_t *starts;
    uint32_t *lengths;
    uint32_t *columns;
    float *weights; // NULL without weights; the lightest of parallel edges
    float light_limit;
} Rows;

// The first neighbours of this rank's vertices, each run of equal ones stored once. A vertex's
// first neighbour is the best-connected one at the front of any of its rows.
typedef struct {
    size_t count;
    uint64_t *starts;  // bitmap by number; a word always starts a run
    uint64_t *before;  // by word: the runs in earlier words
    uint32_t *columns; // on a 2-D grid, bits of the Watch's answers instead
} Runs;

// On a 2-D grid only a neighbour's own grid column learns when it is reached. So this rank watches
// some columns for each member of its grid row, and answers with a bit for each.
typedef struct {
    Route *route; // from the runs' owners to the watchers, in words; NULL with one grid column
    size_t words;
    uint32_t *columns; // 64 a word
} Watch;

// Copies that let a search read memory in streams.
typedef struct {
    Runs runs;
    Watch watch;

    // leading[i][row] is neighbour i of the row, or its last. Rows from longer_than[i] on have at
    // most i neighbours, and no entry. With one grid column the runs take the place of leading[0].
    size_t leading_count;
    uint32_t *leading[MOST_LEADING];
    size_t longer_than[MOST_LEADING + 1];

    // By label - first_label: the label of the vertex's first neighbour, or -1. Exactly one is set:
    // the narrow one when all labels fit.
    int32_t *first_neighbours_narrow;
    int64_t *first_neighbours_wide;

    size_t hub_count; // the labels of the columns below this
    int64_t *hub_labels;
} Shortcuts;

struct Graph {
    Grid *grid;
    Partition partition;
    Divisor column_members;
    uint64_t connected_vertices; // on all ranks
    uint64_t arcs;               // row entries on all ranks: twice the edges
    Numbering numbering;
    uint32_t *degrees; // by number, over the whole grid row; `rows.lengths` with one grid column
    RowIndex index;
    Rows rows;
    Shortcuts shortcuts;
};

typedef struct {
    uint32_t member; // of the grid column, or of the grid row
    uint32_t number;
} Owned;

static inline size_t graph_column_count(const Graph *graph) {
    return graph->numbering.stride * graph->column_members.value;
}

static inline uint32_t graph_column(const Graph *graph, Owned vertex) {
    uint32_t word = vertex.number / 64 * (uint32_t)graph->column_members.value + vertex.member;
    return word * 64 + vertex.number % 64;
}

static inline uint32_t graph_own_column(const Graph *graph, uint32_t number) {
    return graph_column(graph, (Owned){(uint32_t)graph->grid->column.rank, number});
}

static inline Owned column_owner(Divisor members, uint32_t column) {
    uint32_t turn = divide_narrow(column / 64, members);
    return (Owned){column / 64 - turn * (uint32_t)members.value, turn * 64 + column % 64};
}

static inline Owned graph_column_owner(const Graph *graph, uint32_t column) {
    return column_owner(graph->column_members, column);
}

static inline int64_t graph_label(const Graph *graph, uint32_t number) {
    return graph->numbering.first_label + graph->numbering.places[number];
}

// The first row of a member of the grid row; one past the last member gives the row count.
static inline size_t graph_member_rows(const Graph *graph, size_t member) {
    if (!graph->index.present)
        return member ? graph->rows.count : 0;
    return graph->index.rows_before[member * graph->numbering.stride / 64];
}

// The member of the grid row that a row belongs to. Rows come in runs, so the last answer is a
// good guess.
static inline uint32_t graph_row_member(const Graph *graph, size_t row, uint32_t guess) {
    while (row < graph_member_rows(graph, guess))
        guess--;
    while (row >= graph_member_rows(graph, guess + 1))
        guess++;
    return guess;
}

// The row here of a vertex of the grid row, or NO_VERTEX.
static inline uint32_t graph_row(const Graph *graph, size_t slot) {
    const RowIndex *index = &graph->index;
    if (!index->present)
        return (uint32_t)slot;
    uint64_t word = index->present[slot / 64];
    if (!(word & bit_of(slot)))
        return NO_VERTEX;
    return (uint32_t)index->rows_before[slot / 64] + count_bits(word & (bit_of(slot) - 1));
}

static inline size_t graph_slot(const Graph *graph, Owned vertex) {
    return vertex.member * graph->numbering.stride + vertex.number;
}

static inline uint32_t graph_row_number(const Graph *graph, size_t row) {
    return graph->index.present ? graph->index.numbers[row] : (uint32_t)row;
}

// The first position in a row that `leading` has a copy of.
static inline size_t graph_first_leading(const Graph *graph) {
    return graph->index.present ? 0 : 1;
}

// The number of a label, or NO_VERTEX unless this rank owns it and it is connected.
uint32_t graph_number(const Graph *graph, int64_t label);

// For memory estimates: the rows on one rank.
double graph_expected_rows(const JobShape *shape);
