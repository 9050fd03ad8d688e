#include "tuples/input/edges.h"

#include "base/memory.h"
#include "base/numbers.h"

#include <stdlib.h>

void edges_resize(Edges *edges, size_t capacity) {
    edges->ends = reallocate(edges->ends, capacity, 2 * sizeof *edges->ends);
    if (edges->weighted)
        edges->weights = reallocate(edges->weights, capacity, sizeof *edges->weights);
    edges->capacity = capacity;
    edges->count = min_size(edges->count, capacity);
}

void edges_destroy(Edges *edges) {
    free(edges->ends);
    free(edges->weights);
    *edges = (Edges){.weighted = edges->weighted};
}

bool edges_extend(Edges *edges, size_t more, const InputRequest *request, Problem *problem) {
    size_t count = edges->count + more;
    size_t bytes = count * (2 * sizeof(uint64_t) + (edges->weighted ? sizeof(float) : 0));
    if (request->memory_limit > 0 && (double)bytes > request->memory_limit)
        return problem_set(problem, STATUS_RESOURCES,
                           "not enough memory to read %s: a rank's share of its edges needs more "
                           "than the %.1f MiB available; use more nodes",
                           request->path, request->memory_limit / (1 << 20));
    if (count >= edges->capacity)
        edges_resize(edges, count + count / 4 + 1);
    edges->count = count;
    return true;
}
