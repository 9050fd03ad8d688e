// Times one run of a kernel, and checks its result. Scored runs, sweeps and tuning all time their
// searches here. A Session (adapters/kernel.h) is one kernel ready to run on one graph, and every
// function that takes one is collective.
#pragma once

#include "harness/adapters/kernel.h"
#include "machine/usage.h"

// Where this rank's time went, summed over the runs that were timed while Session.costs pointed
// here.
typedef struct Costs {
    size_t runs;
    double seconds;                 // on the clock
    double compute_seconds;         // outside MPI
    double slowest_compute_seconds; // of whichever rank computed longest in each run
    Usage usage;
    Usage throughout; // from the first run to the last, with validation; the caller measures it
} Costs;

Session session_open(const Workload *workload, KernelId id);
void session_close(Session *session);

// Bytes on one rank at the peak of a session. With `runs` false, for validation without the kernel.
double session_bytes(const JobShape *shape, KernelId id, bool runs);

// One timed run, in seconds.
double session_time(Session *session, int64_t root);

// One timed run and its check. Returns the search's new object for the record, or NULL if the
// result is wrong.
json_t *session_search(Session *session, int64_t root, bool validate, Problem *problem);

// An untimed search that logs each level in `trace`.
void session_trace(Session *session, int64_t root, Trace *trace);
