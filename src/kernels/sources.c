#include "kernels/sources.h"

#include "base/gather.h"
#include "base/memory.h"

#include <omp.h>

enum { FEWEST_SOURCES = 128, SOURCES_A_CHUNK = 1024, FEWEST_EDGES = 512 };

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

size_t sources_batches(const Sources *sources, const SourceList *list) {
    if (list->most_on_all_ranks <= sources->batch)
        return 1;
    int64_t batches = (int64_t)divide_up(list->count, sources->batch);
    group_max(&sources->graph->grid->all, &batches, 1);
    return (size_t)batches;
}

typedef struct {
    const Sources *sources;
    SourceList list; // this batch of it
} Load;

static uint64_t describe_own(void *context, size_t begin, size_t end) {
    const Load *load = context;
    const SourceList list = load->list;
    const Graph *graph = load->sources->graph;
    Source *own = load->sources->vertices + load->sources->each * (size_t)graph->grid->row.rank;
    for (size_t i = begin; i < min_size(end, list.count); i++) {
        uint32_t number = list.numbers[i];
        own[i] = (Source){number, graph->numbering.places[number],
                          list.distances ? list.distances[number] : 0};
    }
    for (size_t i = max_size(begin, list.count); i < end; i++)
        own[i].number = NO_VERTEX;
    return 0;
}

// Narrows whole rows to the part that is wanted.
static void cut_rows(const Sources *sources, RowPart part, size_t begin, size_t end) {
    const Rows *rows = &sources->graph->rows;
    uint64_t *starts = sources->starts;
    uint64_t *lengths = sources->edges_before;
    for (size_t i = begin; i < end; i++) {
        size_t later = min_size(i + PREFETCH_DISTANCE, end - 1);
        __builtin_prefetch(rows->weights + starts[later] + lengths[later] - (lengths[later] > 0));
        uint64_t heavy = lengths[i];
        while (heavy > 0 && rows->weights[starts[i] + heavy - 1] < rows->light_limit)
            heavy--;
        starts[i] += part == LIGHT_EDGES ? heavy : 0;
        lengths[i] = part == LIGHT_EDGES ? lengths[i] - heavy : heavy;
    }
}

// Leaves the lengths in `edges_before`.
static uint64_t find_rows(void *context, size_t begin, size_t end) {
    const Load *load = context;
    const Sources *sources = load->sources;
    const Graph *graph = sources->graph;
    const Rows *rows = &graph->rows;
    for (size_t i = begin; i < end; i++) {
        uint32_t row = sources->vertices[i].number;
        if (graph->index.present && row != NO_VERTEX)
            row = graph_row(graph, graph_slot(graph, (Owned){source_member(sources, i), row}));
        sources->starts[i] = row == NO_VERTEX ? 0 : rows->starts[row];
        sources->edges_before[i] = row == NO_VERTEX ? 0 : rows->lengths[row];
    }
    if (load->list.part != WHOLE_ROWS)
        cut_rows(sources, load->list.part, begin, end);
    return 0;
}

static size_t chunk_of_sources(size_t count) {
    return parallel_chunk(count, FEWEST_SOURCES, SOURCES_A_CHUNK);
}

uint64_t sources_load(Sources *sources, const SourceList *list, size_t batch) {
    const Group *row = &sources->graph->grid->row;
    size_t first = min_size(batch * sources->batch, list->count);
    Load load = {sources, *list};
    load.list.numbers += first;
    load.list.count = min_size(list->count - first, sources->batch);
    int64_t each = (int64_t)load.list.count;
    group_max(row, &each, 1);
    sources->each = (size_t)each;
    sources->count = sources->each * (size_t)row->size;
    sources->weighted = list->distances != NULL;
    parallel_for(sources->each, chunk_of_sources(sources->each), describe_own, &load);
    group_gather_in_place(row, sources->vertices, sources->each * sizeof(Source));
    parallel_for(sources->count, chunk_of_sources(sources->count), find_rows, &load);
    sources->edges_before[sources->count] = 0;
    return parallel_prefix_sum(sources->edges_before, sources->count + 1);
}

uint64_t sources_spread(Sources *sources, const SourceList *list, Exchange *exchange,
                        ChunkFunction *read, Receiver *receive, void *context) {
    bool posts_nothing = sources->graph->grid->column.size == 1;
    size_t most_edges = posts_nothing ? SIZE_MAX : exchange_capacity(exchange);
    uint64_t total = 0;
    for (size_t batch = 0, batches = sources_batches(sources, list); batch < batches; batch++) {
        uint64_t edges = sources_load(sources, list, batch);
        EdgeRound round = {context, 0};
        do {
            size_t count = min_size(edges - round.first, most_edges);
            parallel_for(count, parallel_chunk(count, FEWEST_EDGES, EDGES_A_CHUNK), read, &round);
            round.first += count;
        } while (exchange_deliver(exchange, round.first < edges, receive, context));
        total += edges;
    }
    return total;
}
