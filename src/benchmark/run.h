// The Graph500 benchmark, step by step.
#pragma once

#include "benchmark/recorder.h"
#include "harness/job.h"

// Collective. Resumes the recorder's earlier record, if it has one. `began` is the UTC time at
// which the command started.
bool run_benchmark(const Job *job, Recorder *recorder, const char *began, Problem *problem);
