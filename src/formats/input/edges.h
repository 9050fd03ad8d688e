// Edges as a file gives them, with its own 64-bit labels, before they become tuples.
#pragma once

#include "formats/input/input.h"

enum { EDGES_A_CHUNK = 1 << 14 };

typedef struct {
    bool weighted;
    size_t count, capacity;
    uint64_t *ends; // two for each edge
    float *weights; // NULL unless weighted
} Edges;

// Sets the capacity, up or down. Edges beyond it are dropped.
void edges_resize(Edges *edges, size_t capacity);
void edges_destroy(Edges *edges);

// Adds `more` edges for the caller to fill, unless they would pass the request's memory limit.
bool edges_extend(Edges *edges, size_t more, const InputRequest *request, Problem *problem);

// Refuses a rank's share of so many edges if it passes the request's memory limit.
bool edges_fit(size_t count, bool weighted, const InputRequest *request, Problem *problem);

// Appends the edges of `more`, each with weight 1.
void edges_append(Edges *edges, const Edges *more);

uint64_t edge_hash(uint64_t u, uint64_t v);

// Collective. If each edge is listed from both its ends, keeps one mention and returns true.
bool edges_drop_mirror_images(const Group *group, Edges *edges);

// Totals over the edges of all ranks; [0] is for first ends and [1] for second ends. `least` and
// `most` are clamped to 63 bits, so that MPI can compare them as signed.
typedef struct {
    uint64_t count, loops, sums[2];
    int64_t least[2], most[2];
} Survey;

Survey edges_survey(const Group *group, const Edges *edges); // collective

static inline void edges_push(Edges *edges, uint64_t u, uint64_t v, float weight) {
    if (edges->count == edges->capacity)
        edges_resize(edges, 2 * edges->capacity + 1024);
    edges->ends[2 * edges->count] = u;
    edges->ends[2 * edges->count + 1] = v;
    if (edges->weighted)
        edges->weights[edges->count] = weight;
    edges->count++;
}
