// How long a job will take, from the record of a smaller one on the same kind of node.
#pragma once

#include "base/footprint.h"
#include "io/document.h"
#include "settings/settings.h"

// Refuses a record that lacks one of the job's kernels or their validation.
bool plan_times_check(const json_t *record, const Settings *settings, Problem *problem);

// Prints a range for each phase, and what the record cannot tell. `disk_bytes` is all that a node
// writes to TMPFILE and reads from it. Returns the longest that the job should take, in seconds.
double plan_times_print(const json_t *record, const Settings *settings, const JobShape *shape,
                        double disk_bytes);
