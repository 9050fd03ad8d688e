// The steps of kernel 1, in order. Each is collective, and streams the tuples in bounded rounds.
#pragma once

#include "base/thresholds.h"
#include "comm/exchange.h"
#include "graph/layout.h"

// Which neighbours a hub's local row copies: those with the lowest numbers on their owners. Their
// columns are below `columns`, and among the lowest `bits_of_word` bits of a bitmap word.
typedef struct {
    Index columns, bits_of_word;
} Front;

typedef struct {
    Graph *graph;
    const TupleList *tuples;
    Progress *progress;
    double mean_weight;
    Index *label_degrees; // by place, with repeats
    Index *raw_degrees;   // the same by number
    Front front;
    Index *firsts;           // by number: the column of the first local neighbour, or nobody
    Index *new_columns;      // by a vertex's number before regrouping
    uint64_t *ghosts_before; // by number: where its entries of `ghost_columns` begin
    Index *ghost_columns;
} Build;

// labels.c: finds the range of the labels, and the mean weight.
void find_labels(Build *build);

// census.c: fills `label_degrees`. A degree too large for an Index becomes the largest Index.
void count_degrees(Build *build);

// numbering.c. Class 0 has the highest degrees, and class DEGREE_CLASSES the isolated vertices.
enum { DEGREE_CLASSES = 40 };
size_t degree_class(uint64_t degree);
void number_vertices(Build *build);

// columns.c: which vertices are replicated, and which are hubs.
void choose_columns(Build *build);
// Gathers every rank's array by number, of `numbering.stride` entries, into a new one by column.
Index *values_by_column(const Graph *graph, const Index *by_number);
// The rules of that choice, which the memory estimate shares. `run` is the labels of one rank.
double replicated_numbers(double stride, int ranks);         // on each rank
double indices_needed(double run, double stride, int ranks); // that an Index must tell apart
uint64_t longest_plain_row(double arcs, int ranks);          // a vertex with more is a hub
double share_in_fronts(uint64_t longest_plain_row);          // of a hub's arcs, in its local row

// rows.c: leaves each row's neighbours in arrival order, with repeats. Remote ones are named by
// their place in their owner's run. False if a row is too long for an Index.
bool fill_rows(Build *build);

// row_order.c: drops each row's repeats, and sorts its front and its weights.
void order_rows(Graph *graph);

// gaps.c. widen_rows gives each row the capacity for its length, and then resets the length to the
// arcs that the row holds so far. close_gaps shrinks each row's capacity to its length.
void widen_rows(Rows *rows);
void close_gaps(Rows *rows);

// degrees.c: the degrees without repeats, and the count of arcs.
void sum_degrees(Graph *graph);

// bands.c. choose_bands sets where the bands begin; it precedes regrouping, which keeps each vertex
// in its band. finish_bands orders the finished rows by band, and fills the sums.
void choose_bands(Graph *graph);
void finish_bands(Graph *graph);

// regroup.c: gives the vertices their final numbers. It makes `firsts` and `new_columns`.
void regroup_vertices(Build *build);
// Row first + i becomes the row that was first + old_rows[i].
void reorder_rows(const Rows *rows, size_t first, const Index *old_rows, size_t count);

// arc_order.c, with weights: after reorder_rows, moves one section's arcs into the rows' new order.
enum { PARTS_OF_THE_ARCS = 8 };
void reorder_arcs(const Rows *rows, size_t first, size_t count);

// rename.c: rewrites every mention of a vertex with its final column or number.
void rename_targets(const Build *build);

// shortcuts.c
void make_shortcuts(Build *build);
void shortcuts_destroy(Shortcuts *shortcuts);

static inline size_t leading_count(bool weighted) {
    return weighted ? LEADING_WITH_WEIGHTS : MOST_LEADING;
}

// The value of `Ghosts.depth`. A ghost costs a bit in a bottom-up step, and asking its owner thirty
// times that. A vertex that can test this many neighbours seldom needs to ask.
static inline size_t ghost_depth(bool weighted) {
    return min_size(threshold(GHOST_DEPTH), leading_count(weighted));
}

static inline bool remote_arcs_are_few(double remote_arcs, double arcs) {
    return remote_arcs <= arcs * (double)threshold(FEW_REMOTE_ARCS) / 100;
}

// ghosts.c, runs.c and lightest.c: parts of make_shortcuts.
void make_ghosts(Build *build);
void make_runs(const Build *build);
void make_lightest(Graph *graph);

// Shares of kernel 1's time, for its progress.
static const double CENSUS_DONE = 0.12, ROWS_FILLED = 0.65, ROWS_ORDERED = 0.83;

// Tuples that a thread takes at a time.
enum { TUPLES_A_CHUNK = EXCHANGE_SLICE };

// fetch.c: values[i] becomes entry places[i] of rank owners[i]'s `own`. `values` may be `places`.
void fetch_entries(const Group *group, Index *own, const uint32_t *owners, const Index *places,
                   size_t count, Index *values);
