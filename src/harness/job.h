// What every command is given: its settings, its ranks, the machine, and a way to print notes.
#pragma once

#include "base/phrase.h"
#include "base/progress.h"
#include "harness/timing.h"
#include "machine/machine.h"
#include "settings/settings.h"

#include <jansson.h>

typedef struct {
    const Settings *settings;
    Group world;            // for a command of one process, a group of one that never calls MPI
    const Machine *machine; // NULL for such a command
    Progress *progress;     // NULL on ranks other than 0, and under --quiet
    JobTiming *timing;      // NULL where there is no machine
} Job;

static inline bool job_speaks(const Job *job) {
    return job->progress != NULL;
}

// Print a line for people on standard error. Any rank may call them, but only rank 0 prints.
void job_note(const Job *job, const char *label, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void job_warn(const Job *job, const char *format, ...) __attribute__((format(printf, 2, 3)));

// Resolves --simd, and refuses an instruction set that the build or a processor lacks. Every rank
// gets the same answer.
bool job_simd(const Job *job, Simd *simd, Problem *problem);

// Collective. Broadcasts rank 0's document, which may be NULL. Rank 0 gets it back, and the other
// ranks get copies.
json_t *job_share_document(const Job *job, json_t *document);

// For naming files: "scale26", "grid20" or "input".
Phrase job_graph_name(const Job *job);
