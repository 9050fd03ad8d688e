// The steps of kernel 1, in order. Each is collective, and streams the tuples in bounded rounds.
#pragma once

#include "base/thresholds.h"
#include "comm/exchange.h"
#include "graph/layout.h"

// A hub's local row has its neighbours among the lowest columns, in the lowest bits of their words:
// that is, those with the lowest numbers.
typedef struct {
    Index columns, bits_of_word;
} Front;

typedef struct {
    Graph *graph;
    const TupleList *tuples;
    Progress *progress;
    double mean_weight;
    Index *label_degrees; // by label - first_label, with repeats
    Index *raw_degrees;   // the same by number
    Front front;
    Index *firsts;           // by number: the column of the first local neighbour, or nobody
    Index *new_columns;      // by a vertex's number before regrouping
    uint64_t *ghosts_before; // by number: where its entries of `ghost_columns` begin
    Index *ghost_columns;
} Build;

// labels.c: their range, and the mean weight.
void find_labels(Build *build);

// census.c. A degree that an Index cannot hold becomes the largest that it can.
void count_degrees(Build *build);

// numbering.c. Class 0 has the highest degrees, and class DEGREE_CLASSES the isolated vertices.
enum { DEGREE_CLASSES = 40 };
size_t degree_class(uint64_t degree);
void number_vertices(Build *build);

// columns.c: which vertices are replicated, and which are hubs.
void choose_columns(Build *build);
// A new array by column, from each rank's by number, which has `numbering.stride` entries.
Index *values_by_column(const Graph *graph, const Index *by_number);
// For estimates too: how many of a rank's numbers are replicated, and the longest row of no hub.
double replicated_numbers(double stride, int ranks);
double indices_needed(double run, double stride, int ranks); // that an Index must tell apart
uint64_t longest_plain_row(double arcs, int ranks);
double share_in_fronts(uint64_t longest_plain_row);

// rows.c: leaves each row's neighbours in arrival order, with repeats. Remote ones are named by
// their place in their owner's run. False if a row is too long for an Index.
bool fill_rows(Build *build);

// row_order.c
void order_rows(Graph *graph);

// gaps.c. The first gives each row room for its length, and cuts the length to what the row holds.
void widen_rows(Rows *rows);
void close_gaps(Rows *rows);

// degrees.c: the degrees without repeats, and the count of arcs.
void sum_degrees(Graph *graph);

// bands.c: where the bands begin, before regrouping, which keeps each vertex in its band; and for
// the finished graph the order of the rows, and the sums.
void choose_bands(Graph *graph);
void finish_bands(Graph *graph);

// regroup.c: gives the vertices their final numbers. It makes `firsts` and `new_columns`.
void regroup_vertices(Build *build);
// Row first + i becomes the row that was first + old_rows[i].
void reorder_rows(const Rows *rows, size_t first, const Index *old_rows, size_t count);

// arc_order.c, with weights: for the rows of one section, once they are reordered.
enum { PARTS_OF_THE_ARCS = 8 };
void reorder_arcs(const Rows *rows, size_t first, size_t count);

// rename.c: brings every mention of a vertex up to date with those.
void rename_targets(const Build *build);

// shortcuts.c
void make_shortcuts(Build *build);
void shortcuts_destroy(Shortcuts *shortcuts);

static inline size_t leading_count(bool weighted) {
    return weighted ? LEADING_WITH_WEIGHTS : MOST_LEADING;
}

// A ghost costs a bit in a bottom-up step, and a question thirty times that. A vertex that can test
// this many neighbours seldom needs to ask.
static inline size_t ghost_depth(bool weighted) {
    return min_size(threshold(GHOST_DEPTH), leading_count(weighted));
}

// ghosts.c and runs.c, for those.
void make_ghosts(Build *build);
void make_runs(const Build *build);

// Shares of kernel 1's time, for its progress.
static const double CENSUS_DONE = 0.12, ROWS_FILLED = 0.65, ROWS_ORDERED = 0.83;

// Tuples that a thread takes at a time.
enum { TUPLES_A_CHUNK = EXCHANGE_SLICE };

// Collective. values[i] becomes entry places[i] of rank owners[i]'s `own`. They may replace the
// places.
void fetch_entries(const Group *group, Index *own, const uint32_t *owners, const Index *places,
                   size_t count, Index *values);
