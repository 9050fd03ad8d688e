// The rows that a step reads in full, laid end to end so that threads split their edges evenly and
// one hub does not idle the rest. On a 2-D grid the vertices are first shared along the grid row.
#pragma once

#include "graph/layout.h"

// A vertex whose row is to be read; `place` is its entry of `numbering.places`.
typedef struct {
    uint32_t number;
    uint32_t place;
    float distance;
} Source;

typedef struct {
    const Graph *graph;
    size_t batch; // most vertices that one rank puts in at a time
    size_t each;  // entries of each member, padding included
    size_t count;
    Source *vertices;
    uint64_t *starts;       // of the part of each row to be read
    uint64_t *edges_before; // one more than `count`
} Sources;

// Collective.
Sources sources_create(const Graph *graph);
void sources_destroy(Sources *sources);
double sources_bytes(const JobShape *shape);

// Collective. How many batches it takes for every rank to put in its vertices.
size_t sources_batches(const Sources *sources, size_t own_vertices, uint64_t all_vertices);

typedef enum { WHOLE_ROWS, LIGHT_EDGES, HEAVY_EDGES } RowPart;

// Collective over the grid row. Loads batch `index` of the listed numbers; returns the edges to
// read on this rank. `distances` is by number, or NULL.
uint64_t sources_load(Sources *sources, const uint32_t *numbers, size_t count, size_t index,
                      const float *distances, RowPart part);

// A run of one source's edges.
typedef struct {
    size_t source;
    uint64_t start; // in the graph's `columns`
    size_t count;
} Piece;

// Walks edges [next, end) of the loaded sources.
typedef struct {
    const Sources *sources;
    size_t source;
    uint64_t next, end;
} PieceWalk;

static inline PieceWalk piece_walk(const Sources *sources, uint64_t begin, uint64_t end) {
    size_t source = first_at_least(sources->edges_before, sources->count + 1, begin + 1) - 1;
    return (PieceWalk){sources, source, begin, end};
}

static inline bool next_piece(PieceWalk *walk, Piece *piece) {
    const size_t prefetch_distance = 8;
    const Sources *sources = walk->sources;
    if (walk->next == walk->end)
        return false;
    while (sources->edges_before[walk->source + 1] <= walk->next)
        walk->source++;
    size_t source = walk->source;
    if (source + prefetch_distance < sources->count) {
        const Rows *rows = &sources->graph->rows;
        __builtin_prefetch(rows->columns + sources->starts[source + prefetch_distance]);
    }
    uint64_t stop = min_size(sources->edges_before[source + 1], walk->end);
    *piece = (Piece){source, sources->starts[source] + walk->next - sources->edges_before[source],
                     stop - walk->next};
    walk->next = stop;
    return true;
}

static inline int64_t source_label(const Sources *sources, size_t source) {
    const Graph *graph = sources->graph;
    const Grid *grid = graph->grid;
    int member = grid->row.size == 1 ? 0 : (int)(source / sources->each);
    return partition_begin(&graph->partition, grid->all.rank - grid->row.rank + member) +
           sources->vertices[source].place;
}
