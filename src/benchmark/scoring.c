#include "benchmark/scoring.h"

#include "benchmark/afterwards.h"
#include "benchmark/diagnosis.h"
#include "harness/vertex_names.h"
#include "machine/memory_budget.h"
#include "results/old_report.h"
#include "sweep/tune.h"

#include <stdlib.h>

// The most level sizes that a kernel's searches put in the record: 64 searches of a long path would
// otherwise fill gigabytes.
enum { MOST_LEVEL_SIZES = 1 << 21 };

static void note_peak_memory(const Scoring *scoring) {
    uint64_t peak = group_total(&scoring->session->workload->job->world, (uint64_t)memory_peak());
    recorder_update(scoring->recorder, scoring->record,
                    json_pack("{s:I}", "peak_rss_bytes", (json_int_t)peak));
}

static bool dump_result(const Session *session, int64_t root, Problem *problem) {
    const char *directory = session->workload->job->settings->dump;
    const char *name = kernel_names[session->id];
    if (!directory)
        return true;
    char *stem = workload_dump_stem(session->workload, name, root);
    bool good = session->kernel->dump(session, stem, problem);
    free(stem);
    return good;
}

static bool score_one(const Scoring *scoring, size_t index, int64_t root, Problem *problem) {
    Session *session = scoring->session;
    int validation = session->workload->job->settings->validation;
    bool validate = validation == VALIDATE_ALL || (validation == VALIDATE_FIRST && index == 0);
    json_t *facts = session_search(session, root, validate, problem);
    if (!facts)
        return false;
    if (root < 0) {
        put_flag(facts, "complete", true);
        recorder_update(scoring->recorder, scoring->section, facts);
    } else {
        recorder_append(scoring->recorder, json_at(scoring->section, "searches"), facts);
    }
    note_peak_memory(scoring);
    recorder_save_progress(scoring->recorder, root < 0);
    return dump_result(session, root, problem);
}

// One untimed search, as in the reference; the specification is silent. Its key is not scored.
static void warm_up(const Scoring *scoring) {
    Keys spare = keys_unscored(scoring->session->workload, scoring->keys, 1);
    if (spare.count > 0)
        session_time(scoring->session, spare.roots[0]);
    free(spare.roots);
}

static void diagnose_searches(const Scoring *scoring, const Costs *costs) {
    const Workload *workload = scoring->session->workload;
    const Job *job = workload->job;
    RankTable table = costs_gather(job, costs);
    json_t *diagnosis =
        job->world.rank == 0 ? diagnosis_of(&table, workload, costs) : json_object();
    free(table.rows);
    bool explained = json_array_size(json_at(diagnosis, "warnings")) > 0 || job->machine->crowded;
    if (!group_any(&job->world, explained))
        explain_slow_searches(scoring, diagnosis);
    recorder_update(scoring->recorder, scoring->section,
                    json_pack("{s:o}", "diagnosis", diagnosis));
}

static bool score_searches(const Scoring *scoring, Problem *problem) {
    Session *session = scoring->session;
    const Keys *keys = scoring->keys;
    Progress *progress = session->workload->job->progress;
    note_peak_memory(scoring);
    if (flag_at(scoring->section, "complete"))
        return true;
    if (!kernel_takes_keys(session->id))
        return score_one(scoring, 0, -1, problem);

    if (session->workload->job->world.rank == 0)
        session->most_levels = MOST_LEVEL_SIZES / keys->count;
    warm_up(scoring);
    bool good = true;
    Costs costs = {.usage = usage_create(), .throughout = usage_create()};
    session->costs = &costs;
    usage_begin(&costs.throughout);
    progress_begin(progress, session->id == KERNEL_BFS ? "bfs searches" : "sssp searches");
    size_t kept = json_array_size(json_at(scoring->section, "searches"));
    for (size_t i = kept; good && i < keys->count; i++) {
        good = score_one(scoring, i, keys->roots[i], problem);
        progress_update(progress, (double)(i + 1 - kept) / (double)(keys->count - kept));
    }
    progress_end(progress);
    usage_end(&costs.throughout);
    session->costs = NULL;
    const Job *job = session->workload->job;
    if (job_speaks(job) && job->settings->output_style == STYLE_OLD_MPI)
        old_report_print_searches(json_at(scoring->section, "searches"), stderr);
    if (good) {
        recorder_update(scoring->recorder, scoring->section, json_pack("{s:b}", "complete", true));
        recorder_save_progress(scoring->recorder, true);
    }
    if (good && costs.runs > 0)
        diagnose_searches(scoring, &costs);
    usage_destroy(&costs.usage);
    usage_destroy(&costs.throughout);
    return good;
}

static bool begin_section(Scoring *scoring, Problem *problem) {
    Session *session = scoring->session;
    bool keyed = kernel_takes_keys(session->id);
    scoring->section = json_pack("{s:b}", "complete", false);
    bool good = !session->workload->job->settings->tune || !keyed ||
                tune_session(session, scoring->keys, scoring->section, problem);
    session->kernel->describe(session, scoring->section);
    if (keyed)
        put_array(scoring->section, "searches");
    if (good)
        recorder_update(scoring->recorder, scoring->record,
                        json_pack("{s:O}", kernel_names[session->id], scoring->section));
    json_decref(scoring->section);
    return good;
}

// Resumes with the parameters in the earlier record, since they may have been tuned.
static void resume_section(const Scoring *scoring) {
    Session *session = scoring->session;
    const json_t *section = scoring->section;
    if (session->kernel->restore)
        session->kernel->restore(session, section);
    if (kernel_takes_keys(session->id))
        job_note(session->workload->job, "resume", "%zu of %zu %s searches are done",
                 json_array_size(json_at(section, "searches")), scoring->keys->count,
                 kernel_names[session->id]);
}

bool score_kernel(const Run *run, KernelId id, Problem *problem) {
    const Settings *settings = run->workload.job->settings;
    Session session = session_open(&run->workload, id);
    Scoring scoring = {&session, &run->keys, run->recorder, run->record,
                       json_at(run->record, kernel_names[id])};
    if (scoring.section)
        resume_section(&scoring);
    bool good =
        (scoring.section || begin_section(&scoring, problem)) && score_searches(&scoring, problem);
    if (good && settings->trace && kernel_takes_keys(id))
        trace_searches(&scoring);
    if (good && settings->energy_loop > 0 && kernel_takes_keys(id) &&
        !json_at(scoring.section, "energy_loop"))
        energy_loop(&scoring, settings->energy_loop);
    session_close(&session);
    if (!good)
        recorder_give_up(run->recorder, problem);
    return good;
}
