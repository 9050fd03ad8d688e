// The steps of kernel 1, in order. Each is collective, and streams the tuples in bounded rounds.
#pragma once

#include "comm/vertex_table.h"
#include "graph/layout.h"

typedef struct {
    Graph *graph;
    const TupleList *tuples;
    Progress *progress;
    double mean_weight;
    VertexTable table;     // by label: first the degree, then the number, or in 1-D the column
    uint32_t *raw_degrees; // by number, with repeats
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

// row_order.c
void order_rows(Graph *graph);

// gaps.c
void close_gaps(Rows *rows);

// regroup.c, for one grid column
void regroup_vertices(Graph *graph);

// degrees.c
void total_degrees(Graph *graph);

// shortcuts.c
void make_shortcuts(Graph *graph);
void shortcuts_destroy(Shortcuts *shortcuts);
double shortcuts_bytes(const JobShape *shape, double rows);

// Shares of kernel 1's time, for its progress.
static const double CENSUS_DONE = 0.12, ROWS_FILLED = 0.65, ROWS_ORDERED = 0.83;

// Tuples that a thread takes at a time.
enum { TUPLES_A_CHUNK = EXCHANGE_SLICE };
