// Builds the Bands of layout.h.
#include "base/atomic.h"
#include "base/parallel.h"
#include "graph/build.h"

enum { NUMBERS_A_CHUNK = 1 << 12, ROWS_A_CHUNK = 64, ROWS_AHEAD = 4 };

// A band ends with the last degree above its bound.
static const Index degree_bounds[BANDS - 1] = {8192, 2048, 512, 128, 32, 16, 8, 4};

typedef struct {
    const Index *degrees;
    uint64_t above[BANDS - 1];
} Census;

static uint64_t count_above_bounds(void *context, size_t begin, size_t end) {
    Census *census = context;
    for (size_t band = 0; band < BANDS - 1; band++) {
        uint64_t above = 0;
        for (size_t number = begin; number < end; number++)
            above += census->degrees[number] > degree_bounds[band];
        ADD_SHARED(&census->above[band], above);
    }
    return 0;
}

// Each band takes its mean size over the ranks. Only a search's speed rests on the degrees in it.
void choose_bands(Graph *graph) {
    const Group *all = &graph->grid->all;
    Census census = {graph->degrees, {0}};
    parallel_for(graph->numbering.count, NUMBERS_A_CHUNK, count_above_bounds, &census);
    group_sum(all, census.above, BANDS - 1);
    for (size_t band = 1; band < BANDS; band++) {
        size_t mean = divide_up(census.above[band - 1], (size_t)all->size);
        graph->bands.begins[band] = (Index)max_size(round_up(mean, 64), graph->columns.hub_numbers);
    }
    graph->bands.begins[BANDS] = (Index)graph->numbering.stride;
}

// Moves the columns below `cut` to the front, in the order that they had, and returns how many.
static size_t partition_columns(Index *columns, size_t count, Index cut) {
    size_t below = 0;
    for (size_t i = 0; i < count; i++) {
        Index column = columns[i];
        columns[i] = columns[below];
        columns[below] = column;
        below += column < cut;
    }
    return below;
}

typedef struct {
    const Rows *rows;
    size_t first_row;
    size_t sorted; // entries at the front of each row, which are its lowest columns
    Index cuts[BANDS];
} Ordering;

// For columns of bands [first, end).
// NOLINTNEXTLINE(misc-no-recursion): at most four deep
static void order_by_band(const Index *cuts, size_t first, size_t end, Index *columns,
                          size_t count) {
    while (count > 1 && end - first > 1) {
        size_t middle = first + (end - first + 1) / 3;
        size_t below =
            cuts[middle] > cuts[first] ? partition_columns(columns, count, cuts[middle]) : 0;
        order_by_band(cuts, first, middle, columns, below);
        columns += below;
        count -= below;
        first = middle;
    }
}

static uint64_t order_rows_by_band(void *context, size_t begin, size_t end) {
    const Ordering *job = context;
    const uint64_t *starts = job->rows->starts + job->first_row;
    const Index *lengths = job->rows->lengths + job->first_row;
    Index *targets = job->rows->targets + job->sorted;
    for (size_t row = begin; row < end; row++) {
        __builtin_prefetch(targets + starts[min_size(row + ROWS_AHEAD, end - 1)]);
        if (lengths[row] > job->sorted)
            order_by_band(job->cuts, 0, BANDS, targets + starts[row], lengths[row] - job->sorted);
    }
    return 0;
}

// A hub's near row is only ever pulled, and stays as it is.
static void order_near_rows(const Graph *graph) {
    size_t hubs = graph->columns.hub_numbers;
    size_t end = max_size(graph->shortcuts.longer_than[MOST_LEADING], hubs);
    Ordering job = {&graph->rows, hubs, MOST_LEADING, {0}};
    for (size_t band = 0; band < BANDS; band++)
        job.cuts[band] = first_column_of_band(graph, band);
    parallel_for(end - hubs, ROWS_A_CHUNK, order_rows_by_band, &job);
    job.first_row = graph->rows.first_hub;
    job.sorted = 0;
    parallel_for(graph->columns.hubs, ROWS_A_CHUNK, order_rows_by_band, &job);
}

static BandSums sum_numbers(const Graph *graph, size_t begin, size_t end) {
    const Index *lengths = graph->rows.lengths;
    BandSums sums = {0};
    for (size_t number = begin; number < end; number++) {
        sums.vertices++;
        sums.edges += graph->degrees[number];
        if (!graph_has_far_rows(graph))
            continue;
        Index ghosts = ghost_count(graph, number);
        sums.far_edges += lengths[graph->rows.first_far + number];
        sums.ghosts += ghosts;
        sums.first_ghosts += ghosts > 0 && lengths[number] == 0;
    }
    return sums;
}

static uint64_t sum_bands(void *context, size_t begin, size_t end) {
    Graph *graph = context;
    const Index *begins = graph->bands.begins;
    for (size_t band = 0; band < BANDS; band++) {
        BandSums *sums = &graph->bands.sums[band];
        BandSums part =
            sum_numbers(graph, max_size(begin, begins[band]), min_size(end, begins[band + 1]));
        if (part.vertices == 0)
            continue;
        ADD_SHARED(&sums->vertices, part.vertices);
        ADD_SHARED(&sums->edges, part.edges);
        ADD_SHARED(&sums->far_edges, part.far_edges);
        ADD_SHARED(&sums->ghosts, part.ghosts);
        ADD_SHARED(&sums->first_ghosts, part.first_ghosts);
    }
    return 0;
}

void finish_bands(Graph *graph) {
    if (!graph->rows.weights)
        order_near_rows(graph);
    parallel_for(graph->numbering.count, NUMBERS_A_CHUNK, sum_bands, graph);
    group_sum(&graph->grid->all, (uint64_t *)graph->bands.sums,
              sizeof graph->bands.sums / (sizeof(uint64_t)));
}
