// The clock around one run of a kernel, and the check of its result. Scores, sweeps and tuning all
// time their searches here. Everything that takes a session is collective.
#pragma once

#include "harness/adapters/kernel.h"
#include "machine/usage.h"

// Where this rank's time went, over the runs that were timed while a session pointed here.
typedef struct Costs {
    size_t runs;
    double seconds;                 // on the clock
    double compute_seconds;         // outside MPI
    double slowest_compute_seconds; // of whichever rank computed longest in each run
    Usage usage;
    Usage throughout; // from the first run to the last, with the checks; the caller keeps it
} Costs;

Session session_open(const Workload *workload, KernelId id);
void session_close(Session *session);

// Bytes on one rank at the peak of a session, or without `runs`, of a check alone.
double session_bytes(const JobShape *shape, KernelId id, bool runs);

// One timed run, in seconds.
double session_time(Session *session, int64_t root);

// One timed run and its check: a new object of facts, or NULL if the result is wrong.
json_t *session_search(Session *session, int64_t root, bool validate, Problem *problem);

// An untimed search, with its steps.
void session_trace(Session *session, int64_t root, Trace *trace);
