// How a large level divides its edges between pulling and pushing. Pulling suits a vertex of high
// degree, which soon meets a neighbour in the frontier. Pushing suits those of low degree, which
// are many but hold few of the edges. So the level is cut between two bands of degree, and the
// cuts are those that a model of the costs finds cheapest.
#pragma once

#include "graph/layout.h"

// Counts of a set of vertices. Only in band 0 do the degrees differ enough to be worth adding up.
typedef struct {
    uint64_t vertices[BANDS], hubs, replicated;          // the hubs are replicated too
    uint64_t top_edges, hub_edges, replicated_top_edges; // in band 0
} Tally;

enum { TALLY_WORDS = sizeof(Tally) / sizeof(uint64_t) };

uint64_t tally_vertices(const Tally *tally);
Tally tally_without(Tally whole, const Tally *part);

// At the start of a level, over all ranks.
typedef struct {
    Tally frontier, unseen;
} Survey;

typedef struct {
    // Bands below this pull their local edges. The others try only their first neighbours, and
    // the whole frontier then pushes to them.
    size_t pull_end;
    // Bands below this, which have pulled, ask about their remote edges. The frontier's ordinary
    // vertices push to the others, unless ghosts have settled those.
    size_t ask_end;
    size_t ghost_tiers; // to refresh; none unless all bands pull
} Split;

// The model's costs, in nanoseconds for one of each. What is sent is charged for its bytes too.
typedef struct {
    double swept_vertex;               // of the whole graph, in any level that is split
    double pulled_arc, pushed_arc;     // local ones
    double source, scanned_remote_arc; // a vertex that pushes; a remote arc that it reads
    double cut;                        // finding where the pushed bands begin in a long row
    double ghost;                      // for each hop
    double asker, question, discovery;
    double round; // for each of several ranks, whatever it carries
} SplitCosts;

extern const SplitCosts usual_costs;

// Whether a top-down level with so many edges is worth a split.
bool split_pays(const Graph *graph, const SplitCosts *costs, uint64_t frontier_edges);

// Both give the same answer on every rank. split_before_pull chooses a `pull_end` within the given
// limits. split_after_pull chooses `ask_end` anew, from the vertices that the pull left open, that
// is, without a parent.
Split split_before_pull(const Graph *graph, const SplitCosts *costs, const Survey *survey,
                        size_t least_pull_end, size_t most_pull_end);
Split split_after_pull(const Graph *graph, const SplitCosts *costs, const Survey *survey,
                       const Tally *open, Split split);

// From this number on, all ghosts are refreshed. Before it only first neighbours are, if any.
Index split_first_refreshed(const Graph *graph, const Split *split);
// From this number on, all remote arcs have refreshed ghosts, so the pull settles the vertex.
Index split_first_settled(const Graph *graph, const Split *split);
