#include "sweep/folder.h"

#include "base/numbers.h"
#include "comm/group.h"
#include "io/atomic_file.h"
#include "io/directory.h"
#include "sweep/outcome.h"

#include <stdlib.h>
#include <string.h>

static const char *const file_names[] = {"sweep.json", "sweep.csv", "best.ini"};

static char *numbered_path(const Job *job, int number) {
    return text_format(number == 1 ? "results/sweep-%s" : "results/sweep-%s-%d",
                       job_graph_name(job).text, number);
}

static bool holds(const char *folder, const char *name) {
    char *path = text_format("%s/%s", folder, name);
    bool exists = path_exists(path);
    free(path);
    return exists;
}

// The first numbered folder that holds no sweep; with --resume, the one before it.
static char *default_path(const Job *job) {
    int number = 0;
    for (bool taken = true; taken;) {
        char *path = numbered_path(job, ++number);
        taken = holds(path, file_names[0]);
        free(path);
    }
    return numbered_path(job, number - (job->settings->resume && number > 1));
}

static bool prepare(SweepFolder *folder, Problem *problem) {
    const Job *job = folder->job;
    const char *asked = job->settings->sweep_output;
    folder->path = asked ? text_format("%s", asked) : default_path(job);
    bool resuming = job->settings->resume && holds(folder->path, file_names[0]);
    for (size_t i = 0; !resuming && i < COUNT_OF(file_names); i++)
        if (holds(folder->path, file_names[i]))
            return problem_set(problem, STATUS_USAGE,
                               "%s/%s exists already; give %sanother --output", folder->path,
                               file_names[i], i == 0 ? "--resume to go on, or " : "");
    if (job->settings->resume && !resuming)
        job_note(job, "resume", "%s holds no sweep yet, so this one starts afresh", folder->path);
    char *file = text_format("%s/%s", folder->path, file_names[0]);
    if (make_directories(folder->path, problem) &&
        atomic_file_probe(file, REPLACE_EXISTING, problem) && resuming)
        folder->earlier = document_load(file, SWEEP_FORMAT, problem);
    free(file);
    return problem->status == STATUS_OK;
}

bool sweep_folder_open(SweepFolder *folder, const Job *job, Problem *problem) {
    *folder = (SweepFolder){.job = job};
    if (job->world.rank == 0)
        prepare(folder, problem);
    folder->earlier = job_share_document(job, folder->earlier);
    return share_problem(&job->world, problem);
}

void sweep_folder_close(SweepFolder *folder) {
    free(folder->path);
    json_decref(folder->earlier);
}

bool sweep_folder_check_earlier(const SweepFolder *folder, const json_t *sweep, Problem *problem) {
    static const char *const must_match[][2] = {
        {"graph.fingerprint", "graph"},
        {"keys", "set of keys"},
        {"ranks", "number of ranks"},
        {"threads", "number of threads"},
        {"grid", "grid"},
        {"provenance.instruction_set", "instruction set"},
        {"provenance.cpu", "processor"},
        {"provenance.commit", "build of tepsmark"},
        {"provenance.sources", "build of tepsmark"},
        {"provenance.cores", "number of cores"},
        {"timing", "clock"},
    };
    bool judges = folder->earlier && folder->job->world.rank == 0;
    for (size_t i = 0; judges && i < COUNT_OF(must_match); i++) {
        if (!json_equal(json_at(sweep, must_match[i][0]),
                        json_at(folder->earlier, must_match[i][0])))
            judges = problem_set(problem, STATUS_USAGE,
                                 "cannot resume %s: it was measured with another %s; give another "
                                 "--output to start afresh",
                                 folder->path, must_match[i][1]);
    }
    return share_problem(&folder->job->world, problem);
}

// Frees `text`.
static bool write_file(const SweepFolder *folder, const char *name, char *text, Problem *problem) {
    char *path = text_format("%s/%s", folder->path, name);
    bool good = atomic_file_write(path, REPLACE_EXISTING, text, strlen(text), problem);
    free(path);
    free(text);
    return good;
}

bool sweep_folder_save(const SweepFolder *folder, const json_t *sweep, Problem *problem) {
    const Job *job = folder->job;
    if (job->world.rank == 0 && write_file(folder, file_names[0], document_text(sweep), problem) &&
        flag_at(sweep, "complete") && write_file(folder, file_names[1], sweep_csv(sweep), problem))
        write_file(folder, file_names[2], sweep_best_config(sweep, job->settings), problem);
    return share_problem(&job->world, problem);
}
