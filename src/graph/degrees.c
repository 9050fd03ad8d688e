// A vertex's degree without repeats is the length of its local and remote rows, and a hub's is that
// of its pieces on all ranks.
#include "base/memory.h"
#include "base/parallel.h"
#include "graph/build.h"

enum { NUMBERS_A_CHUNK = 1 << 13 };

static uint64_t add_sections(void *context, size_t begin, size_t end) {
    const Graph *graph = context;
    const Index *lengths = graph->rows.lengths;
    const Index *remote = graph_has_remote_rows(graph) ? lengths + graph->rows.first_remote : NULL;
    uint64_t arcs = 0;
    for (size_t number = max_size(begin, graph->columns.hub_numbers); number < end; number++) {
        graph->degrees[number] = lengths[number] + (remote ? remote[number] : 0);
        arcs += graph->degrees[number];
    }
    return arcs;
}

// Returns this rank's arcs in the pieces. A degree that an Index cannot hold only steers a search,
// so the largest that it can will do.
static uint64_t add_pieces(const Graph *graph) {
    const Columns *columns = &graph->columns;
    uint64_t *sums = NEW_ARRAY(uint64_t, columns->hubs);
    uint64_t arcs = 0;
    for (size_t hub = 0; hub < columns->hubs; hub++)
        arcs += sums[hub] = graph->rows.lengths[graph->rows.first_hub + hub];
    group_sum(&graph->grid->all, sums, columns->hubs);
    for (Index number = 0; number < min_size(columns->hub_numbers, graph->numbering.count);
         number++)
        graph->degrees[number] = (Index)min_size(sums[own_column(columns, number)], NO_VERTEX);
    array_destroy(sums);
    return arcs;
}

void sum_degrees(Graph *graph) {
    bool only_local = !graph_has_remote_rows(graph) && graph->columns.hubs == 0;
    graph->degrees = only_local ? graph->rows.lengths : NEW_ARRAY(Index, graph->numbering.count);
    uint64_t arcs = parallel_for(graph->numbering.count, NUMBERS_A_CHUNK, add_sections, graph);
    graph->arcs = group_total(&graph->grid->all, arcs + add_pieces(graph));
}
