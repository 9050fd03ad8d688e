#include "kernels/sources.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "comm/exchange.h"

#include <omp.h>

enum { SOURCES_A_CHUNK = 1024 };

Sources sources_create(const Graph *graph) {
    size_t members = (size_t)graph->grid->row.size;
    int64_t threads = omp_get_max_threads();
    group_max(&graph->grid->all, &threads, 1);
    size_t batch = divide_up(exchange_round_size((int)members, (int)threads), members);
    return (Sources){.graph = graph,
                     .batch = batch,
                     .vertices = NEW_ARRAY(Source, batch * members),
                     .starts = NEW_ARRAY(uint64_t, batch * members),
                     .edges_before = NEW_ARRAY(uint64_t, batch * members + 1)};
}

void sources_destroy(Sources *sources) {
    array_destroy(sources->vertices);
    array_destroy(sources->starts);
    array_destroy(sources->edges_before);
}

double sources_bytes(const JobShape *shape) {
    return (double)exchange_round_size(shape->grid_columns, shape->threads) *
           (sizeof(Source) + 2 * sizeof(uint64_t));
}

size_t sources_batches(const Sources *sources, size_t own_vertices, uint64_t all_vertices) {
    if (all_vertices <= sources->batch)
        return 1;
    int64_t batches = (int64_t)divide_up(own_vertices, sources->batch);
    group_max(&sources->graph->grid->all, &batches, 1);
    return (size_t)batches;
}

typedef struct {
    const Sources *sources;
    const uint32_t *numbers;
    size_t count;
    const float *distances;
    RowPart part;
} Load;

static uint64_t describe_own(void *context, size_t begin, size_t end) {
    const Load *load = context;
    const Graph *graph = load->sources->graph;
    Source *own = load->sources->vertices + load->sources->each * (size_t)graph->grid->row.rank;
    for (size_t i = begin; i < end; i++) {
        if (i >= load->count) {
            own[i].number = NO_VERTEX;
            continue;
        }
        uint32_t number = load->numbers[i];
        own[i] = (Source){number, graph->numbering.places[number],
                          load->distances ? load->distances[number] : 0};
    }
    return 0;
}

static uint64_t find_rows(void *context, size_t begin, size_t end) {
    const Load *load = context;
    const Sources *sources = load->sources;
    const Graph *graph = sources->graph;
    const Rows *rows = &graph->rows;
    for (size_t i = begin; i < end; i++) {
        uint32_t row = sources->vertices[i].number;
        if (graph->index.present && row != NO_VERTEX)
            row = graph_row(graph, graph_slot(graph, (Owned){(uint32_t)(i / sources->each), row}));
        sources->starts[i] = row == NO_VERTEX ? 0 : rows->starts[row];
        sources->edges_before[i] = row == NO_VERTEX ? 0 : rows->lengths[row];
    }
    return 0;
}

uint64_t sources_load(Sources *sources, const uint32_t *numbers, size_t count, size_t index,
                      const float *distances, RowPart part) {
    const Group *row = &sources->graph->grid->row;
    size_t first = min_size(index * sources->batch, count);
    Load load = {sources, numbers + first, min_size(count - first, sources->batch), distances,
                 part};
    int64_t each = (int64_t)load.count;
    group_max(row, &each, 1);
    sources->each = (size_t)each;
    sources->count = sources->each * (size_t)row->size;
    parallel_for(sources->each, SOURCES_A_CHUNK, describe_own, &load);
    group_gather_in_place(row, sources->vertices, sources->each * sizeof(Source));
    parallel_for(sources->count, SOURCES_A_CHUNK, find_rows, &load);
    sources->edges_before[sources->count] = 0;
    return parallel_prefix_sum(sources->edges_before, sources->count + 1);
}
