// Builds the Bands of layout.h.
#include "base/atomic.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "graph/build.h"
#include "graph/giant_rows.h"

#include <stdlib.h>

enum { NUMBERS_A_CHUNK = 1 << 12, ROWS_A_CHUNK = 32, ROWS_AHEAD = 4 };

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

// A band has the same size on every rank, the mean. A vertex may thus fall in a band that its
// degree does not suit, which affects only a search's speed.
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

static Arcs arcs_after(Arcs arcs, size_t skipped) {
    return (Arcs){arcs.targets + skipped, arcs.owners ? arcs.owners + skipped : NULL,
                  .count = arcs.count - skipped};
}

// Moves the targets below `cut` to the front, in the order that they had, and returns how many.
static size_t partition_arcs(Arcs arcs, Index cut) {
    size_t below = 0;
    for (size_t i = 0; i < arcs.count; i++) {
        Index target = arcs.targets[i];
        arcs.targets[i] = arcs.targets[below];
        arcs.targets[below] = target;
        if (arcs.owners) {
            uint32_t owner = arcs.owners[i];
            arcs.owners[i] = arcs.owners[below];
            arcs.owners[below] = owner;
        }
        below += target < cut;
    }
    return below;
}

// Sorts arcs whose targets are all in bands [first, end), where band b begins at cuts[b].
// NOLINTNEXTLINE(misc-no-recursion): at most four deep
static void order_by_band(const Index *cuts, size_t first, size_t end, Arcs arcs) {
    while (arcs.count > 1 && end - first > 1) {
        size_t middle = first + (end - first + 1) / 3;
        size_t below = cuts[middle] > cuts[first] ? partition_arcs(arcs, cuts[middle]) : 0;
        order_by_band(cuts, first, middle, (Arcs){arcs.targets, arcs.owners, .count = below});
        arcs = arcs_after(arcs, below);
        first = middle;
    }
}

typedef struct {
    const Graph *graph;
    Index columns[BANDS]; // the first of each band
    uint64_t longest_serial;
    GiantRows giants; // left for the team, in any order
} Ordering;

// So many arcs at the front of a row keep their order, since the shortcuts copy them.
static size_t fixed_front(const Graph *graph, size_t row) {
    const Rows *rows = &graph->rows;
    if (row >= rows->first_remote)
        return ghost_count(graph, row - rows->first_remote);
    return row < rows->first_hub ? MOST_LEADING : 0;
}

static uint64_t order_some_rows(void *context, size_t begin, size_t end) {
    Ordering *job = context;
    const Graph *graph = job->graph;
    const Rows *rows = &graph->rows;
    // A hub's local row is only ever pulled.
    for (size_t row = max_size(begin, graph->columns.hub_numbers); row < end; row++) {
        bool remote = row >= rows->first_remote;
        if (rows->lengths[row] <= (remote ? LONGEST_UNORDERED_ROW : fixed_front(graph, row) + 1))
            continue;
        if (!remote && rows->lengths[row] > job->longest_serial) {
            job->giants.rows[ADD_SHARED(&job->giants.count, 1)] = row;
            continue;
        }
        __builtin_prefetch(rows->targets + rows->starts[min_size(row + ROWS_AHEAD, end - 1)]);
        uint64_t start = rows->starts[row];
        Arcs arcs = {rows->targets + start,
                     remote ? rows->owners + (start - rows->first_remote_arc) : NULL,
                     .count = rows->lengths[row]};
        order_by_band(remote ? graph->bands.begins : job->columns, 0, BANDS,
                      arcs_after(arcs, fixed_front(graph, row)));
    }
    return 0;
}

static void order_all_rows(const Graph *graph) {
    const Rows *rows = &graph->rows;
    Ordering job = {graph, .longest_serial = longest_serial_row(rows)};
    job.giants.rows =
        allocate(rows->first_remote_arc / job.longest_serial, sizeof *job.giants.rows);
    for (size_t band = 0; band < BANDS; band++)
        job.columns[band] = first_column_of_band(graph, band);
    parallel_for(rows->count, ROWS_A_CHUNK, order_some_rows, &job);
    for (size_t i = 0; i < job.giants.count; i++) {
        size_t row = job.giants.rows[i];
        size_t front = fixed_front(graph, row);
        order_giant_by_band(job.columns, rows->targets + rows->starts[row] + front,
                            rows->lengths[row] - front);
    }
    free(job.giants.rows);
}

static BandSums sum_numbers(const Graph *graph, size_t begin, size_t end) {
    const Index *lengths = graph->rows.lengths;
    BandSums sums = {0};
    for (size_t number = begin; number < end; number++) {
        sums.vertices++;
        sums.edges += graph->degrees[number];
        if (!graph_has_remote_rows(graph))
            continue;
        Index ghosts = ghost_count(graph, number);
        sums.remote_edges += lengths[graph->rows.first_remote + number];
        sums.ghosts += ghosts;
        sums.first_ghosts += first_is_ghost(&graph->rows, number, ghosts);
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
        ADD_SHARED(&sums->remote_edges, part.remote_edges);
        ADD_SHARED(&sums->ghosts, part.ghosts);
        ADD_SHARED(&sums->first_ghosts, part.first_ghosts);
    }
    return 0;
}

void finish_bands(Graph *graph) {
    if (!graph->rows.weights)
        order_all_rows(graph);
    parallel_for(graph->numbering.count, NUMBERS_A_CHUNK, sum_bands, graph);
    group_sum(&graph->grid->all, (uint64_t *)graph->bands.sums,
              BANDS * sizeof(BandSums) / sizeof(uint64_t));
}
