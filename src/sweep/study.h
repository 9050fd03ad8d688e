// A study compares parameter settings of one kernel, its "points", on one graph. Alpha and beta
// decide only the direction of each BFS level, so the points that take the same directions from a
// key share one timed "trial", and a large grid of points costs little more than a small one. A
// "round" here times every trial once.
#pragma once

#include "harness/key_choice.h"
#include "harness/session.h"

typedef struct {
    size_t key;
    char *schedule; // "T2B3T1": two top-down levels, three bottom-up, ...; for SSSP the delta
    size_t point;   // any of the points that share this trial
    double nedge;   // 0 until its result is checked
    double *times;  // one for each round
    size_t rounds;
} Trial;

typedef struct {
    Session *session;
    const Keys *keys;
    size_t repeats;
    Parameters *points; // those to compare, and last the default: the session's own parameters
    size_t point_count;
    Trial *trials;
    size_t trial_count;
    size_t *trial_of; // [point * keys + key]
} Study;

// The values to try. A parameter whose list is empty keeps its default, unless all the kernel's
// lists are empty: then each gets a range around its default.
typedef struct {
    Numbers alphas, betas, deltas;
} Axes;

// Collective. There is at least one key.
Study study_create(Session *session, const Keys *keys, const Axes *axes, size_t repeats);
void study_destroy(Study *study);

// study_measure calls it on every rank after each search, so it may be collective.
typedef bool Checkpoint(void *context, const Study *study, Problem *problem);

// Collective. Checks the result of each trial, then times them all in `repeats` rounds, each in
// another order. Checks and times that a trial already has, as after --resume, are skipped.
// `checkpoint` may be NULL.
bool study_measure(Study *study, bool validate, Checkpoint *checkpoint, void *context,
                   Problem *problem);
