#include "benchmark/recorder.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "base/phrase.h"
#include "base/stop_signals.h"
#include "comm/group.h"
#include "io/atomic_file.h"
#include "io/directory.h"
#include "settings/options.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const double seconds_between_saves = 2;

struct Recorder {
    const Job *job;
    bool saves;
    const char *directory; // for a file of our own naming; NULL if the user named the file
    char *path;            // where the record is saved
    bool replaces;         // the named file holds the record that is resumed
    char *progress_path;
    bool progress_failed;
    double progress_saved_at;
    json_t *earlier, *record;
    bool concluded;
    pthread_mutex_t lock;
    StopHandler on_stop;
};

// scale26-8x16-20300131T235959Z.json, and with a number added where that is taken.
static char *fresh_path(const Job *job, const char *directory) {
    char time[sizeof(Phrase)] = "";
    Phrase now = phrase_utc_now();
    for (size_t from = 0, to = 0; now.text[from] != '.'; from++)
        if (!strchr("-:", now.text[from]))
            time[to++] = now.text[from];
    char *stem = text_format(
        "%s%s%s-%dx%d-%sZ", directory, directory[strlen(directory) - 1] == '/' ? "" : "/",
        job_graph_name(job).text, job->world.size, job->machine->threads, time);
    char *path = text_format("%s.json", stem);
    for (int number = 2; path_exists(path); number++) {
        free(path);
        path = text_format("%s-%d.json", stem, number);
    }
    free(stem);
    return path;
}

static char *wanted_path(const Recorder *recorder, const char *directory) {
    return directory ? fresh_path(recorder->job, directory)
                     : text_format("%s", recorder->job->settings->record);
}

static Overwrite overwrite_in(const Recorder *recorder, const char *directory) {
    return !directory && recorder->replaces ? REPLACE_EXISTING : KEEP_EXISTING;
}

static bool is_final(const json_t *record) {
    return flag_at(record, "complete") || json_at(record, "failed_validation");
}

// Loads the record to resume. A progress file is removed once its record is saved, so where both
// exist the progress file is the newer.
static bool find_earlier(Recorder *recorder, const char *path, Problem *problem) {
    const Job *job = recorder->job;
    bool killed = path_exists(recorder->progress_path);
    if (killed && !job->settings->resume)
        job_warn(job, "%s has searches of a killed run, which --resume would keep",
                 recorder->progress_path);
    recorder->replaces = job->settings->resume && path_exists(path);
    if (recorder->replaces)
        recorder->earlier = record_load(path, problem);
    if (recorder->replaces && (!recorder->earlier || is_final(recorder->earlier)))
        return recorder->earlier != NULL;
    if (killed && job->settings->resume) {
        json_decref(recorder->earlier);
        recorder->earlier = record_load(recorder->progress_path, problem);
    }
    return problem->status == STATUS_OK;
}

static void prepare(Recorder *recorder, Problem *problem) {
    Problem why = {0};
    char *path = wanted_path(recorder, recorder->directory);
    recorder->progress_path = recorder->directory
                                  ? text_format("%s.%ld.progress", path, (long)getpid())
                                  : text_format("%s.progress", path);
    if (find_earlier(recorder, path, problem) && !is_final(recorder->earlier) &&
        ((recorder->directory && !make_directories(recorder->directory, &why)) ||
         !atomic_file_probe(path, overwrite_in(recorder, recorder->directory), &why)))
        problem_set(problem, why.status, "%s; give --record another place, or none%s", why.message,
                    path_exists(path) && !is_directory(path) ? ", or add --resume" : "");
    free(path);
}

// Another job may take a fresh name between the look and the save.
static bool save_in(Recorder *recorder, const char *text, const char *directory, Problem *problem) {
    for (bool taken = true; taken;) {
        char *path = wanted_path(recorder, directory);
        *problem = (Problem){0};
        if (atomic_file_write(path, overwrite_in(recorder, directory), text, strlen(text),
                              problem)) {
            recorder->path = path;
            return true;
        }
        taken = directory && path_exists(path);
        free(path);
    }
    return false;
}

// The destination was writable when the run began. If it no longer is, the record is saved
// elsewhere rather than lost. Temporary directories come last, since clusters purge them.
static bool save(Recorder *recorder, const json_t *record, Problem *problem) {
    const char *const spares[] = {".", getenv("HOME"), getenv("TMPDIR"), "/tmp"};
    char *text = document_text(record);
    Problem first = {0};
    bool saved = save_in(recorder, text, recorder->directory, &first);
    for (size_t i = 0; !recorder->path && i < COUNT_OF(spares); i++)
        if (spares[i] && *spares[i])
            save_in(recorder, text, spares[i], &(Problem){0});
    if (recorder->path)
        unlink(recorder->progress_path);
    if (!saved && recorder->path)
        problem_set(problem, first.status, "%s; the record was saved as %s instead", first.message,
                    recorder->path);
    else if (!saved)
        *problem = first;
    free(text);
    return saved;
}

static void conclude(const Recorder *recorder, json_t *record, bool complete) {
    timing_describe(recorder->job->timing, record);
    put_flag(record, "complete", complete);
    put_text(json_at(record, "provenance"), "ended", phrase_utc_now().text);
    record_conclude(record);
}

// The record so far, as a new one. The caller holds the lock, or is the thread that changes it.
static json_t *snapshot(const Recorder *recorder) {
    json_t *record = json_deep_copy(recorder->record);
    conclude(recorder, record, recorder->concluded);
    return record;
}

// Returns the end of a sentence that says what became of the searches; the caller frees it.
static char *keep_what_is_done(Recorder *recorder) {
    size_t searches = json_array_size(json_at(recorder->record, "bfs.searches")) +
                      json_array_size(json_at(recorder->record, "sssp.searches"));
    if (!recorder->record)
        return text_format("before any search%s",
                           recorder->earlier ? "; the earlier ones are still there" : "");
    if (!recorder->saves)
        return text_format("after %zu search%s, of which no record was asked for", searches,
                           searches == 1 ? "" : "es");
    json_t *record = snapshot(recorder);
    Problem problem = {0};
    bool saved = recorder->path || save(recorder, record, &problem);
    json_decref(record);
    if (!saved)
        return text_format("after %zu search%s; %s", searches, searches == 1 ? "" : "es",
                           problem.message);
    return text_format("after %zu search%s, kept in %s%s", searches, searches == 1 ? "" : "es",
                       recorder->path,
                       recorder->concluded ? ""
                                           : " and marked incomplete; to go on, give that file to "
                                             "--record and add --resume");
}

// The stop-signal handler. It never releases the lock, so that the main thread blocks at its next
// change to the record.
static void say_stopped(void *context, const char *signal_name) {
    Recorder *recorder = context;
    pthread_mutex_lock(&recorder->lock);
    char *outcome = keep_what_is_done(recorder);
    fprintf(stderr, "tepsmark: stopped by %s %s\n", signal_name, outcome);
    free(outcome);
}

Recorder *recorder_create(const Job *job, Problem *problem) {
    const char *asked = job->settings->record;
    Recorder *recorder = NEW(Recorder);
    recorder->job = job;
    recorder->saves = (!asked || strcasecmp(asked, "none") != 0) && job->world.rank == 0;
    pthread_mutex_init(&recorder->lock, NULL);
    if (!asked || asked[strlen(asked) - 1] == '/' || is_directory(asked))
        recorder->directory = asked ? asked : "results";
    // Only --resume on the command line is refused: in a config file it may be meant for a sweep.
    if (job->world.rank == 0 && job->settings->resume &&
        option_source(job->settings, "resume") == FROM_COMMAND_LINE &&
        (!recorder->saves || recorder->directory))
        problem_set(problem, STATUS_USAGE, "--resume needs --record with the name of a file");
    else if (recorder->saves)
        prepare(recorder, problem);
    if (!share_problem(&job->world, problem)) {
        recorder_destroy(recorder);
        return NULL;
    }
    recorder->earlier = job_share_document(job, recorder->earlier);
    recorder->on_stop = (StopHandler){.run = say_stopped, .context = recorder};
    if (job->world.rank == 0)
        stop_signals_add(&recorder->on_stop);
    return recorder;
}

void recorder_destroy(Recorder *recorder) {
    stop_signals_remove(&recorder->on_stop);
    pthread_mutex_destroy(&recorder->lock);
    json_decref(recorder->record);
    json_decref(recorder->earlier);
    free(recorder->path);
    free(recorder->progress_path);
    free(recorder);
}

json_t *recorder_earlier(const Recorder *recorder) {
    return recorder->earlier;
}

void recorder_start(Recorder *recorder, json_t *record) {
    pthread_mutex_lock(&recorder->lock);
    recorder->record = record;
    recorder->progress_saved_at = MPI_Wtime();
    pthread_mutex_unlock(&recorder->lock);
}

void recorder_update(Recorder *recorder, json_t *object, json_t *fields) {
    pthread_mutex_lock(&recorder->lock);
    json_object_update(object, fields);
    json_decref(fields);
    pthread_mutex_unlock(&recorder->lock);
}

void recorder_append(Recorder *recorder, json_t *array, json_t *item) {
    pthread_mutex_lock(&recorder->lock);
    json_array_append_new(array, item);
    pthread_mutex_unlock(&recorder->lock);
}

void recorder_save_progress(Recorder *recorder, bool at_once) {
    if (!recorder->saves ||
        (!at_once && MPI_Wtime() - recorder->progress_saved_at < seconds_between_saves))
        return;
    pthread_mutex_lock(&recorder->lock);
    json_t *record = snapshot(recorder);
    char *text = document_text(record);
    Problem problem = {0};
    bool saved =
        atomic_file_write(recorder->progress_path, REPLACE_EXISTING, text, strlen(text), &problem);
    pthread_mutex_unlock(&recorder->lock);
    if (!saved && !recorder->progress_failed)
        job_warn(recorder->job, "%s; if the job is killed, its searches are lost", problem.message);
    recorder->progress_failed |= !saved;
    recorder->progress_saved_at = MPI_Wtime();
    free(text);
    json_decref(record);
}

void recorder_conclude(Recorder *recorder) {
    pthread_mutex_lock(&recorder->lock);
    if (recorder->job->world.rank == 0)
        conclude(recorder, recorder->record, true);
    recorder->concluded = true;
    pthread_mutex_unlock(&recorder->lock);
}

bool recorder_finish(Recorder *recorder, Problem *problem) {
    pthread_mutex_lock(&recorder->lock);
    if (recorder->saves)
        save(recorder, recorder->record, problem);
    pthread_mutex_unlock(&recorder->lock);
    return share_problem(&recorder->job->world, problem);
}

// Saves a failed validation in the record; otherwise a requeued job would try again until it
// passed. If the record has to be saved elsewhere, the earlier one is removed so that it cannot be
// resumed.
static void keep_failure(Recorder *recorder, Problem *problem) {
    Problem cause = *problem;
    Problem why = {0};
    put_text(recorder->record, "failed_validation", cause.message);
    conclude(recorder, recorder->record, false);
    if (save(recorder, recorder->record, &why)) {
        problem_set(problem, cause.status, "%s; %s keeps this failure, and cannot be resumed",
                    cause.message, recorder->path);
        return;
    }
    if (recorder->replaces)
        unlink(recorder->job->settings->record);
    problem_set(problem, cause.status, "%s; %s", cause.message, why.message);
}

void recorder_give_up(Recorder *recorder, Problem *problem) {
    if (!recorder->saves)
        return;
    pthread_mutex_lock(&recorder->lock);
    if (problem->status == STATUS_INVALID) {
        if (recorder->job->settings->resume && !recorder->directory)
            keep_failure(recorder, problem);
        unlink(recorder->progress_path);
        recorder->saves = false;
    } else {
        Problem cause = *problem;
        char *outcome = keep_what_is_done(recorder);
        problem_set(problem, cause.status, "%s; stopped %s", cause.message, outcome);
        free(outcome);
    }
    pthread_mutex_unlock(&recorder->lock);
}

const char *recorder_path(const Recorder *recorder) {
    return recorder->path;
}
