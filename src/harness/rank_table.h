// A few figures from every rank, gathered on rank 0 to find the ranks that lag. Its JSON has the
// same size for any number of ranks: quantiles, and the worst few with their hosts.
#pragma once

#include "harness/job.h"

enum { MOST_RANK_FIGURES = 7 };

typedef struct {
    const char *name; // in JSON
    bool is_rate;     // more is better
} RankFigure;

typedef struct {
    int rank, node;
    char host[LONGEST_HOST_NAME + 1];
    double figures[MOST_RANK_FIGURES]; // NAN where a rank has none
    double lag;                        // the caller's measure of how badly the rank did
} RankRow;

typedef struct {
    const RankFigure *figures;
    size_t figure_count;
    RankRow *rows; // the caller frees them
    size_t count;  // 0 except on rank 0
    int nodes;
    // Each figure's median. Of two middle values it is the better, so that a slow rank shows even
    // in a job of two.
    double typical[MOST_RANK_FIGURES];
} RankTable;

// Collective. `own` has a value for each figure.
RankTable rank_table_gather(const Job *job, const RankFigure *figures, size_t figure_count,
                            const double *own);

// Fills `typical` from the rows. rank_table_gather has already called it.
void rank_table_find_typical(RankTable *table);

// How many times worse than typical the row's figure is; NAN if the rank has no such figure.
double rank_table_ratio(const RankTable *table, const RankRow *row, size_t figure);

// The row with the highest value of a figure.
const RankRow *rank_table_highest(const RankTable *table, size_t figure);

// Sorts the rows by their lag, worst first, and adds "quantiles" and "worst_ranks" to the object.
void rank_table_put(RankTable *table, json_t *object);
json_t *rank_row_json(const RankTable *table, const RankRow *row);
