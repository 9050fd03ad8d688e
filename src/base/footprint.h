// What the memory estimates know of a job, and what each part answers. Sizes are doubles because
// `plan` asks about machines far larger than any address space.
#pragma once

#include <stdbool.h>

typedef struct {
    double vertices;           // labels in the graph's range
    double connected_vertices; // those with an edge
    double tuples;
    int grid_rows, grid_columns;
    int threads; // of one rank
    bool weighted;
} JobShape;

// Bytes on one rank.
typedef struct {
    double kept;    // from the part's creation until it is destroyed
    double passing; // on top of that, at the worst moment of its work
} Footprint;

static inline double shape_ranks(const JobShape *shape) {
    return (double)shape->grid_rows * shape->grid_columns;
}
