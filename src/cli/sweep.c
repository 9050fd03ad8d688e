// tepsmark sweep: a grid of thresholds on one graph.
#include "cli/commands.h"

#include "base/stop_signals.h"
#include "comm/group.h"
#include "harness/description.h"
#include "harness/setup.h"
#include "results/report.h"
#include "sweep/folder.h"
#include "sweep/outcome.h"
#include "sweep/verdict.h"

#include <stdlib.h>

static const double seconds_between_saves = 1;

typedef struct {
    const SweepFolder *folder;
    json_t *document;
    double last_saved;
} Sweep;

static bool check_settings(const Settings *settings, Problem *problem) {
    bool bfs = settings_has_kernel(settings, KERNEL_BFS);
    bool sssp = settings_has_kernel(settings, KERNEL_SSSP);
    if (!bfs && !sssp)
        return problem_set(problem, STATUS_USAGE, "only bfs and sssp have anything to sweep");
    if (!bfs && (settings->alphas.count > 0 || settings->betas.count > 0))
        return problem_set(problem, STATUS_USAGE,
                           "alpha and beta are swept for bfs: add it to kernels");
    if (!sssp && settings->deltas.count > 0)
        return problem_set(problem, STATUS_USAGE, "delta is swept for sssp: add it to kernels");
    if (bfs && settings->direction != DIRECTION_AUTO)
        return problem_set(problem, STATUS_USAGE,
                           "alpha and beta have no effect with direction = %s, so there is nothing "
                           "to sweep",
                           direction_names[settings->direction]);
    return require_graph(&sweep_command, settings, problem);
}

static void note_study(const Sweep *sweep, const Study *study) {
    json_object_set_new(sweep->document, kernel_names[study->session->id], study_to_json(study));
}

static bool save_now_and_then(void *context, const Study *study, Problem *problem) {
    Sweep *sweep = context;
    double waited = group_largest(&sweep->folder->job->world, MPI_Wtime() - sweep->last_saved);
    if (waited < seconds_between_saves)
        return true;
    note_study(sweep, study);
    bool good = sweep_folder_save(sweep->folder, sweep->document, problem);
    sweep->last_saved = MPI_Wtime();
    return good;
}

static bool sweep_kernel(Sweep *sweep, const Workload *workload, const Keys *keys, KernelId id,
                         Problem *problem) {
    const Job *job = workload->job;
    const Settings *settings = job->settings;
    Session session = session_open(workload, id);
    Axes axes = {settings->alphas, settings->betas, settings->deltas};
    Study study = study_create(&session, keys, &axes, (size_t)settings->repeats);
    size_t restored = study_restore(&study, json_at(sweep->folder->earlier, kernel_names[id]));
    job_note(job, kernel_names[id], "%zu points x %zu keys make %zu distinct searches",
             study.point_count - 1, keys->count, study.trial_count);
    if (sweep->folder->earlier)
        job_note(job, "resume", "%zu of %zu timings are done", restored,
                 study.trial_count * study.repeats);
    bool good = study_measure(&study, true, save_now_and_then, sweep, problem);
    note_study(sweep, &study);
    study_destroy(&study);
    session_close(&session);
    return good;
}

static bool sweep_kernels(Sweep *sweep, const Workload *workload, const Keys *keys,
                          Problem *problem) {
    const Job *job = workload->job;
    json_t *document = sweep->document;
    json_object_set_new(document, "keys", keys_to_json(workload, keys));
    put_integer(document, "repeats", job->settings->repeats);
    bool good = sweep_folder_check_earlier(sweep->folder, document, problem);
    for (int id = KERNEL_BFS; id <= KERNEL_SSSP; id++) // saving one kernel must not lose the other
        if (settings_has_kernel(job->settings, (KernelId)id))
            json_object_set(document, kernel_names[id],
                            json_at(sweep->folder->earlier, kernel_names[id]));
    good = good && sweep_folder_save(sweep->folder, document, problem);
    sweep->last_saved = MPI_Wtime();
    for (int id = KERNEL_BFS; good && id <= KERNEL_SSSP; id++)
        if (settings_has_kernel(job->settings, (KernelId)id))
            good = sweep_kernel(sweep, workload, keys, (KernelId)id, problem);
    put_flag(document, "complete", true);
    timing_describe(job->timing, document);
    put_text(json_at(document, "provenance"), "ended", phrase_utc_now().text);
    if (!good || !sweep_folder_save(sweep->folder, document, problem))
        return false;
    if (job->world.rank == 0) {
        sweep_print(document, stdout);
        report_print_timing(document, stdout);
        fflush(stdout);
        job_note(job, "wrote", "sweep.json, sweep.csv and best.ini in %s", sweep->folder->path);
    }
    return true;
}

static bool sweep_graph(const SweepFolder *folder, const Workload *workload, const char *began,
                        Problem *problem) {
    const Settings *settings = workload->job->settings;
    Keys scored = {0};
    Keys keys = {0};
    bool good = keys_scored(workload, &scored, problem);
    if (good)
        keys = keys_unscored(workload, &scored, (size_t)settings->sweep_keys);
    if (good && keys.count == 0)
        good = problem_set(problem, STATUS_USAGE,
                           "the graph is too small to sweep: every vertex with an edge is among "
                           "the scored keys, which a sweep may not use");
    if (good) {
        Sweep sweep = {folder, describe_job(workload, SWEEP_FORMAT, began), 0};
        good = sweep_kernels(&sweep, workload, &keys, problem);
        json_decref(sweep.document);
    }
    free(scored.roots);
    free(keys.roots);
    return good;
}

static void tell_how_to_go_on(void *context, const char *signal_name) {
    fprintf(stderr,
            "tepsmark: stopped by %s; to go on, start the sweep again with --resume --output %s\n",
            signal_name, ((const SweepFolder *)context)->path);
}

static bool sweep(const Job *job, Problem *problem) {
    Phrase began = phrase_utc_now();
    if (!check_settings(job->settings, problem))
        return false;
    SweepFolder folder;
    Workload workload = {0};
    StopHandler advice = {.run = tell_how_to_go_on, .context = &folder};
    bool good = sweep_folder_open(&folder, job, problem);
    if (good && job->world.rank == 0)
        stop_signals_add(&advice);
    good = good && workload_load(&workload, job, problem) && workload_build(&workload, problem) &&
           sweep_graph(&folder, &workload, began.text, problem);
    stop_signals_remove(&advice);
    workload_destroy(&workload);
    sweep_folder_close(&folder);
    return good;
}

const CommandEntry sweep_command = {
    sweep,
    true,
    "SCALE [EDGEFACTOR]",
    "find the best alpha, beta or delta on one graph",
    "  tepsmark sweep 20                                   a grid around the defaults\n"
    "  tepsmark sweep 20 --alpha 4:64:x2 --beta 24,100,500\n"
    "  tepsmark sweep 20 --delta 0.001:0.1:x3              shortest paths\n"
    "  tepsmark sweep --config sweep.ini --resume          go on after a kill\n",
};
