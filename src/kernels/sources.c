#include "kernels/sources.h"

#include "base/atomic.h"
#include "base/gather.h"
#include "base/thresholds.h"

#include <math.h>
#include <string.h>

enum { FEWEST_SOURCES = 128, SOURCES_A_CHUNK = 1024, FEWEST_EDGES = 512 };

Sources sources_lay_out(Arena *arena, const WorkSizes *sizes, const Graph *graph) {
    size_t batch = min_size(sizes->round, threshold(LARGEST_BATCH));
    size_t hub_batch = min_size(divide_up(batch, sizes->ranks), sizes->hub_numbers);
    size_t most = (sizes->remote_rows ? 2 * batch : batch) + hub_batch * sizes->ranks;
    return (Sources){.graph = graph,
                     .batch = batch,
                     .hub_batch = hub_batch,
                     .hubs = ARENA_ARRAY(arena, Index, sizes->hub_numbers),
                     .vertices = ARENA_ARRAY(arena, Source, most),
                     .starts = ARENA_ARRAY(arena, uint64_t, most),
                     .edges_before = ARENA_ARRAY(arena, uint64_t, most + 1)};
}

static size_t chunk_of_sources(size_t count) {
    return parallel_chunk(count, FEWEST_SOURCES, SOURCES_A_CHUNK);
}

size_t chunk_of_edges(size_t edges) {
    return parallel_chunk(edges, FEWEST_EDGES, EDGES_A_CHUNK);
}

static uint64_t pick_hubs(void *context, size_t begin, size_t end) {
    Sources *sources = context;
    const Index *numbers = sources->list.numbers;
    const Index hub_numbers = sources->graph->columns.hub_numbers;
    Index hubs[SOURCES_A_CHUNK];
    size_t count = 0;
    for (size_t i = begin; i < end; i++) {
        hubs[count] = numbers[i];
        count += numbers[i] < hub_numbers;
    }
    if (count > 0)
        memcpy(sources->hubs + ADD_SHARED(&sources->hub_count, count), hubs, count * sizeof *hubs);
    return 0;
}

size_t sources_begin(Sources *sources, const SourceList *list) {
    SourceList *own = &sources->list;
    *own = *list;
    sources->weighted = list->distances != NULL;
    sources->hub_count = 0;
    if (sources->hub_batch == 0 || !(list->sections & HUBS_PIECES))
        own->most_hubs = 0;
    if (own->most_hubs > 0)
        parallel_for(list->count, SOURCES_A_CHUNK, pick_hubs, sources);
    if (own->most_listed > sources->batch || own->most_hubs == NOT_COUNTED) {
        int64_t most[] = {(int64_t)list->count, (int64_t)sources->hub_count};
        group_max(&sources->graph->grid->all, most, COUNT_OF(most));
        own->most_listed = min_size(own->most_listed, (uint64_t)most[0]);
        own->most_hubs = (uint64_t)most[1];
    }
    count_side(LARGEST_BATCH, own->most_listed <= sources->batch);
    return max_size(divide_up(own->most_listed, sources->batch),
                    divide_up(own->most_hubs, max_size(sources->hub_batch, 1)));
}

// Some of the listed vertices, and one section's rows of theirs from entry `first` on.
typedef struct {
    const Sources *sources;
    const Index *numbers;
    size_t first;
    size_t first_row;
} Load;

static uint64_t describe(void *context, size_t begin, size_t end) {
    const Load *load = context;
    const Graph *graph = load->sources->graph;
    const float *distances = load->sources->list.distances;
    Source *vertices = load->sources->vertices + load->first;
    for (size_t i = begin; i < end; i++) {
        Index number = load->numbers[i];
        vertices[i] = (Source){{graph->columns.rank, number},
                               graph->numbering.places[number],
                               distances ? distances[own_column(&graph->columns, number)] : 0};
    }
    return 0;
}

// Narrows whole rows to the part that is wanted.
static void cut_rows(const Load *load, size_t begin, size_t end) {
    const Sources *sources = load->sources;
    const Rows *rows = &sources->graph->rows;
    const RowPart part = sources->list.part;
    const size_t front = row_front(rows, load->first_row);
    const uint64_t *starts = sources->starts;
    uint64_t *lengths = sources->edges_before;
    if (sources->list.cut)
        sources->list.cut(sources, begin, end);
    if (part.kind == WHOLE_ROWS)
        return;
    for (size_t i = begin; i < min_size(begin + PREFETCH_DISTANCE, end); i++)
        __builtin_prefetch(rows->weights + starts[i] + front);
    for (size_t i = begin; i < end; i++) {
        __builtin_prefetch(rows->weights + starts[min_size(i + PREFETCH_DISTANCE, end - 1)] +
                           front);
        __builtin_prefetch(rows->targets + starts[i]);
        const float *weights = rows->weights + starts[i];
        float own = sources->vertices[i].distance;
        uint64_t kept = min_size(front, lengths[i]);
        while (kept < lengths[i] && own + weight_floor(weights[kept]) < part.distance)
            kept++;
        lengths[i] = kept;
    }
}

// These two leave the lengths in `edges_before`.
static uint64_t find_own_rows(void *context, size_t begin, size_t end) {
    const Load load = *(const Load *)context;
    const Graph *graph = load.sources->graph;
    const uint64_t *starts = graph->rows.starts + load.first_row;
    const Index *lengths = graph->rows.lengths + load.first_row;
    const Index hub_numbers = graph->columns.hub_numbers;
    describe(context, begin, end);
    for (size_t i = begin; i < end; i++) {
        Index number = load.numbers[i];
        load.sources->starts[load.first + i] = starts[number];
        load.sources->edges_before[load.first + i] = lengths[number] * (number >= hub_numbers);
    }
    cut_rows(&load, load.first + begin, load.first + end);
    return 0;
}

// While the horizon of shortest paths is small, most pieces have no edge that ends before it. Their
// rows are not touched, and they go to the end of the chunk, so that prefetching works for the
// others.
static uint64_t find_pieces(void *context, size_t begin, size_t end) {
    const Load load = *(const Load *)context;
    const Graph *graph = load.sources->graph;
    const RowPart part = load.sources->list.part;
    Source *hubs = load.sources->vertices;
    size_t kept = end;
    if (part.kind == ENDING_BEFORE) {
        kept = begin;
        for (size_t i = begin; i < end; i++) {
            Source hub = hubs[i];
            hubs[kept] = hub;
            size_t column = replicated_column(&graph->columns, hub.vertex);
            kept += hub.distance + graph->shortcuts.lightest_of_pieces[column] < part.distance;
        }
    }
    for (size_t i = begin; i < end; i++) {
        bool real = i < kept;
        size_t row =
            load.first_row + (real ? replicated_column(&graph->columns, hubs[i].vertex) : 0);
        load.sources->starts[i] = graph->rows.starts[row];
        load.sources->edges_before[i] = graph->rows.lengths[row] * real;
    }
    cut_rows(&load, begin, kept);
    return 0;
}

static void load_own(Sources *sources, size_t batch, size_t first_row) {
    size_t done = min_size(batch * sources->batch, sources->list.count);
    size_t count = min_size(sources->list.count - done, sources->batch);
    Load load = {sources, sources->list.numbers + done, sources->count, first_row};
    parallel_for(count, chunk_of_sources(count), find_own_rows, &load);
    sources->count += count;
}

// Every rank's hubs. They come first in a batch.
static void load_hubs(Sources *sources, size_t batch) {
    const Graph *graph = sources->graph;
    size_t done = min_size(batch * sources->hub_batch, sources->hub_count);
    size_t own = min_size(sources->hub_count - done, sources->hub_batch);
    Load load = {sources, sources->hubs + done, 0, graph->rows.first_hub};
    parallel_for(own, chunk_of_sources(own), describe, &load);
    sources->count = group_join_lists(&graph->grid->all, sources->vertices, own, sizeof(Source));
    parallel_for(sources->count, chunk_of_sources(sources->count), find_pieces, &load);
}

uint64_t sources_load(Sources *sources, size_t batch) {
    sources->count = 0;
    if (sources->list.most_hubs > batch * sources->hub_batch)
        load_hubs(sources, batch);
    if (sources->list.sections & LOCAL_ROWS)
        load_own(sources, batch, 0);
    if (sources->list.sections & REMOTE_ROWS && graph_has_remote_rows(sources->graph))
        load_own(sources, batch, sources->graph->rows.first_remote);
    sources->edges_before[sources->count] = 0;
    return parallel_prefix_sum(sources->edges_before, sources->count + 1);
}

uint64_t sources_spread(Sources *sources, const SourceList *list, Exchange *exchange,
                        ChunkFunction *read, Receiver *receive, void *context) {
    bool posts_nothing = !exchange || sources->graph->grid->all.size == 1;
    uint64_t total = 0;
    for (size_t batch = 0, batches = sources_begin(sources, list); batch < batches; batch++) {
        uint64_t edges = sources_load(sources, batch);
        EdgeRound round = {context, 0};
        do {
            for (size_t count = 0;
                 (count = posts_nothing ? edges - round.first
                                        : exchange_fill(exchange, edges - round.first, 1));
                 round.first += count)
                total += parallel_for(count, chunk_of_edges(count), read, &round);
        } while (!posts_nothing &&
                 exchange_stream(exchange, round.first < edges, receive, context));
    }
    return total;
}
