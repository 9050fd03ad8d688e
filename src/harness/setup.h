// The benchmark's first two steps, which sweeps and `validate` take too. Both are collective, and
// give all ranks the same answer.
#pragma once

#include "harness/workload.h"

// Generates or reads the tuples. Refuses a job that cannot work or cannot fit, before anything
// large is allocated. Call workload_destroy afterwards, even if this fails.
bool workload_load(Workload *workload, const Job *job, Problem *problem);

// Kernel 1, timed. Afterwards the tuples may be in another order, or no longer stored.
bool workload_build(Workload *workload, Problem *problem);

void workload_destroy(Workload *workload);
