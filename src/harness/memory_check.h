// Stops a job that cannot fit before it allocates anything large.
#pragma once

#include "harness/job.h"
#include "harness/sizing.h"
#include "machine/memory_budget.h"

// Collective. Refuses a job whose estimate exceeds what any of its ranks may use, and says what
// would fit. `budget` is this rank's, read before the job allocated anything.
bool memory_check(const Job *job, const Sizing *sizing, const JobShape *shape,
                  const MemoryBudget *budget, Problem *problem);
