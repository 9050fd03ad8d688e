// Kernel 1, for one width of Index. The narrow engine takes half the memory and has the vector
// code. The wide one is the same source, for a rank with more than 2^32 vertices, rows or columns.
// The kernels are compiled for both as well, and the Makefile hides all of the wide names but
// `wide_engine` and `wide_kernels`.
#pragma once

#include "graph/graph.h"

typedef struct {
    int index_bits;
    __typeof__(graph_build) *build;
    __typeof__(graph_destroy) *destroy;
    __typeof__(graph_partition) *partition;
    __typeof__(graph_owns_connected) *owns_connected;
    __typeof__(graph_footprint) *footprint;
} Engine;

extern const Engine narrow_engine, wide_engine;

// The engine that such a job is expected to need.
static inline const Engine *engine_for(const JobShape *shape) {
    return graph_fits(shape) ? &narrow_engine : &wide_engine;
}
