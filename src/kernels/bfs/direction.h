// The rule that picks each level's direction. It reads only counts that are the same whatever
// directions were taken before, so one traced search tells the schedule of any thresholds.
#pragma once

#include "kernels/choices.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    Direction direction; // DIRECTION_AUTO follows the thresholds
    double alpha;
    double beta;
} DirectionRule;

// The state at the start of a level, over all ranks. An edge counts once from each end, and
// repeats and self-loops do not count.
typedef struct {
    uint64_t vertices; // of the whole graph, those with an edge
    uint64_t previous_frontier_vertices;
    uint64_t frontier_vertices;
    uint64_t frontier_edges;
    uint64_t unexplored_edges; // of the vertices not yet reached
} LevelCounts;

// `previous` is DIRECTION_TOP_DOWN before the first level. After a bottom-up level the edge counts
// are not read.
Direction direction_choose(const DirectionRule *rule, Direction previous,
                           const LevelCounts *counts);
