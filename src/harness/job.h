// What every command is handed.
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
    Progress *progress;     // NULL except on rank 0, and under --quiet
    JobTiming *timing;      // NULL where there is no machine
} Job;

static inline bool job_speaks(const Job *job) {
    return job->progress != NULL;
}

// A line for people, on standard error. Any rank may call them; one speaks.
void job_note(const Job *job, const char *label, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void job_warn(const Job *job, const char *format, ...) __attribute__((format(printf, 2, 3)));

// The instruction set asked for. Every rank gets the same answer.
bool job_simd(const Job *job, Simd *simd, Problem *problem);

// Collective. Rank 0's document, which may be NULL; the other ranks get copies.
json_t *job_share_document(const Job *job, json_t *document);

// For naming files: "scale26", "grid20" or "input".
Phrase job_graph_name(const Job *job);
