// Kernel 1: the ranks together hold each edge once from each end, with its lightest weight.
#include "base/memory.h"
#include "graph/columns.h"
#include "tests/support/mpi_tests.h"
#include "tests/support/test_grids.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    int64_t from, to;
    float weight;
} Arc;

static int by_ends(const void *left, const void *right) {
    const Arc *a = left;
    const Arc *b = right;
    if (a->from != b->from)
        return a->from < b->from ? -1 : 1;
    return (a->to > b->to) - (a->to < b->to);
}

// The arcs that belong on this rank, sorted, without repeats.
static size_t expected_arcs(const TestGraph *tuples, const Graph *graph, Arc *arcs) {
    const Grid *grid = graph->grid;
    size_t count = 0;
    for (size_t i = 0; i < 2 * tuples->count; i++) {
        int64_t ends[] = {tuple_u(tuples->tuples[i / 2]), tuple_v(tuples->tuples[i / 2])};
        Arc arc = {ends[i % 2], ends[1 - i % 2], graph->rows.weights ? tuples->weights[i / 2] : 0};
        int grid_row = partition_owner(&graph->partition, arc.from) / grid->row.size;
        int grid_column = partition_owner(&graph->partition, arc.to) % grid->row.size;
        if (arc.from != arc.to && grid_row == grid->column.rank && grid_column == grid->row.rank)
            arcs[count++] = arc;
    }
    qsort(arcs, count, sizeof *arcs, by_ends);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (kept == 0 || by_ends(&arcs[kept - 1], &arcs[i]) != 0)
            arcs[kept++] = arcs[i];
        else if (arcs[i].weight < arcs[kept - 1].weight)
            arcs[kept - 1] = arcs[i];
    }
    return kept;
}

// The `places` of every member of a group, `stride` apart.
static uint32_t *gather_places(const Graph *graph, const Group *group) {
    const Numbering *numbering = &graph->numbering;
    uint32_t *places = allocate(numbering->stride * (size_t)group->size, sizeof *places);
    memcpy(places + numbering->stride * (size_t)group->rank, numbering->places,
           numbering->count * sizeof *places);
    group_gather_in_place(group, places, numbering->stride * sizeof *places);
    return places;
}

static size_t stored_arcs(const Graph *graph, Arc *arcs) {
    const Grid *grid = graph->grid;
    const Rows *rows = &graph->rows;
    uint32_t *row_places = gather_places(graph, &grid->row);
    uint32_t *column_places = gather_places(graph, &grid->column);
    size_t count = 0;
    for (size_t row = 0; row < rows->count; row++) {
        Owned from = {graph_row_member(graph, row, 0), graph_row_number(graph, row)};
        int owner = grid->all.rank - grid->row.rank + (int)from.member;
        int64_t label =
            partition_begin(&graph->partition, owner) + row_places[graph_slot(graph, from)];
        assert_int_equal(graph_row(graph, graph_slot(graph, from)), row);
        for (uint64_t at = rows->starts[row]; at < rows->starts[row] + rows->lengths[row]; at++) {
            uint32_t column = rows->columns[at];
            uint32_t place = column_places[graph_slot(graph, graph_column_owner(graph, column))];
            arcs[count++] = (Arc){label, column_label(graph, column, place),
                                  rows->weights ? rows->weights[at] : 0};
        }
    }
    qsort(arcs, count, sizeof *arcs, by_ends);
    free(row_places);
    free(column_places);
    return count;
}

static void assert_row_layout(const Graph *graph, size_t row) {
    const Rows *rows = &graph->rows;
    const Shortcuts *shortcuts = &graph->shortcuts;
    const uint32_t *columns = rows->columns + rows->starts[row];
    for (size_t i = graph_first_leading(graph);
         i < min_size(shortcuts->leading_count, rows->lengths[row]); i++) {
        assert_true(row < shortcuts->longer_than[i]);
        assert_int_equal(shortcuts->leading[i][row], columns[i]);
    }
    for (size_t i = 1; rows->weights && i < rows->lengths[row]; i++) {
        const float *pair = rows->weights + rows->starts[row] + i - 1;
        assert_false(pair[0] < rows->light_limit && pair[1] >= rows->light_limit);
    }
}

// By entry of the runs' `columns`: the label that a search takes it for.
static int64_t *labels_behind_runs(const Graph *graph) {
    const Watch *watch = &graph->shortcuts.watch;
    uint32_t *places = gather_places(graph, &graph->grid->column);
    size_t count = watch->route ? 64 * watch->words : graph_column_count(graph);
    int64_t *labels = allocate(count, sizeof *labels);
    for (size_t i = 0; i < count; i++) {
        uint32_t column = watch->route ? watch->columns[i] : (uint32_t)i;
        labels[i] = column_label(graph, column,
                                 places[graph_slot(graph, graph_column_owner(graph, column))]);
    }
    free(places);
    if (!watch->route)
        return labels;
    int64_t *answered = allocate(64 * route_units(watch->route, ROUTE_START), sizeof *answered);
    route_carry(watch->route, ROUTE_END, labels, answered, 64 * sizeof *labels);
    free(labels);
    return answered;
}

// The parent that a search starts with is a neighbour, and is the one that its run tests.
static void assert_first_neighbours(const TestGraph *tuples, const Graph *graph) {
    const Shortcuts *shortcuts = &graph->shortcuts;
    size_t count = partition_size(&graph->partition, graph->grid->all.rank);
    int64_t *firsts = allocate(count, sizeof *firsts);
    for (size_t i = 0; i < count; i++)
        firsts[i] = shortcuts->first_neighbours_narrow ? shortcuts->first_neighbours_narrow[i]
                                                       : shortcuts->first_neighbours_wide[i];
    bool *joined = test_graph_joined(tuples, graph->numbering.first_label, count, firsts);
    int64_t *labels = labels_behind_runs(graph);
    for (size_t number = 0, runs = 0; number < graph->numbering.count; number++) {
        uint32_t place = graph->numbering.places[number];
        runs += bitmap_test(shortcuts->runs.starts, number);
        assert_true(joined[place]);
        assert_int_equal(labels[shortcuts->runs.columns[runs - 1]], firsts[place]);
    }
    free(firsts);
    free(joined);
    free(labels);
}

static void check_graph(const TestGraph *tuples, const Graph *graph) {
    Arc *expected = allocate(2 * tuples->count, sizeof(Arc));
    Arc *stored = allocate(2 * tuples->count, sizeof(Arc));
    size_t count = expected_arcs(tuples, graph, expected);
    assert_int_equal(stored_arcs(graph, stored), count);
    for (size_t i = 0; i < count; i++)
        assert_true(by_ends(&expected[i], &stored[i]) == 0 &&
                    expected[i].weight == stored[i].weight);
    assert_int_equal(graph->arcs, group_total(&graph->grid->all, count));
    for (size_t row = 0; row < graph->rows.count; row++)
        assert_row_layout(graph, row);
    assert_first_neighbours(tuples, graph);
    free(expected);
    free(stored);
}

static void each_edge_is_stored_once_from_each_end(void **state) {
    (void)state;
    on_every_graph_and_grid(false, check_graph);
    on_every_graph_and_grid(true, check_graph);
}

static Graph *build_on_rank_0(Grid *grid, Tuple *tuples, size_t count, Problem *problem) {
    TupleList list = {.total = (int64_t)count, .tuples = tuples};
    list.count = grid->all.rank == 0 ? count : 0;
    return graph_build(grid, &list, NULL, problem);
}

static void self_loops_alone_connect_nothing(void **state) {
    (void)state;
    Grid *grid = grid_create(MPI_COMM_WORLD, 1);
    Tuple loops[] = {tuple_make(3, 3), tuple_make(0, 0)};
    for (size_t count = 0; count <= COUNT_OF(loops); count += 2) {
        Problem problem = {0};
        Graph *graph = build_on_rank_0(grid, loops, count, &problem);
        assert_int_equal(graph_partition(graph)->count, 2 * count);
        assert_int_equal(graph->connected_vertices, 0);
        assert_false(graph_owns_connected(graph, 3) || graph_owns_connected(graph, -1));
        graph_destroy(graph);
    }
    grid_destroy(grid);
}

static void labels_too_far_apart_are_refused_on_every_rank(void **state) {
    (void)state;
    Grid *grid = grid_create(MPI_COMM_WORLD, 1);
    Tuple far_apart = tuple_make(0, (int64_t)1 << 42);
    Problem problem = {0};
    assert_null(build_on_rank_0(grid, &far_apart, 1, &problem));
    assert_int_equal(problem.status, STATUS_RESOURCES);
    assert_non_null(strstr(problem.message, "2^32"));
    grid_destroy(grid);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_edge_is_stored_once_from_each_end),
        cmocka_unit_test(self_loops_alone_connect_nothing),
        cmocka_unit_test(labels_too_far_apart_are_refused_on_every_rank),
    };
    return run_mpi_tests(tests);
}
