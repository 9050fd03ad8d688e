// Writes the result: for each label, the lowest label of its component. The vertices that the
// search reached are most of the graph, so they are handled in bulk and in label order.
#pragma once

#include "kernels/hooking/sets.h"

typedef struct {
    int64_t hub;       // the id of the vertex that was searched from, or NO_SET
    uint64_t *numbers; // bitmap: the search reached it
    int64_t lowest;    // of those vertices' labels on this rank, or INT64_MAX
} Reached;

// Nothing reached; the bitmap is released with array_destroy.
Reached reached_create(const Graph *graph);

// Collective. After a search, `components` comes in as its parents. It leaves the sets' table fit
// only to be destroyed.
void write_names(const Sets *sets, const Reached *reached, int64_t *components);
