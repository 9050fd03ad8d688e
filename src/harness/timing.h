// Whether a job's times are those of a real machine. They are not in a test build, or if MPI_Wtime,
// which takes them all, disagrees with the system's monotonic clock on any rank.
#pragma once

#include "comm/group.h"

#include <jansson.h>

typedef struct {
    const char *kind; // as in a record: "real", "modelled", "test build" or "faulty clock"
    char because[256];
} JobTiming;

// Collective. Judges the build, and the clocks over a short sleep, which a model does not count.
JobTiming timing_at_start(const Group *world);

// MPI_Wtime between two readings of the monotonic clock, so that a pause among them does no harm.
typedef struct {
    double before, mpi, after;
} Clocks;

Clocks clocks_read(void);

// Collective, after a timed phase. `timing` may be NULL.
void timing_check_phase(JobTiming *timing, const Group *world, Clocks began);

void timing_describe(const JobTiming *timing, json_t *document);
