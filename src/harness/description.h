// What a record and a sweep both say of their job.
#pragma once

#include "harness/workload.h"
#include "io/document.h"

// Collective. A new document with the layout, the graph, the settings and the provenance.
// `began` is the UTC time at which the command started.
json_t *describe_job(const Workload *workload, const char *format, const char *began);

// The part of that which needs no graph.
json_t *describe_setup(const Job *job);
