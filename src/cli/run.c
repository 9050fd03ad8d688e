// tepsmark run: the benchmark.
#include "cli/commands.h"

#include "base/atomic_file.h"
#include "base/directory.h"
#include "comm/share.h"
#include "results/report.h"
#include "run/description.h"
#include "run/scoring.h"
#include "settings/options.h"
#include "sweep/tune.h"

#include <stdlib.h>

static bool searches_from_keys(const Settings *settings) {
    return settings_has_kernel(settings, KERNEL_BFS) || settings_has_kernel(settings, KERNEL_SSSP);
}

static void warn_of_idle_options(const Job *job) {
    static const struct {
        const char *option;
        unsigned kernels;
        const char *needs;
    } uses[] = {
        {"trace", 1 << KERNEL_BFS, "bfs"},
        {"delta", 1 << KERNEL_SSSP, "sssp"},
        {"cc-algorithm", 1 << KERNEL_CC, "cc"},
        {"tune", 1 << KERNEL_BFS | 1 << KERNEL_SSSP, "bfs or sssp"},
        {"energy-loop", 1 << KERNEL_BFS | 1 << KERNEL_SSSP, "bfs or sssp"},
    };
    for (size_t i = 0; i < COUNT_OF(uses); i++)
        if (option_source(job->settings, uses[i].option) == FROM_COMMAND_LINE &&
            !(job->settings->kernels & uses[i].kernels))
            job_warn(job, "--%s has no effect unless --kernels includes %s", uses[i].option,
                     uses[i].needs);
}

static bool prepare_dump(const Job *job, Problem *problem) {
    const char *directory = job->settings->dump;
    if (directory && job->world.rank == 0 && make_directories(directory, problem)) {
        char *path = text_format("%s/bfs.parents", directory);
        atomic_file_probe(path, REPLACE_EXISTING, problem);
        free(path);
    }
    return share_problem(&job->world, problem);
}

static bool run_kernel(Scoring scoring, const Workload *workload, KernelId id, Problem *problem) {
    const Settings *settings = workload->job->settings;
    bool keyed = kernel_takes_keys(id);
    Session session = session_open(workload, id);
    scoring.session = &session;
    scoring.section = json_object();
    bool good =
        !settings->tune || !keyed || tune_session(&session, scoring.keys, scoring.section, problem);
    session.kernel->describe(&session, scoring.section);
    if (keyed)
        put_array(scoring.section, "searches");
    recorder_update(scoring.recorder, scoring.record,
                    json_pack("{s:o}", kernel_names[id], scoring.section));
    good = good && score_kernel(&scoring, problem);
    if (good && settings->trace && id == KERNEL_BFS)
        trace_searches(&scoring);
    if (good && settings->energy_loop > 0 && keyed)
        energy_loop(&scoring, settings->energy_loop);
    session_close(&session);
    return good;
}

static void publish(const Job *job, const json_t *record, const char *path) {
    if (job->world.rank == 0) {
        report_print(record, (OutputStyle)job->settings->output_style, stdout);
        fflush(stdout);
    }
    if (job_speaks(job))
        summary_print(record, stderr);
    if (path)
        job_note(job, "record", "%s", path);
}

static bool run_kernels(const Workload *workload, Recorder *recorder, const char *began,
                        Problem *problem) {
    const Settings *settings = workload->job->settings;
    Keys keys = {0};
    bool good = !searches_from_keys(settings) || keys_scored(workload, &keys, problem);
    if (good) {
        json_t *record = describe_job(workload, RECORD_FORMAT, began);
        json_t *about_keys = put_object(record, "keys");
        put_flag(about_keys, "sampled", settings->roots.count == 0);
        put_integer(about_keys, "count", (int64_t)keys.count);
        recorder_start(recorder, record);
        Scoring scoring = {.keys = &keys, .recorder = recorder, .record = record};
        for (int id = 0; good && id < KERNEL_COUNT; id++)
            if (settings_has_kernel(settings, (KernelId)id))
                good = run_kernel(scoring, workload, (KernelId)id, problem);
        good = good && recorder_finish(recorder, problem);
        if (good)
            publish(workload->job, record, recorder_path(recorder));
    }
    free(keys.roots);
    return good;
}

static bool run(const Job *job, Problem *problem) {
    Phrase began = phrase_utc_now();
    if (!require_graph(job->settings, problem) || !prepare_dump(job, problem))
        return false;
    Recorder *recorder = recorder_create(job, problem);
    if (!recorder)
        return false;
    warn_of_idle_options(job);
    Workload workload;
    bool good = workload_load(&workload, job, problem) && workload_build(&workload, problem) &&
                run_kernels(&workload, recorder, began.text, problem);
    workload_destroy(&workload);
    recorder_destroy(recorder);
    return good;
}

const CommandEntry run_command = {
    run,
    true,
    "SCALE [EDGEFACTOR]",
    "run the benchmark, and print the Graph500 report",
    "  tepsmark 20                                  one rank, a thread on every core\n"
    "  mpirun -np 4 --map-by slot:PE=8 tepsmark 26  four ranks of eight threads\n"
    "  tepsmark 22 --kernels bfs,sssp --tune        both rankings, with tuned thresholds\n"
    "  tepsmark 20 --keys 1 --trace                 the levels of one search\n"
    "  tepsmark run --config toy.ini                the settings from a file\n"
    "  tepsmark run --input roads.mtx --roots 1     a graph of your own\n",
};
