#include "kernels/cc/hub_search.h"

#include "base/atomic.h"
#include "base/parallel.h"
#include "kernels/bfs/bfs.h"

enum { MOST_LEVELS = 16, VERTICES_A_CHUNK = 1 << 14 };

typedef struct {
    int64_t id, label;
} Hub;

typedef struct {
    const Sets *sets;
    const int64_t *parents;
    Reached *reached;
} Gathering;

// Each rank's number 0 is of its highest degree class.
static Hub choose_hub(const Sets *sets) {
    const Graph *graph = sets->graph;
    int64_t own_degree = graph->numbering.count ? (int64_t)graph->degrees[0] : 0;
    int64_t degree = own_degree;
    group_max(sets->group, &degree, 1);
    int64_t hub[] = {INT64_MAX, INT64_MAX}; // ids and labels both ascend with their owners
    if (own_degree == degree) {
        hub[0] = sets->own_first;
        hub[1] = graph_label(graph, 0);
    }
    group_min(sets->group, hub, COUNT_OF(hub));
    return (Hub){hub[0], hub[1]};
}

static uint64_t find_lowest(void *context, size_t begin, size_t end) {
    const Gathering *job = context;
    while (begin < end && job->parents[begin] == -1)
        begin++;
    if (begin < end)
        atomic_lower(&job->reached->lowest,
                     job->sets->graph->numbering.first_label + (int64_t)begin);
    return 0;
}

static uint64_t join_hub(void *context, size_t begin, size_t end) {
    const Gathering *job = context;
    const Reached reached = *job->reached;
    int64_t *roots = job->sets->own;
    uint64_t joined = 0;
    for (size_t word = begin; word < end; word++)
        for (uint64_t bits = reached.numbers[word]; bits; joined++)
            roots[64 * word + take_lowest_bit(&bits)] = reached.hub;
    return joined;
}

uint64_t gather_near_hub(const Sets *sets, Simd simd, int64_t *scratch, Reached *reached) {
    const Graph *graph = sets->graph;
    Hub hub = choose_hub(sets);
    Bfs *bfs = bfs_create(graph, simd);
    DirectionRule rule = {DIRECTION_AUTO, DEFAULT_ALPHA, DEFAULT_BETA};
    bfs_search_near(bfs, &rule, hub.label, MOST_LEVELS, scratch, reached->numbers);
    bfs_destroy(bfs);

    reached->hub = hub.id;
    Gathering job = {sets, scratch, reached};
    parallel_for(partition_size(&graph->partition, sets->group->rank), VERTICES_A_CHUNK,
                 find_lowest, &job);
    uint64_t joined =
        parallel_for(bitmap_words(graph->numbering.count), VERTICES_A_CHUNK / 64, join_hub, &job);
    vertex_table_publish(&sets->table);
    return group_total(sets->group, joined);
}
