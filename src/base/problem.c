#include "base/problem.h"

#include <mpi.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

bool problem_set(Problem *problem, Status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    problem->status = status;
    vsnprintf(problem->message, sizeof problem->message, format, arguments);
    va_end(arguments);
    return false;
}

static bool may_abort_through_mpi(void) {
    int started = 0;
    int ended = 0;
    int main_thread = 0;
    int ranks = 1;
    MPI_Initialized(&started);
    MPI_Finalized(&ended);
    if (started && !ended)
        MPI_Is_thread_main(&main_thread);
    if (main_thread)
        MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    return ranks > 1;
}

void fail_alone(Status status, const char *format, ...) {
    Problem problem;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem.message, sizeof problem.message, format, arguments);
    va_end(arguments);
#pragma omp critical(fail_alone) // never left, so that one thread speaks
    {
        fprintf(stderr, "tepsmark: %s\n", problem.message);
        if (may_abort_through_mpi())
            MPI_Abort(MPI_COMM_WORLD, (int)status);
        _Exit((int)status);
    }
    abort();
}
