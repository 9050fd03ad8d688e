// One kernel's part of a run: tuning if asked for, the scored searches, and what follows them.
#pragma once

#include "benchmark/recorder.h"
#include "harness/key_choice.h"

typedef struct {
    Workload workload;
    Keys keys;
    Recorder *recorder;
    json_t *record; // owned by the recorder
} Run;

// Collective. Runs the searches that the record does not have yet. After a failure the recorder
// saves the finished ones.
bool score_kernel(const Run *run, KernelId id, Problem *problem);
