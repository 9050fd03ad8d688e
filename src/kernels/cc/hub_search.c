#include "kernels/cc/hub_search.h"

#include "base/parallel.h"
#include "kernels/bfs/bfs.h"

enum { MOST_LEVELS = 16, NUMBERS_A_CHUNK = 1 << 14 };

// Each rank's number 0 is of its highest degree class.
static void choose_hub(const Sets *sets, Names *names) {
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
    names->hub = hub[0];
    names->hub_label = hub[1];
}

typedef struct {
    Names names;
    int64_t *roots;
} Joining;

static uint64_t join_hub(void *context, size_t begin, size_t end) {
    const Joining job = *(const Joining *)context;
    const uint32_t *places = job.names.graph->numbering.places;
    uint64_t joined = 0;
    for (size_t number = begin; number < end; number++) {
        if (bitmap_test(job.names.near_hub, places[number])) {
            job.roots[number] = job.names.hub;
            joined++;
        }
    }
    return joined;
}

uint64_t gather_near_hub(const Sets *sets, Simd simd, Names *names) {
    choose_hub(sets, names);
    Bfs *bfs = bfs_create(sets->graph, simd);
    DirectionRule rule = {DIRECTION_AUTO, DEFAULT_ALPHA, DEFAULT_BETA};
    bfs_search_near(bfs, &rule, names->hub_label, MOST_LEVELS, names->components);
    bfs_destroy(bfs);
    names_start_from_search(names);
    uint64_t joined = parallel_for(sets->graph->numbering.count, NUMBERS_A_CHUNK, join_hub,
                                   &(Joining){*names, sets->own});
    vertex_table_publish(&sets->table);
    return group_total(sets->group, joined);
}
