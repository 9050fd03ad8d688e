// The steps of kernel 1, in order. Each is collective, and streams the tuples in bounded rounds.
#pragma once

#include "comm/vertex_table.h"
#include "graph/layout.h"

// A column, and its holder: the member of the grid row whose grid column it belongs to. Lower ones
// are better connected.
typedef int64_t Neighbour;
enum { HOLDER_BITS = 26 }; // a grid row has at most 2^32 slots, and 64 or more for each member

static inline Neighbour neighbour_make(uint32_t column, uint32_t holder) {
    return (int64_t)column << HOLDER_BITS | holder;
}

static inline uint32_t neighbour_column(Neighbour neighbour) {
    return (uint32_t)(neighbour >> HOLDER_BITS);
}

static inline uint32_t neighbour_holder(Neighbour neighbour) {
    return (uint32_t)neighbour & ((1U << HOLDER_BITS) - 1);
}

typedef struct {
    Graph *graph;
    const TupleList *tuples;
    Progress *progress;
    double mean_weight;
    VertexTable table;     // by label: first the degree, then the number, or in 1-D the column
    uint32_t *raw_degrees; // by number, with repeats
    Neighbour *firsts;     // by number
    uint32_t *new_columns; // by a vertex's number before regrouping
} Build;

// labels.c: their range, and the mean weight.
void find_labels(Build *build);

// census.c. False if a degree overflows.
bool count_degrees(Build *build);

// numbering.c. Class 0 has the highest degrees, and class DEGREE_CLASSES the isolated vertices.
enum { DEGREE_CLASSES = 40 };
size_t degree_class(uint32_t degree);
void number_vertices(Build *build);

// rows.c: leaves each row's neighbours in arrival order, with repeats.
void fill_rows(Build *build);

// row_index.c, for a 2-D grid. Between the first two, the caller marks the slots that are present.
void row_index_begin(Graph *graph);
void row_index_finish(Graph *graph);
void row_index_destroy(RowIndex *index);

// row_order.c
void order_rows(Graph *graph);

// gaps.c
void close_gaps(Rows *rows);

// summary.c: the degrees, the first neighbours and their labels.
void summarize_rows(Build *build);

// regroup.c. Columns keep their old names until rename_columns.
void regroup_vertices(Build *build);
void rename_columns(const Build *build);

// runs.c, between those two.
void make_runs(const Build *build);

// shortcuts.c
void make_shortcuts(Graph *graph);
void shortcuts_destroy(Shortcuts *shortcuts);
double shortcuts_bytes(const JobShape *shape, double rows);

// Shares of kernel 1's time, for its progress.
static const double CENSUS_DONE = 0.12, ROWS_FILLED = 0.65, ROWS_ORDERED = 0.83;

// Tuples that a thread takes at a time.
enum { TUPLES_A_CHUNK = EXCHANGE_SLICE };
