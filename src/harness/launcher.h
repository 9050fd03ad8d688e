// What the launcher's environment variables say about the job, which MPI may not agree with.
#pragma once

#include "comm/group.h"

// Whether a launcher started this process as one of several MPI ranks.
bool launcher_started_ranks(void);

// Refuses a job in which the launcher started several tasks but MPI sees one rank, as under another
// MPI's mpirun. Such tasks cannot communicate, so to limit repeats of the message it clears
// `speaks` on all but the first task of each node.
bool launcher_check(const Group *world, bool *speaks, Problem *problem);
