// What the launcher's environment variables say about the job, which MPI may not agree with.
#pragma once

#include "comm/group.h"

// Whether this process is one of several that can start MPI together.
bool launcher_started_ranks(void);

// Refuses a job of one rank that is one of several tasks, as under another MPI's launcher. Such
// tasks cannot talk, so it clears `speaks` on all but the first of each node.
bool launcher_check(const Group *world, bool *speaks, Problem *problem);
