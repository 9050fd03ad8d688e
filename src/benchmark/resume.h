// Going on from the record of a stopped run. It is fair only if the searches that are left are
// timed as the first were, so everything that bears on them must match, and none is ever timed
// twice.
#pragma once

#include "harness/key_choice.h"

// Each returns false, on every rank, if the earlier record in `path` does not fit.

// What is known before the graph is made.
bool resume_check_settings(const Job *job, const json_t *earlier, const char *path,
                           Problem *problem);

// The rest, against the description that a fresh run would have. It then adds this part to the
// earlier record.
bool resume_record(const Workload *workload, const Keys *keys, const json_t *fresh, json_t *earlier,
                   const char *path, Problem *problem);
