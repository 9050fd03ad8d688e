#include "tests/support/test_grids.h"

#include "tests/support/mpi_tests.h"

void on_both_grids(const TestGraph *tuples, bool weighted, GraphCheck *check) {
    int ranks = group_of(MPI_COMM_WORLD).size;
    TupleList share = test_graph_share(tuples, MPI_COMM_WORLD, weighted);
    for (int columns = 1; columns <= (ranks > 2 ? 2 : 1); columns++) {
        Grid *grid = grid_create(MPI_COMM_WORLD, columns);
        Graph *graph = graph_build(grid, &share, NULL);
        assert_non_null(graph);
        check(tuples, graph);
        graph_destroy(graph);
        grid_destroy(grid);
    }
}

void on_every_graph_and_grid(bool weighted, GraphCheck *check) {
    for (size_t i = 0; i < test_graph_count(); i++) {
        TestGraph tuples = test_graph(i);
        on_both_grids(&tuples, weighted, check);
        test_graph_destroy(&tuples);
    }
}
