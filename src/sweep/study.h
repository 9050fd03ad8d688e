// Compares settings of one kernel, its "points", on one graph. Thresholds decide nothing but the
// direction of each level, so the points that take the same directions from a key share one
// "trial", and a large grid costs little more than a small one.
#pragma once

#include "harness/key_choice.h"
#include "harness/session.h"

typedef struct {
    size_t key;
    char *schedule; // "T2B3T1": two top-down levels, three bottom-up, ...; for SSSP the delta
    size_t point;   // one of those that share it
    double nedge;   // 0 until its result is checked
    double *times;  // one for each round
    size_t rounds;
} Trial;

typedef struct {
    Session *session;
    const Keys *keys;
    size_t repeats;
    Parameters *points; // the grid, then the session's own parameters: the default
    size_t point_count;
    Trial *trials;
    size_t trial_count;
    size_t *trial_of; // [point * keys + key]
} Study;

// An empty list keeps the default. If a kernel has no list at all, it gets a range around it.
typedef struct {
    Numbers alphas, betas, deltas;
} Axes;

// Collective. There is at least one key.
Study study_create(Session *session, const Keys *keys, const Axes *axes, size_t repeats);
void study_destroy(Study *study);

// Collective, like the measuring that calls it after each search.
typedef bool Checkpoint(void *context, const Study *study, Problem *problem);

// Collective. Checks the result of each trial, then times them all `repeats` times over, each round
// in another order. It skips what the trials already hold. `checkpoint` may be NULL.
bool study_measure(Study *study, bool validate, Checkpoint *checkpoint, void *context,
                   Problem *problem);
