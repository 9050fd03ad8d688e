// Says what limited a kernel's scored searches (computing, imbalance, communication or waiting for
// a core), and which ranks held the others up.
#pragma once

#include "harness/rank_table.h"
#include "harness/session.h"

// Whether lost time deserves a warning: it must be a large share of the whole, and longer than a
// single hiccup.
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

// Collective. Gathers every rank's costs on rank 0, as the figures above.
RankTable costs_gather(const Job *job, const Costs *costs);

// On rank 0. Returns a new object for the record, as docs/records.md describes it.
json_t *diagnosis_of(RankTable *table, const Workload *workload, const Costs *costs);
