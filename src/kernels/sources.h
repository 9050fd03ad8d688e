// The rows that a step reads in full, laid end to end so that threads split their edges evenly and
// one hub does not idle the rest. On a 2-D grid the vertices are first shared along the grid row.
#pragma once

#include "base/parallel.h"
#include "comm/exchange.h"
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
    bool weighted; // whether the kernel reads the weights
    Source *vertices;
    uint64_t *starts;       // of the part of each row to be read
    uint64_t *edges_before; // one more than `count`
} Sources;

// Collective.
Sources sources_create(const Graph *graph);
void sources_destroy(Sources *sources);
double sources_bytes(const JobShape *shape);

typedef enum { WHOLE_ROWS, LIGHT_EDGES, HEAVY_EDGES } RowPart;

// The vertices that this rank puts in.
typedef struct {
    const uint32_t *numbers;
    size_t count;
    uint64_t most_on_all_ranks; // the same on every rank
    const float *distances;     // by number, or NULL
    RowPart part;
} SourceList;

// Collective. How many batches it takes for every rank to put in its vertices.
size_t sources_batches(const Sources *sources, const SourceList *list);

// Collective over the grid row. Loads one batch, and returns the edges to read on this rank.
uint64_t sources_load(Sources *sources, const SourceList *list, size_t batch);

enum { EDGES_A_CHUNK = 2048 };

// The context of a function that reads edges `first + begin` to `first + end`.
typedef struct {
    void *context;
    uint64_t first;
} EdgeRound;

// Collective. Takes every batch through `read`, which may post one item an edge to an exchange of
// the grid column, and hands those to `receive`. Returns the edges read on this rank.
uint64_t sources_spread(Sources *sources, const SourceList *list, Exchange *exchange,
                        ChunkFunction *read, Receiver *receive, void *context);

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
    const size_t prefetch_distance = 12;
    const Sources *sources = walk->sources;
    if (walk->next == walk->end)
        return false;
    while (sources->edges_before[walk->source + 1] <= walk->next)
        walk->source++;
    size_t source = walk->source;
    if (source + prefetch_distance < sources->count) {
        const Rows *rows = &sources->graph->rows;
        const uint64_t *before = sources->edges_before + source + prefetch_distance;
        uint64_t first = sources->starts[source + prefetch_distance];
        __builtin_prefetch(rows->columns + first);
        if (sources->weighted) {
            uint64_t last = first + min_size(before[1] - before[0] - 1, 15);
            __builtin_prefetch(rows->columns + last);
            __builtin_prefetch(rows->weights + first);
            __builtin_prefetch(rows->weights + last);
        }
    }
    uint64_t stop = min_size(sources->edges_before[source + 1], walk->end);
    *piece = (Piece){source, sources->starts[source] + walk->next - sources->edges_before[source],
                     stop - walk->next};
    walk->next = stop;
    return true;
}

// The member of the grid row that owns a source.
static inline uint32_t source_member(const Sources *sources, size_t source) {
    return source < sources->each ? 0 : (uint32_t)(source / max_size(sources->each, 1));
}

static inline int64_t source_label(const Sources *sources, size_t source) {
    const Graph *graph = sources->graph;
    int owner = graph->grid->all.rank - graph->grid->row.rank + (int)source_member(sources, source);
    return partition_begin(&graph->partition, owner) + sources->vertices[source].place;
}
