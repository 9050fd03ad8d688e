#include "run/recorder.h"

#include "base/atomic_file.h"
#include "base/directory.h"
#include "base/memory.h"
#include "base/phrase.h"
#include "comm/share.h"
#include "run/last_words.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

struct Recorder {
    const Job *job;
    bool saves;
    const char *directory; // for a file of our own naming; NULL if the user named the file
    char *path;
    json_t *record;
    pthread_mutex_t lock;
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

static void probe(const Recorder *recorder, Problem *problem) {
    const Job *job = recorder->job;
    Problem why = {0};
    char *path = recorder->directory ? fresh_path(job, recorder->directory)
                                     : text_format("%s", job->settings->record);
    if ((recorder->directory && !make_directories(recorder->directory, &why)) ||
        !atomic_file_probe(path, KEEP_EXISTING, &why))
        problem_set(problem, why.status, "%s; give --record another place, or none", why.message);
    free(path);
}

Recorder *recorder_create(const Job *job, Problem *problem) {
    const char *asked = job->settings->record;
    Recorder *recorder = NEW(Recorder);
    recorder->job = job;
    recorder->saves = !asked || strcasecmp(asked, "none") != 0;
    pthread_mutex_init(&recorder->lock, NULL);
    if (!asked || asked[strlen(asked) - 1] == '/' || is_directory(asked))
        recorder->directory = asked ? asked : "results";
    if (recorder->saves && job->world.rank == 0)
        probe(recorder, problem);
    if (share_problem(&job->world, problem))
        return recorder;
    recorder_destroy(recorder);
    return NULL;
}

void recorder_destroy(Recorder *recorder) {
    if (recorder->saves && recorder->record)
        last_words_disarm();
    pthread_mutex_destroy(&recorder->lock);
    json_decref(recorder->record);
    free(recorder->path);
    free(recorder);
}

// Another job may take a fresh name between the look and the save.
static bool save_in(Recorder *recorder, const char *text, const char *directory, Problem *problem) {
    Problem why;
    do {
        why = (Problem){0};
        free(recorder->path);
        recorder->path = directory ? fresh_path(recorder->job, directory)
                                   : text_format("%s", recorder->job->settings->record);
        if (atomic_file_write(recorder->path, KEEP_EXISTING, text, strlen(text), &why))
            return true;
    } while (directory && path_exists(recorder->path));
    *problem = why;
    return false;
}

// The place was fit when the run began. If it no longer is, hours of work go elsewhere.
static bool save(Recorder *recorder, const json_t *record, Problem *problem) {
    char *text = document_text(record);
    const char *spare = getenv("TMPDIR");
    Problem first = {0};
    Problem second = {0};
    bool saved = save_in(recorder, text, recorder->directory, &first);
    if (!saved && save_in(recorder, text, spare && *spare ? spare : "/tmp", &second))
        problem_set(problem, first.status, "%s; the record was saved as %s instead", first.message,
                    recorder->path);
    else if (!saved)
        *problem = first;
    free(text);
    return saved;
}

static void conclude(json_t *record, bool complete) {
    put_flag(record, "complete", complete);
    put_text(json_at(record, "provenance"), "ended", phrase_utc_now().text);
    record_conclude(record);
}

// Keeps the lock, so that the main thread stops at its next change.
static void save_incomplete(void *context, int signal_number) {
    Recorder *recorder = context;
    pthread_mutex_lock(&recorder->lock);
    json_t *record = json_deep_copy(recorder->record);
    conclude(record, false);
    size_t searches = json_array_size(json_at(record, "bfs.searches")) +
                      json_array_size(json_at(record, "sssp.searches"));
    const char *name = signal_number == SIGINT ? "SIGINT" : "SIGTERM";
    Problem problem = {0};
    if (save(recorder, record, &problem))
        fprintf(stderr,
                "tepsmark: stopped by %s after %zu search%s, kept in %s and marked "
                "incomplete\n",
                name, searches, searches == 1 ? "" : "es", recorder->path);
    else
        fprintf(stderr, "tepsmark: stopped by %s; %s\n", name, problem.message);
}

void recorder_start(Recorder *recorder, json_t *record) {
    recorder->record = record;
    if (recorder->saves)
        last_words_arm(recorder->job->world.rank == 0 ? save_incomplete : NULL, recorder);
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

bool recorder_finish(Recorder *recorder, Problem *problem) {
    const Group *world = &recorder->job->world;
    if (world->rank == 0) {
        last_words_hold();
        conclude(recorder->record, true);
        if (recorder->saves)
            save(recorder, recorder->record, problem);
    }
    return share_problem(world, problem);
}

const char *recorder_path(const Recorder *recorder) {
    return recorder->path;
}
