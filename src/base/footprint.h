// The input of every memory estimate, JobShape, and its result, Footprint. Sizes are doubles
// because `plan` asks about machines far larger than any address space.
#pragma once

#include <stdbool.h>

// The vertices in classes of one expected degree, highest first.
enum { MOST_DEGREE_CLASSES = 49 };
typedef struct {
    int count;
    double vertices[MOST_DEGREE_CLASSES];
    double mean[MOST_DEGREE_CLASSES];
} DegreeProfile;

typedef struct {
    double vertices;           // labels in the graph's range
    double connected_vertices; // those with an edge
    double tuples;
    int ranks;
    int grid_columns;
    int threads; // of one rank
    bool weighted;
    DegreeProfile degrees;
    bool may_be_deep; // a tree may pass MOST_NARROW_LEVELS, as the standard graph's do not
    bool tiled;       // the tuples are reordered after kernel 1, to validate faster
} JobShape;

// Bytes on one rank.
typedef struct {
    double kept;    // from the part's creation until it is destroyed
    double passing; // on top of that, at the worst moment of its work
} Footprint;

// For a graph of which only the counts are known. Without hubs, most of its edges are remote.
static inline DegreeProfile even_degrees(double vertices, double tuples) {
    return (DegreeProfile){1, {vertices}, {vertices > 0 ? 2 * tuples / vertices : 0}};
}

// The last row may be incomplete.
static inline int shape_grid_rows(const JobShape *shape) {
    return (shape->ranks - 1) / shape->grid_columns + 1;
}
