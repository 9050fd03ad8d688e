// Kernel 1: the ranks together hold each edge once from each end, with its lightest weight.
#include "base/memory.h"
#include "graph/giant_rows.h"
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

// Every rank's `places`, to name any vertex by its label.
typedef struct {
    const Graph *graph;
    Index *places;
    bool *is_hub; // by label - partition.first
} Names;

static int64_t label_of(const Names *names, Owned vertex) {
    const Graph *graph = names->graph;
    return partition_begin(&graph->partition, (int)vertex.owner) +
           (int64_t)names->places[vertex.owner * graph->numbering.stride + vertex.number];
}

static Names gather_names(const Graph *graph) {
    const Group *all = &graph->grid->all;
    size_t stride = graph->numbering.stride;
    Names names = {graph, allocate(stride * (size_t)all->size, sizeof(Index)),
                   allocate((size_t)graph->partition.count, sizeof(bool))};
    memcpy(names.places + stride * (size_t)all->rank, graph->numbering.places,
           stride * sizeof(Index));
    group_gather_in_place(all, names.places, stride * sizeof(Index));
    for (size_t i = 0; i < min_size(graph->columns.hub_numbers, graph->numbering.count); i++)
        names.is_hub[graph_label(graph, (Index)i) - graph->partition.first] = true;
    MPI_Allreduce(MPI_IN_PLACE, names.is_hub, (int)graph->partition.count, MPI_C_BOOL, MPI_LOR,
                  all->comm);
    return names;
}

// The arcs that belong on this rank, sorted, without repeats.
static size_t expected_arcs(const TestGraph *tuples, const Names *names, Arc *arcs) {
    const Graph *graph = names->graph;
    size_t count = 0;
    for (size_t i = 0; i < 2 * tuples->count; i++) {
        int64_t ends[] = {tuple_u(tuples->tuples[i / 2]), tuple_v(tuples->tuples[i / 2])};
        Arc arc = {ends[i % 2], ends[1 - i % 2], graph->rows.weights ? tuples->weights[i / 2] : 0};
        int64_t keeper = names->is_hub[arc.from - graph->partition.first] ? arc.to : arc.from;
        if (arc.from != arc.to &&
            partition_owner(&graph->partition, keeper) == graph->grid->all.rank)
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

// The hubs' local rows are only copies.
static size_t stored_arcs(const Names *names, Arc *arcs) {
    const Graph *graph = names->graph;
    const Rows *rows = &graph->rows;
    size_t count = 0;
    for (size_t row = graph->columns.hub_numbers; row < rows->count; row++)
        for (uint64_t at = rows->starts[row]; at < rows->starts[row] + rows->lengths[row]; at++)
            arcs[count++] = (Arc){label_of(names, row_source(rows, &graph->columns, row)),
                                  label_of(names, arc_target(rows, &graph->columns, at)),
                                  rows->weights ? rows->weights[at] : 0};
    qsort(arcs, count, sizeof *arcs, by_ends);
    return count;
}

static void assert_in_order_of_weight(const Rows *rows, size_t row) {
    for (size_t i = row_front(rows, row) + 1; rows->weights && i < rows->lengths[row]; i++) {
        const float *pair = rows->weights + rows->starts[row] + i - 1;
        assert_true(weight_floor(pair[0]) <= weight_floor(pair[1]));
        assert_true(weight_floor(pair[1]) <= pair[1] && weight_floor(pair[1]) >= 0.99 * pair[1]);
    }
}

static void assert_in_order_of_band(const Graph *graph, size_t row) {
    const Rows *rows = &graph->rows;
    if (rows->weights || row < graph->columns.hub_numbers ||
        (row >= rows->first_remote && rows->lengths[row] <= LONGEST_UNORDERED_ROW))
        return;
    size_t before = 0;
    for (uint64_t at = rows->starts[row]; at < rows->starts[row] + rows->lengths[row]; at++) {
        size_t band = band_of(graph->bands.begins, arc_target(rows, &graph->columns, at).number);
        assert_true(band >= before);
        before = band;
    }
}

static size_t ghosts_of(const Graph *graph, size_t number) {
    return graph_has_remote_rows(graph) ? ghost_count(graph, number) : 0;
}

// The copies hold a vertex's local neighbours in order, and then its ghosts.
static void assert_leading(const Names *names, size_t number) {
    const Graph *graph = names->graph;
    const Rows *rows = &graph->rows;
    const Shortcuts *shortcuts = &graph->shortcuts;
    size_t local = rows->lengths[number];
    size_t length = local + ghosts_of(graph, number);
    for (size_t i = 1; i < min_size(shortcuts->leading_count, length); i++) {
        uint64_t arc = i < local ? rows->starts[number] + i
                                 : rows->starts[rows->first_remote + number] + i - local;
        assert_true(number < shortcuts->longer_than[i]);
        assert_int_equal(column_label(graph, shortcuts->leading[i][number]),
                         label_of(names, arc_target(rows, &graph->columns, arc)));
    }
    for (size_t i = 1; graph_has_remote_rows(graph) && i <= shortcuts->leading_count; i++)
        assert_int_equal(number < shortcuts->longer_than[i] &&
                             bitmap_test(shortcuts->more_local_than[i], number),
                         local > i);
}

// The parent that a search starts with is a neighbour, and is the one that its run tests.
static void assert_first_neighbours(const TestGraph *tuples, const Graph *graph) {
    const Shortcuts *shortcuts = &graph->shortcuts;
    size_t count = partition_size(&graph->partition, graph->grid->all.rank);
    int64_t *firsts = allocate(count, sizeof *firsts);
    for (size_t i = 0; i < count; i++)
        firsts[i] = shortcuts->first_neighbours.narrow ? shortcuts->first_neighbours.narrow[i]
                                                       : shortcuts->first_neighbours.wide[i];
    bool *joined = test_graph_joined(tuples, graph->numbering.first_label, count, firsts);
    for (size_t number = 0, runs = 0; number < graph->numbering.count; number++) {
        Index place = graph->numbering.places[number];
        runs += bitmap_test(shortcuts->runs.starts, number);
        Index column = shortcuts->runs.columns[runs - 1];
        bool has_one = graph->rows.lengths[number] || ghosts_of(graph, number);
        assert_int_equal(joined[place], has_one);
        assert_int_equal(column != graph->columns.nobody, has_one);
        assert_int_equal(has_one ? column_label(graph, column) : -1, firsts[place]);
    }
    free(firsts);
    free(joined);
}

static void check_graph(const TestGraph *tuples, const Graph *graph) {
    Names names = gather_names(graph);
    Arc *expected = allocate(2 * tuples->count, sizeof(Arc));
    Arc *stored = allocate(2 * tuples->count, sizeof(Arc));
    size_t count = expected_arcs(tuples, &names, expected);
    assert_int_equal(stored_arcs(&names, stored), count);
    for (size_t i = 0; i < count; i++)
        assert_true(by_ends(&expected[i], &stored[i]) == 0 &&
                    expected[i].weight == stored[i].weight);
    assert_int_equal(graph->arcs, group_total(&graph->grid->all, count));
    uint64_t degrees = 0;
    for (size_t number = 0; number < graph->numbering.count; number++) {
        degrees += graph->degrees[number];
        assert_leading(&names, number);
    }
    assert_int_equal(graph->arcs, group_total(&graph->grid->all, degrees));
    for (size_t row = 0; row < graph->rows.count; row++) {
        assert_in_order_of_weight(&graph->rows, row);
        assert_in_order_of_band(graph, row);
    }
    assert_first_neighbours(tuples, graph);
    free(expected);
    free(stored);
    free(names.places);
    free(names.is_hub);
}

static void each_edge_is_stored_once_from_each_end(void **state) {
    (void)state;
    on_every_graph_and_grid(false, check_graph);
    on_every_graph_and_grid(true, check_graph);
}

// Tuples from one of the first `centres` labels to any of the first `reach`, and a last one that
// stretches the labels to `vertices`.
static void check_stars(size_t count, uint64_t centres, uint64_t reach, int64_t vertices) {
    TestGraph tuples = {"stars",
                        0,
                        vertices,
                        count,
                        allocate(count, sizeof(Tuple)),
                        allocate(count, sizeof(float))};
    uint64_t random = count;
    for (size_t i = 0; i < count; i++) {
        int64_t centre = (int64_t)(test_random(&random) % centres);
        tuples.tuples[i] = tuple_make(centre, (int64_t)(test_random(&random) % reach));
        tuples.weights[i] = (float)(test_random(&random) % 4096) / 4096;
    }
    tuples.tuples[count - 1] = tuple_make(0, vertices - 1);
    Grid *grid = grid_create(MPI_COMM_WORLD, 1);
    for (int weighted = 0; weighted < 2; weighted++) {
        TupleList share = test_graph_share(&tuples, MPI_COMM_WORLD, weighted);
        Graph *graph = graph_build(grid, &share, NULL);
        check_graph(&tuples, graph);
        graph_destroy(graph);
    }
    grid_destroy(grid);
    test_graph_destroy(&tuples);
}

// The hubs' owner has half of all ends, but no more of their neighbours than the next rank.
static void rows_remote_longer_than_their_guesses_are_whole(void **state) {
    (void)state;
    check_stars(20000, 8, 3000, 4000);
}

static void giant_rows_are_whole(void **state) {
    (void)state;
    check_stars(150000, 1, 100000, 100000);
    check_stars(150000, 2, 10000, 100000);
}

static void a_giant_row_has_its_lowest_columns_in_front(void **state) {
    (void)state;
    enum { DISTINCT = 30011, STRIDE = 7919, ARCS = 2 * DISTINCT }; // both are prime
    Arcs row = {.targets = allocate(ARCS, sizeof(Index)), .count = ARCS};
    for (size_t i = 0; i < ARCS; i++)
        row.targets[i] = (Index)((i + 1) * STRIDE % DISTINCT);
    assert_int_equal(order_giant_row(row, MOST_LEADING), DISTINCT);
    for (size_t i = 0; i < MOST_LEADING; i++)
        assert_int_equal(row.targets[i], i);
    free(row.targets);
}

static Graph *build_on_rank_0(Grid *grid, Tuple *tuples, size_t count) {
    TupleList list = {.total = (int64_t)count, .tuples = tuples};
    list.count = grid->all.rank == 0 ? count : 0;
    return graph_build(grid, &list, NULL);
}

static void self_loops_alone_connect_nothing(void **state) {
    (void)state;
    Grid *grid = grid_create(MPI_COMM_WORLD, 1);
    Tuple loops[] = {tuple_make(3, 3), tuple_make(0, 0)};
    for (size_t count = 0; count <= COUNT_OF(loops); count += 2) {
        Graph *graph = build_on_rank_0(grid, loops, count);
        assert_int_equal(graph_partition(graph)->count, 2 * count);
        assert_int_equal(graph->connected_vertices, 0);
        assert_false(graph_owns_connected(graph, 3) || graph_owns_connected(graph, -1));
        graph_destroy(graph);
    }
    grid_destroy(grid);
}

static void labels_too_far_apart_are_left_to_the_wide_engine(void **state) {
    (void)state;
    Grid *grid = grid_create(MPI_COMM_WORLD, 1);
    Tuple remote_apart = tuple_make(0, (int64_t)1 << 42);
    assert_null(build_on_rank_0(grid, &remote_apart, 1));
    grid_destroy(grid);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_edge_is_stored_once_from_each_end),
        cmocka_unit_test(rows_remote_longer_than_their_guesses_are_whole),
        cmocka_unit_test(giant_rows_are_whole),
        cmocka_unit_test(a_giant_row_has_its_lowest_columns_in_front),
        cmocka_unit_test(self_loops_alone_connect_nothing),
        cmocka_unit_test(labels_too_far_apart_are_left_to_the_wide_engine),
    };
    return run_mpi_tests(tests);
}
