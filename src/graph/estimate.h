// What kernel 1 is expected to build on one rank, for the memory estimates.
#pragma once

#include "base/footprint.h"

typedef struct {
    double numbers;
    double replicated, hubs, columns;
    double ghosts, lightest; // the entries of the two halos
    double rows;
    double arcs, remote_arcs; // with repeats; `arcs` includes the remote ones
} GraphSizes;

GraphSizes graph_sizes(const JobShape *shape);
