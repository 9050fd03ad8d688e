// The unscored searches that may follow a kernel's scored ones. Every function is collective.
#pragma once

#include "benchmark/recorder.h"
#include "harness/key_choice.h"
#include "harness/session.h"

typedef struct {
    Session *session;
    const Keys *keys;
    Recorder *recorder;
    json_t *record;
    json_t *section; // the kernel's part of the record
} Scoring;

// If a few searches took much of the time, repeats them to see whether their keys are the cause,
// and otherwise adds a warning to the diagnosis.
void explain_slow_searches(const Scoring *scoring, json_t *diagnosis);

// Searches from each key again to trace it. It comes after the scored searches, which it could
// otherwise slow down or, by warming the caches for their own keys, speed up.
void trace_searches(const Scoring *scoring);

// Searches without pause between two printed times, for a power meter to read, and records what
// the nodes' own meters show.
void energy_loop(const Scoring *scoring, double seconds);
