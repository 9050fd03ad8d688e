// Resumes the record of a stopped run. That is fair only if the remaining searches are timed as the
// first ones were, so everything that affects their time must match, and no search is timed twice.
#pragma once

#include "harness/key_choice.h"

// Both are collective, and return false on every rank if the earlier record, read from `path`, does
// not match this job.

// Compares what is known before the graph is made: the build, the layout and the settings.
bool resume_check_settings(const Job *job, const json_t *earlier, const char *path,
                           Problem *problem);

// Compares the graph, the keys and the grid with `fresh`, the record that a new run would begin.
// Then adds this start to the earlier record's list of "parts".
bool resume_record(const Workload *workload, const Keys *keys, const json_t *fresh, json_t *earlier,
                   const char *path, Problem *problem);
