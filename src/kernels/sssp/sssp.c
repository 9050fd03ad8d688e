// Delta-stepping (Meyer and Sanders, 2003) with bucket fusion (Zhang and others, 2020) and a pull
// phase (Chakaravarthy and others, 2014).
//
// Vertices push in buckets of distance. In a graph with long rows they at first make only the
// offers below a small distance, the horizon. That settles the hubs of a skewed graph, which lie
// close together. The other vertices then pull instead, each along its few lightest edges, so that
// most edges are never read. Any vertex that improves is relaxed again, so widths and horizons
// decide only the speed.
#include "base/gather.h"
#include "base/memory.h"
#include "base/scratch.h"
#include "kernels/sssp/distance.h"
#include "kernels/sssp/sweep.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum {
    LABELS_A_CHUNK = 1 << 13,
    // Below this mean degree, cutting rows at a horizon and reading them again costs more than it
    // saves.
    LOWEST_DEGREE_TO_SPLIT = 12,
    EDGES_FOR_A_ROUND = 1024, // relaxing so many takes about as long as a round
};

static bool has_long_rows(const Graph *graph) {
    return graph->arcs >= LOWEST_DEGREE_TO_SPLIT * graph->connected_vertices;
}

// About the weight of an average vertex's lightest edge. It is a power of two, so that the order in
// which the weights were summed does not matter.
static double lightest_weight(const Graph *graph) {
    double degree = (double)graph->arcs / fmax((double)graph->connected_vertices, 1);
    double weight = 2 * graph->rows.mean_weight / fmax(degree, 1);
    return weight > 0 ? exp2(round(log2(weight))) : 1;
}

// Hubs lie close together and are dear to relax twice, so they want narrow buckets. A sparse graph
// is deep, and wants few.
double sssp_default_delta(const Graph *graph) {
    return lightest_weight(graph) * (has_long_rows(graph) ? 1.0 / 8 : 4);
}

static void lay_out(Sssp *sssp, WorkSizes sizes) {
    Arena *arena = &sssp->arena;
    sssp->list_capacity = max_size(sizes.numbers, ENTRIES_A_SHARED_WORD * sizes.ranks);
    sssp->distances = ARENA_PLACED_ARRAY(arena, float, 64 * sizes.column_words);
    sssp->near = queue_lay_out(arena, sssp->list_capacity);
    sssp->far = queue_lay_out(arena, sssp->list_capacity);
    sssp->hubs = queue_lay_out(arena, sizes.hub_numbers);
    sssp->list = ARENA_ARRAY(arena, Index, sssp->list_capacity);
    sssp->cut = ARENA_PLACED_ARRAY(arena, uint64_t, sizes.numbers / 64);
    sssp->sources = sources_lay_out(arena, &sizes, sssp->graph);
    sssp->pull.open = ARENA_PLACED_ARRAY(arena, uint64_t, sizes.numbers / 64);
    sssp->pull.changed = ARENA_PLACED_ARRAY(arena, uint64_t, sizes.numbers / 64);
    sssp->pull.beyond_lightest = ARENA_PLACED_ARRAY(arena, float, 64 * sizes.lightest_words);
    sssp->pull.halo_scratch = ARENA_PLACED_ARRAY(arena, float, 64 * sizes.lightest_scratch_words);
    sssp->pull.asked = ARENA_ARRAY(arena, Asked, sizes.remote_rows ? sizes.round : 0);
    sssp->pull.answers = ARENA_ARRAY(arena, Answer, sizes.remote_rows ? sizes.round : 0);
}

Sssp *sssp_create(const Graph *graph) {
    Sssp *sssp = NEW(Sssp);
    sssp->graph = graph;
    lay_out(sssp, work_sizes_of(graph));
    sssp->ceilings.shift = bit_width(graph->numbering.stride / CEILINGS);
    sssp->offers = exchange_create(&graph->grid->all, sizeof(Offer), 0);
    if (graph_has_remote_rows(graph))
        sssp->pull.questions = exchange_create(&graph->grid->all, sizeof(Index), sizeof(Answer));
    return sssp;
}

void sssp_destroy(Sssp *sssp) {
    if (!sssp)
        return;
    arena_destroy(&sssp->arena);
    exchange_destroy(sssp->offers);
    exchange_destroy(sssp->pull.questions);
    free(sssp);
}

Footprint sssp_footprint(const JobShape *shape) {
    WorkSizes sizes = work_sizes_expected(shape);
    Sssp sssp = {.arena.imagined = true};
    lay_out(&sssp, sizes);
    double questions = sizes.remote_rows ? exchange_bytes(shape, sizeof(Index), sizeof(Answer)) : 0;
    return (Footprint){.kept =
                           sssp.arena.bytes + exchange_bytes(shape, sizeof(Offer), 0) + questions};
}

typedef struct {
    Sssp *sssp;
    Tracer tracer;
    float delta, width;
    float bucket_begin;
    Horizon horizon;
} Search;

static void end_bucket(Search *search, float next_begin) {
    work_end_step(&search->sssp->work, &search->tracer, DIRECTION_TOP_DOWN, search->bucket_begin);
    search->bucket_begin = next_begin;
}

// Every bucket costs a round and a pass over the far queue. While those outweigh its edges, buckets
// widen.
static void next_bucket(Search *search, const Round *round) {
    Sssp *sssp = search->sssp;
    uint64_t cost = round->far_vertices + (isinf(sssp->horizon) ? EDGES_FOR_A_ROUND : 0);
    if (cost >= EDGES_FOR_A_ROUND && cost > round->edges)
        search->width = fminf(2 * search->width, FLT_MAX);
    else if (4 * cost < round->edges)
        search->width = fmaxf(search->width / 2, search->delta);
    end_bucket(search, round->least);
    Bucket bucket = {
        &sssp->graph->columns, sssp->distances, sssp->bucket_end,
        fmaxf(sssp->bucket_end, fminf(beyond(round->least, search->width), sssp->horizon))};
    sssp->bucket_end = bucket.end;
    queue_move_bucket(&sssp->far, &bucket, &sssp->near, &sssp->list);
}

// The vertices that push after the pull are scattered thinly over all distances, so buckets widen.
static void pull(Search *search, const Round *round) {
    end_bucket(search, search->sssp->horizon);
    pull_edges(search->sssp, round->least_cut, &search->tracer);
    search->delta = fmaxf(search->delta, (float)(16 * lightest_weight(search->sssp->graph)));
    search->width = search->delta;
}

// A bucket ends once its nearer half is done, so that ranks do not idle in its last rounds.
static bool bucket_is_done(const Search *search, float least) {
    const Sssp *sssp = search->sssp;
    float rest = sssp->bucket_end < sssp->horizon ? search->width / 2 : 0;
    return !isinf(least) && least + rest >= sssp->bucket_end;
}

static void find_distances(Search *search) {
    Sssp *sssp = search->sssp;
    for (Round round = {0}; !isinf(round.least) || !isinf(round.least_cut);) {
        round = push_round(sssp, round.most_hubs);
        if (round.least >= sssp->horizon && !isinf(round.least_cut)) {
            if (horizon_reached(sssp, &search->horizon))
                pull(search, &round);
        } else if (bucket_is_done(search, round.least)) {
            if (round.least >= sssp->horizon)
                sssp->horizon = beyond(round.least, search->horizon.first_step);
            next_bucket(search, &round);
        }
    }
    end_bucket(search, INFINITY);
}

static uint64_t fill_infinite(void *context, size_t begin, size_t end) {
    float *distances = context;
    for (size_t i = begin; i < end; i++)
        distances[i] = INFINITY;
    return 0;
}

static void start_at(Search *search, int64_t root) {
    Sssp *sssp = search->sssp;
    const Graph *graph = sssp->graph;
    size_t labels = partition_size(&graph->partition, graph->grid->all.rank);
    parallel_fill(sssp->parents, 0xff, labels * sizeof(int64_t));
    parallel_fill(sssp->cut, 0, graph->numbering.stride / 8);
    parallel_for((size_t)graph->columns.nobody + 1, LABELS_A_CHUNK, fill_infinite, sssp->distances);
    fill_infinite(sssp->ceilings.of_range, 0, CEILINGS);
    float step = (float)fmax(lightest_weight(graph) / 4, FLT_MIN);
    search->horizon = (Horizon){step, step / 2, 0};
    sssp->horizon = has_long_rows(graph) ? step : INFINITY;
    sssp->least_cut = INFINITY;
    sssp->bucket_end = fminf(search->width, sssp->horizon);
    Index number = graph_number(graph, root);
    if (number == NO_VERTEX)
        return;
    *own_distance(sssp, number) = 0;
    sssp->parents[graph->numbering.places[number]] = root;
    queue_add(&sssp->near, &number, 1, 0);
}

typedef struct {
    const Sssp *sssp;
    float *distances;
} Output;

static uint64_t write_distances(void *context, size_t begin, size_t end) {
    const Output *output = context;
    const Columns columns = output->sssp->graph->columns;
    const Index *numbers = output->sssp->graph->numbering.numbers + begin;
    float *distances = output->distances + begin;
    SCRATCH(Index, wanted, LABELS_A_CHUNK);
    for (size_t i = 0; i < end - begin; i++) {
        // A table in place of a branch.
        Index choices[] = {own_column(&columns, numbers[i]), columns.nobody};
        wanted[i] = choices[numbers[i] == NO_VERTEX];
    }
    gather_values(distances, output->sssp->distances, sizeof(float), wanted, end - begin);
    for (size_t i = 0; i < end - begin; i++)
        distances[i] = distances[i] == INFINITY ? -1 : distances[i];
    return 0;
}

// NOLINTNEXTLINE(readability-non-const-parameter): written through Output
void sssp_search(Sssp *sssp, double delta, int64_t root, int64_t *parents, float *distances,
                 Trace *trace) {
    const Graph *graph = sssp->graph;
    float width = (float)fmin(fmax(delta, FLT_MIN), FLT_MAX);
    Search search = {sssp, tracer_begin(trace, graph->grid), .delta = width, .width = width};
    sssp->parents = parents;
    sssp->work =
        (Work){.read_before = trace ? NEW_ARRAY(uint64_t, graph->numbering.stride / 64) : NULL};
    start_at(&search, root);
    tracer_output(&search.tracer);
    find_distances(&search);
    parallel_for(partition_size(&graph->partition, graph->grid->all.rank), LABELS_A_CHUNK,
                 write_distances, &(Output){sssp, distances});
    tracer_output(&search.tracer);
    tracer_end(&search.tracer);
    array_destroy(sssp->work.read_before);
}
