// Kernel 1 reads the tuples three times (five on a 2-D grid) and holds only a small part of them
// at a time, so its peak of memory is hardly above the finished graph.
#include "base/memory.h"
#include "graph/bins.h"
#include "graph/build.h"

#include <math.h>
#include <stdlib.h>

// The largest count of 32-bit names that leaves NO_VERTEX free.
static const double most_names = (double)UINT32_MAX - 63;

// About this many edges of an average vertex are light.
static const double light_edges_a_vertex = 4;

static bool too_large(const Grid *grid, const char *what, Problem *problem) {
    return problem_set(problem, STATUS_RESOURCES,
                       "a %dx%d grid cannot hold this graph: %s more than 2^32 vertices; use more "
                       "ranks, in a squarer --grid",
                       grid->column.size, grid->row.size, what);
}

static bool name_vertices(Build *build, Problem *problem) {
    Graph *graph = build->graph;
    const Grid *grid = graph->grid;
    find_labels(build);
    if ((double)graph->partition.run.value > most_names)
        return too_large(grid, "a rank would own", problem);
    build->table = vertex_table_create(&grid->all, &graph->partition, sizeof(uint32_t));
    if (!count_degrees(build))
        return problem_set(problem, STATUS_RESOURCES, "a vertex is in 2^32 tuples or more");
    number_vertices(build);
    if ((double)graph->numbering.stride * fmax(grid->row.size, grid->column.size) > most_names)
        return too_large(grid, "a grid row or column would have", problem);
    return true;
}

// A power of two, so that the order in which the weights were summed does not matter.
static float light_limit(const Build *build) {
    double degree =
        2 * (double)build->tuples->total / fmax((double)build->graph->connected_vertices, 1);
    double limit = 2 * build->mean_weight * light_edges_a_vertex / fmax(degree, 1);
    return limit > 0 ? (float)exp2(round(log2(limit))) : 0;
}

Graph *graph_build(Grid *grid, const TupleList *tuples, Progress *progress, Problem *problem) {
    Graph *graph = NEW(Graph);
    graph->grid = grid;
    graph->column_members = divisor_make((uint64_t)grid->column.size);
    Build build = {.graph = graph, .tuples = tuples, .progress = progress};
    progress_begin(progress, "building the graph");
    bool named = name_vertices(&build, problem);
    if (named)
        fill_rows(&build);
    vertex_table_destroy(&build.table);
    array_destroy(build.raw_degrees);
    if (named) {
        graph->rows.light_limit = light_limit(&build);
        order_rows(graph);
        close_gaps(&graph->rows);
        progress_update(progress, ROWS_ORDERED);
        summarize_rows(&build);
        regroup_vertices(&build);
        make_runs(&build);
        rename_columns(&build);
        array_destroy(build.firsts);
        array_destroy(build.new_columns);
        make_shortcuts(graph);
    } else {
        graph_destroy(graph);
        graph = NULL;
    }
    progress_end(progress);
    return graph;
}

void graph_destroy(Graph *graph) {
    if (!graph)
        return;
    array_destroy(graph->numbering.places);
    array_destroy(graph->numbering.numbers);
    if (graph->degrees != graph->rows.lengths)
        array_destroy(graph->degrees);
    row_index_destroy(&graph->index);
    array_destroy(graph->rows.starts);
    array_destroy(graph->rows.lengths);
    array_destroy(graph->rows.columns);
    array_destroy(graph->rows.weights);
    shortcuts_destroy(&graph->shortcuts);
    free(graph);
}

const Partition *graph_partition(const Graph *graph) {
    return &graph->partition;
}

bool graph_owns_connected(const Graph *graph, int64_t label) {
    return graph_number(graph, label) != NO_VERTEX;
}

bool graph_fits_grid(const JobShape *shape) {
    const double imbalance = 1.01; // between the fullest rank and the mean, at such sizes
    double shorter_side = fmin(shape->grid_rows, shape->grid_columns);
    return shape->vertices / shape_ranks(shape) <= most_names &&
           imbalance * shape->connected_vertices / shorter_side <= most_names;
}

// A Kronecker vertex has rows on about C^0.65 of the C ranks in its grid row, and no row is empty.
double graph_expected_rows(const JobShape *shape) {
    double rows = shape->connected_vertices * pow(shape->grid_columns, 0.65);
    return fmin(rows, 2 * shape->tuples) / shape_ranks(shape);
}

// What a Kronecker graph keeps of its arcs once repeats are dropped: 96% at SCALE 22, 98% at 26.
static double share_distinct(const JobShape *shape) {
    return 1 - 0.044 * fmin(pow(shape->vertices / (1 << 22), -0.27), 5);
}

Footprint graph_footprint(const JobShape *shape) {
    int ranks = shape->grid_rows * shape->grid_columns;
    size_t arc_words = shape->weighted ? 2 : 1;
    double arcs = 2 * shape->tuples / ranks;
    double arc_bytes = arcs * (double)arc_words * sizeof(uint32_t);
    double numbers = shape->connected_vertices / ranks;
    double rows = graph_expected_rows(shape);
    double names = (numbers + shape->vertices / ranks) * sizeof(uint32_t) +
                   rows * (sizeof(uint64_t) + sizeof(uint32_t));
    if (shape->grid_columns > 1)
        names += (numbers + rows) * sizeof(uint32_t) + numbers * shape->grid_columns / 4;
    double finished = names + arc_bytes * share_distinct(shape) + shortcuts_bytes(shape, rows);

    double round = (double)exchange_round_size(ranks, shape->threads);
    double while_filling =
        names + arc_bytes + bins_bytes(arcs, shape->threads, arc_words + 1) +
        vertex_table_bytes(shape->vertices, ranks, shape->threads, sizeof(uint32_t)) +
        exchange_bytes(ranks, shape->threads, (arc_words + 1) * sizeof(uint32_t), 0) +
        round * (sizeof(int64_t) + sizeof(uint32_t));
    double while_regrouping = shape->grid_columns > 1
                                  ? rows * 3 * sizeof(uint32_t) + numbers * 3 * sizeof(uint32_t)
                                  : rows * 2 * sizeof(uint32_t);
    return (Footprint){finished, fmax(while_filling - finished, while_regrouping)};
}
