// Step 2 of the benchmark: runs and times kernel 1. Then, untimed, prepares the tuples for
// validation.
#include "harness/setup.h"

#include "harness/validation_input.h"

// Kernel 1 may not be told the number of vertices. So the 32-bit engine always starts, and gives
// way to the 64-bit one if the tuples show that the graph is too large for it.
static void build_graph(Workload *workload) {
    for (workload->engine = &narrow_engine;; workload->engine = &wide_engine) {
        workload->graph =
            workload->engine->build(workload->grid, &workload->tuples, workload->job->progress);
        if (workload->graph)
            break;
    }
    workload->partition = workload->engine->partition(workload->graph);
}

bool workload_build(Workload *workload, Problem *problem) {
    const Job *job = workload->job;
    Clocks began = clocks_read();
    double started = clock_start(&job->world);
    build_graph(workload);
    workload->construction_time = clock_stop(&job->world, started);
    timing_check_phase(job->timing, &job->world, began);
    job_note(job, "kernel 1", "%s", phrase_seconds(workload->construction_time).text);
    workload->fingerprint = tuple_list_fingerprint(&workload->tuples, &job->world);
    return workload_prepare_validation(workload, problem);
}
