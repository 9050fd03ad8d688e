#include "validate/edge_count.h"

#include "base/atomic.h"
#include "validate/tuple_scan.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

enum { VERTICES_A_CHUNK = 1 << 14 };

typedef struct {
    const Tree *tree;
    VertexTable reached;
    uint64_t self_loops;
} Count;

static uint64_t mark_and_hash(void *context, size_t begin, size_t end) {
    const Count *job = context;
    const int64_t *parents = job->tree->parents;
    uint8_t *reached = job->reached.own;
    uint64_t sum = 0;
    for (size_t i = begin; i < end; i++) {
        int64_t vertex = job->tree->check.own_first + (int64_t)i;
        reached[i] = parents[i] != -1;
        sum += reached[i] * XXH3_64bits(&vertex, sizeof vertex);
    }
    return sum;
}

static uint64_t count_reached(void *context, const Lookups *ends) {
    Count *job = context;
    const uint8_t *reached = ends->values;
    uint64_t nedge = 0;
    uint64_t self_loops = 0;
    for (size_t i = 0; i < ends->count; i += 2) {
        nedge += reached[i];
        self_loops += reached[i] & (ends->labels[i] == ends->labels[i + 1]);
    }
    ADD_SHARED(&job->self_loops, self_loops);
    return nedge;
}

EdgeCounts total_edges(const Group *group, EdgeCounts own) {
    uint64_t sums[] = {own.nedge, own.self_loops};
    group_sum(group, sums, COUNT_OF(sums));
    return (EdgeCounts){sums[0], sums[1]};
}

EdgeCounts count_edges(Tree *tree, Validator *validator) {
    Check *check = &tree->check;
    Count job = {tree, vertex_table_create(check->group, &check->partition, 1), 0};
    uint64_t hash = parallel_for(check->own_count, VERTICES_A_CHUNK, mark_and_hash, &job);
    hash = group_total(check->group, hash);
    EdgeCounts counts = validator->cached_counts;
    if (hash != validator->cached_vertices_hash) {
        vertex_table_publish(&job.reached);
        TupleScan scan = {.table = &job.reached, .visit = count_reached, .context = &job};
        uint64_t nedge = scan_tuples(check, &scan);
        counts = total_edges(check->group, (EdgeCounts){nedge, job.self_loops});
    }
    if (check_agree(check) && counts.nedge > validator->cached_counts.nedge) {
        validator->cached_vertices_hash = hash;
        validator->cached_counts = counts;
    }
    vertex_table_destroy(&job.reached);
    return counts;
}
