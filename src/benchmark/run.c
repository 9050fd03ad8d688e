// The benchmark: take_steps follows the six steps of the Graph500 specification.
#include "benchmark/run.h"

#include "benchmark/resume.h"
#include "benchmark/scoring.h"
#include "harness/description.h"
#include "harness/setup.h"
#include "results/report.h"

#include <stdlib.h>

static bool choose_keys(Run *run, Problem *problem) {
    const Settings *settings = run->workload.job->settings;
    return !(settings->kernels & kernels_with(TAKES_KEYS)) ||
           keys_scored(&run->workload, &run->keys, problem);
}

// Starts a new record, or resumes the earlier one if it matches this job.
static bool begin_record(Run *run, const char *began, Problem *problem) {
    const Settings *settings = run->workload.job->settings;
    json_t *earlier = recorder_earlier(run->recorder);
    json_t *fresh = describe_job(&run->workload, RECORD_FORMAT, began);
    json_t *about_keys = put_object(fresh, "keys");
    put_flag(about_keys, "sampled", settings->roots.count == 0);
    put_integer(about_keys, "count", (int64_t)run->keys.count);
    bool fits = !earlier || resume_record(&run->workload, &run->keys, fresh, earlier,
                                          settings->record, problem);
    if (fits) {
        run->record = json_incref(earlier ? earlier : fresh);
        recorder_start(run->recorder, run->record);
    }
    json_decref(fresh);
    return fits;
}

static void publish(const Job *job, const json_t *record) {
    if (job->world.rank == 0) {
        report_print(record, (OutputStyle)job->settings->output_style, stdout);
        fflush(stdout);
    }
    if (job_speaks(job))
        summary_print(record, stderr);
}

static void note_tuple_reads(const Run *run) {
    const TupleList *tuples = &run->workload.tuples;
    uint64_t bytes = group_total(&run->workload.job->world, tuple_list_bytes_read(tuples));
    recorder_update(run->recorder, run->record,
                    json_pack("{s:{s:s, s:I}}", "tuple_list", "validated_from",
                              tuples->regenerates ? "generator" : "list", "bytes_read",
                              (json_int_t)bytes));
}

// The report comes first, so that a record that cannot be saved does not take the score with it.
static bool conclude(const Run *run, Problem *problem) {
    const Job *job = run->workload.job;
    note_tuple_reads(run);
    recorder_conclude(run->recorder);
    publish(job, run->record);
    if (!recorder_finish(run->recorder, problem))
        return false;
    if (recorder_path(run->recorder))
        job_note(job, "record", "%s", recorder_path(run->recorder));
    return true;
}

static bool take_steps(Run *run, const Job *job, const char *began, Problem *problem) {
    // 1. Generate the edge list.
    if (!workload_load(&run->workload, job, problem))
        return false;
    // 2. Construct a graph from it: kernel 1.
    if (!workload_build(&run->workload, problem))
        return false;
    // 3. Sample the search keys.
    if (!choose_keys(run, problem) || !begin_record(run, began, problem))
        return false;
    // 4 and 5. From each key, search and validate: kernel 2, then kernel 3.
    for (int id = 0; id < KERNEL_COUNT; id++)
        if (settings_has_kernel(job->settings, (KernelId)id) &&
            !score_kernel(run, (KernelId)id, problem))
            return false;
    // 6. Compute and print the figures.
    return conclude(run, problem);
}

bool run_benchmark(const Job *job, Recorder *recorder, const char *began, Problem *problem) {
    const json_t *earlier = recorder_earlier(recorder);
    if (earlier && !resume_check_settings(job, earlier, job->settings->record, problem))
        return false;
    if (flag_at(earlier, "complete")) {
        job_note(job, "resume", "%s is complete, so nothing is run", job->settings->record);
        publish(job, earlier);
        return true;
    }
    Run run = {.recorder = recorder};
    bool good = take_steps(&run, job, began, problem);
    free(run.keys.roots);
    workload_destroy(&run.workload);
    return good;
}
