#include "harness/timing.h"

#include "io/document.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <time.h>

// The clocks may differ by this much, which is far more than NTP's corrections cause.
static const double allowed_drift = 0.01, allowed_seconds = 1e-5;

#if defined(MODEL)
static const JobTiming of_build = {"modelled", "this build acts out another job"};
#elif defined(SMPI_H)
static const JobTiming of_build = {"modelled", "this build runs in SimGrid's simulator"};
#elif defined(SHRINKABLE) || defined(__SANITIZE_ADDRESS__)
static const JobTiming of_build = {"test build",
                                   "it has sanitizers, or thresholds that can shrink"};
#elif defined(EMULATE_AVX512)
static const JobTiming of_build = {"test build", "it emulates AVX-512"};
#else
static const JobTiming of_build = {"real", ""};
#endif

static double monotonic_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

Clocks clocks_read(void) {
    Clocks clocks = {.before = monotonic_seconds()};
    clocks.mpi = MPI_Wtime();
    clocks.after = monotonic_seconds();
    return clocks;
}

static void compare_clocks(JobTiming *timing, const Group *world, Clocks began, const char *kind) {
    Clocks ended = clocks_read();
    double counted = ended.mpi - began.mpi;
    double least = ended.before - began.after;
    double most = ended.after - began.before;
    double slack = allowed_drift * most + allowed_seconds + fmin(2 * MPI_Wtick(), 0.02);
    Problem fault = {0};
    if (!(counted >= least - slack && counted <= most + slack)) {
        char host[MPI_MAX_PROCESSOR_NAME] = "";
        MPI_Get_processor_name(host, &(int){0});
        problem_set(&fault, STATUS_INVALID,
                    "on rank %d (%.64s), MPI_Wtime counted %.3g s where the system's monotonic "
                    "clock counted %.3g s",
                    world->rank, host, counted, least);
    }
    if (share_problem(world, &fault))
        return;
    snprintf(timing->because, sizeof timing->because, "%.255s", fault.message);
    timing->kind = kind;
}

JobTiming timing_at_start(const Group *world) {
    JobTiming timing = of_build;
    if (*timing.because)
        return timing;
    double seconds = fmin(0.002 + 4 * MPI_Wtick(), 0.05);
    struct timespec sleep = {.tv_nsec = (long)(seconds * 1e9)};
    Clocks began = clocks_read();
    while (nanosleep(&sleep, &sleep) != 0 && errno == EINTR)
        continue;
    compare_clocks(&timing, world, began, "modelled");
    return timing;
}

void timing_check_phase(JobTiming *timing, const Group *world, Clocks began) {
    if (timing && !*timing->because)
        compare_clocks(timing, world, began, "faulty clock");
}

void timing_describe(const JobTiming *timing, json_t *document) {
    put_text(document, "timing", timing->kind);
    if (*timing->because)
        put_text(document, "timing_because", timing->because);
}
