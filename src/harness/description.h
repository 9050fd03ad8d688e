// Describes a job in JSON: the fields that the records of runs, sweeps and probes share.
#pragma once

#include "harness/workload.h"
#include "io/document.h"

// Collective. A new document with the layout, the graph, the settings and the provenance.
// `began` is the UTC time at which the command started.
json_t *describe_job(const Workload *workload, const char *format, const char *began);

// A new object with the fields that need no graph: ranks, threads, timing, settings and provenance.
json_t *describe_setup(const Job *job);
