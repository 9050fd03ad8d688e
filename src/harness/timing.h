// Decides whether a job's times are those of a real machine. They are not in a test or model build,
// or if MPI_Wtime, the benchmark's only clock, disagrees with the system's monotonic clock on any
// rank.
#pragma once

#include "comm/group.h"

#include <jansson.h>

typedef struct {
    const char *kind; // as in a record: "real", "modelled", "test build" or "faulty clock"
    char because[256];
} JobTiming;

// Collective. Looks at the kind of build, and compares the clocks over a short sleep, which a
// modelled clock does not count.
JobTiming timing_at_start(const Group *world);

// A reading of MPI_Wtime between two of the monotonic clock. They bracket it, so a rank that is
// descheduled in between does not look like a faulty clock.
typedef struct {
    double before, mpi, after;
} Clocks;

Clocks clocks_read(void);

// Collective. After a timed phase, marks the timing faulty if the clocks have drifted apart since
// `began`. `timing` may be NULL.
void timing_check_phase(JobTiming *timing, const Group *world, Clocks began);

void timing_describe(const JobTiming *timing, json_t *document);
