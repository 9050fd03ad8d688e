// Searches without pause, for as long as a power meter needs.
#include "benchmark/afterwards.h"
#include "benchmark/energy.h"
#include "results/power.h"

#include <stdlib.h>

// Prints the time at which the loop begins or ends. An outside meter's log is matched to these
// times, so --quiet does not hide them.
static Phrase stamp(const Session *session, const char *event) {
    const Group *world = &session->workload->job->world;
    group_wait(world);
    Phrase now = phrase_utc_now();
    if (world->rank == 0)
        fprintf(stderr, "%-12s %s %s at %s\n", "energy loop", kernel_names[session->id], event,
                now.text);
    return now;
}

void energy_loop(const Scoring *scoring, double seconds) {
    Session *session = scoring->session;
    const Job *job = session->workload->job;
    const json_t *searches = json_at(scoring->section, "searches");
    Phrase began = stamp(session, "began");
    EnergyWatch *watch = energy_watch_start(job, "");
    double started = clock_start(&job->world);
    double elapsed = 0;
    double edges = 0;
    size_t count = 0;
    progress_begin(job->progress, "energy loop");
    for (; elapsed < seconds; count++) {
        size_t key = count % scoring->keys->count;
        session->kernel->run(session, scoring->keys->roots[key]);
        edges += number_at(json_array_get(searches, key), "nedge");
        elapsed = clock_stop(&job->world, started);
        progress_update(job->progress, elapsed < seconds ? elapsed / seconds : 1);
    }
    progress_end(job->progress);
    json_t *energy = energy_watch_stop(watch);
    Phrase ended = stamp(session, "ended");
    json_t *loop =
        json_pack("{s:s, s:s, s:f, s:I, s:f}", "began", began.text, "ended", ended.text, "seconds",
                  elapsed, "searches", (json_int_t)count, "teps", edges / elapsed);
    json_object_update_new(loop, energy);
    recorder_update(scoring->recorder, scoring->section, json_pack("{s:o}", "energy_loop", loop));
    char *power = power_described(scoring->section);
    job_note(job, "energy", "%s %s", kernel_names[session->id], power);
    free(power);
}
