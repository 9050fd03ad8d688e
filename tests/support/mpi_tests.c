#include "tests/support/mpi_tests.h"

#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

int run_mpi_test_array(const char *name, const struct CMUnitTest *tests, size_t count) {
    int provided = 0;
    int rank = 0;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    setenv("CMOCKA_TEST_ABORT", "1", 1);
    setvbuf(stdout, NULL, _IONBF, 0);
    int failed = 0;
    if (rank == 0) {
        failed = _cmocka_run_group_tests(name, tests, count, NULL, NULL);
    } else {
        for (size_t i = 0; i < count; i++) {
            void *state = tests[i].initial_state;
            tests[i].test_func(&state);
        }
    }
    MPI_Finalize();
    return failed;
}
