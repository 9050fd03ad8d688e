// How many vertices are replicated, and how many are hubs, depends on the size of the job. Every
// such size comes through here, so that the model build can give these classes of a small job the
// share of the edges that they have in a large one; docs/scaling.md describes it.
#pragma once

// The degree at which a class ends, in a job with so many arcs and ranks: a power of two.
typedef double DegreeRule(double arcs, int ranks);

#ifdef MODEL
double vertices_of_ranks(double some_ranks, double connected_vertices, int ranks);
double degree_by_rule(DegreeRule *rule, double arcs, int ranks);
#else
// The size of a class of best-connected vertices that is as large as `some_ranks` ranks' own.
static inline double vertices_of_ranks(double some_ranks, double connected_vertices, int ranks) {
    return some_ranks * (connected_vertices / ranks);
}

// The degree above which vertices are in a class.
static inline double degree_by_rule(DegreeRule *rule, double arcs, int ranks) {
    return rule(arcs, ranks);
}
#endif
