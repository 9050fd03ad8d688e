// The rows that a step reads, laid end to end so that threads split their edges evenly. A source is
// a vertex whose row is read. The hubs among the sources are first announced to all ranks, and
// every rank reads its pieces of their rows.
#pragma once

#include "base/parallel.h"
#include "comm/exchange.h"
#include "graph/layout.h"
#include "kernels/work_sizes.h"

// A vertex whose row is to be read; `place` is its entry of its owner's `numbering.places`.
typedef struct {
    Owned vertex;
    Index place;
    float distance;
} Source;

// Which part of a weighted row to read: its front, and the arcs after that while a path by them
// could end before `distance`.
typedef struct {
    enum { WHOLE_ROWS, ENDING_BEFORE } kind;
    float distance;
} RowPart;

// The sections of the graph's rows.
enum { LOCAL_ROWS = 1, HUBS_PIECES = 2, REMOTE_ROWS = 4, ALL_SECTIONS = 7 };

static const uint64_t NOT_COUNTED = UINT64_MAX;

typedef struct Sources Sources;

// Shortens the loaded rows [begin, end): it may raise `starts`, and finds and leaves their lengths
// in `edges_before`. Any thread may call it.
typedef void RowCutter(const Sources *sources, size_t begin, size_t end);

// This rank's sources for one step. `most_listed`, `most_hubs` and whether pieces are read must be
// the same on every rank. A bound may be NOT_COUNTED; finding it then takes a reduction.
typedef struct {
    const Index *numbers;
    size_t count;
    unsigned sections;
    uint64_t most_listed, most_hubs; // by any one rank
    const float *distances;          // by column, or NULL
    RowPart part;
    RowCutter *cut; // or NULL
    const void *cut_context;
} SourceList;

struct Sources {
    const Graph *graph;
    size_t batch, hub_batch; // the most sources, and hubs, that one rank loads at a time
    SourceList list;
    Index *hubs; // those of the list
    size_t hub_count;

    // The loaded batch. A vertex comes twice if it has a local and a remote row.
    size_t count;
    bool weighted; // whether the kernel reads the weights
    Source *vertices;
    uint64_t *starts;       // of the part of each row to be read
    uint64_t *edges_before; // one more than `count`
};

Sources sources_lay_out(Arena *arena, const WorkSizes *sizes, const Graph *graph);

// Collective. Takes up a list, and returns how many batches it needs on the rank that needs most.
size_t sources_begin(Sources *sources, const SourceList *list);

// Collective. Loads one batch, and returns the edges to read on this rank.
uint64_t sources_load(Sources *sources, size_t batch);

enum { EDGES_A_CHUNK = 2048 };

// The context of a function that reads edges `first + begin` to `first + end`.
typedef struct {
    void *context;
    uint64_t first;
} EdgeRound;

// Collective. Takes every batch through `read`, which may post one item an edge to the exchange,
// and hands those to `receive`. Without an exchange it posts nothing. Returns the sum of what
// `read` returned on this rank.
uint64_t sources_spread(Sources *sources, const SourceList *list, Exchange *exchange,
                        ChunkFunction *read, Receiver *receive, void *context);

size_t chunk_of_edges(size_t edges);

// A run of one source's edges, in any section: not only a hub's piece.
typedef struct {
    size_t source;
    uint64_t start; // in the graph's `targets`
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

// GCC drops a call to a function that only prefetches, unless it must inline it.
__attribute__((always_inline)) static inline void prefetch_source(const Sources *sources,
                                                                  size_t source) {
    const size_t a_line = 64 / sizeof(Index);
    const size_t most = sources->weighted ? a_line : 16 * a_line; // then the processor follows
    const Rows *rows = &sources->graph->rows;
    const uint64_t *before = sources->edges_before + source;
    uint64_t first = sources->starts[source];
    uint64_t last = first + min_size(before[1] - before[0] - (before[1] > before[0]), most - 1);
    __builtin_prefetch(rows->targets + first);
    for (uint64_t arc = first + a_line; arc < last; arc += a_line)
        __builtin_prefetch(rows->targets + arc);
    __builtin_prefetch(rows->targets + last);
    if (first >= rows->first_remote_arc)
        __builtin_prefetch(rows->owners + (first - rows->first_remote_arc));
    if (sources->weighted) {
        __builtin_prefetch(rows->weights + first);
        __builtin_prefetch(rows->weights + last);
    }
}

static inline bool next_piece(PieceWalk *walk, Piece *piece) {
    const size_t prefetch_distance = 12;
    const Sources *sources = walk->sources;
    if (walk->next == walk->end)
        return false;
    while (sources->edges_before[walk->source + 1] <= walk->next)
        walk->source++;
    size_t source = walk->source;
    if (source + prefetch_distance < sources->count)
        prefetch_source(sources, source + prefetch_distance);
    uint64_t stop = min_size(sources->edges_before[source + 1], walk->end);
    *piece = (Piece){source, sources->starts[source] + walk->next - sources->edges_before[source],
                     stop - walk->next};
    walk->next = stop;
    return true;
}

static inline int64_t source_label(const Sources *sources, size_t source) {
    const Source *from = &sources->vertices[source];
    return label_at(&sources->graph->partition, from->vertex.owner, from->place);
}
