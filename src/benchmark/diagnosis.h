// Says what bound a kernel's scored searches, and which ranks held the others up.
#pragma once

#include "harness/rank_table.h"
#include "harness/session.h"

// A loss of time gets a warning if it is a good share of the whole, and more than one hiccup.
bool loss_matters(double lost_seconds, double all_seconds);

enum {
    COMPUTE,
    IN_MPI,
    OFF_CORE,
    PAGE_FAULTS,
    DISK_FAULTS,
    HUGE_PAGES,
    OFF_CORE_THROUGHOUT,
    COST_FIGURE_COUNT
};
extern const RankFigure cost_figures[COST_FIGURE_COUNT];

// Collective. Every rank's costs as those figures.
RankTable costs_gather(const Job *job, const Costs *costs);

// On the rank that has the table: a new object for the record, as docs/records.md describes it.
json_t *diagnosis_of(RankTable *table, const Workload *workload, const Costs *costs);
