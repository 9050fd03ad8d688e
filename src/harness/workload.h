// The graph that a command works on: its tuples, generated or read, and kernel 1's graph of them.
// harness/setup.h makes it.
#pragma once

#include "formats/dump.h"
#include "formats/input/input.h"
#include "graph/engine.h"
#include "harness/job.h"

typedef struct {
    const Job *job;
    Simd simd;
    JobShape shape;
    Grid *grid;
    TupleList tuples;
    InputGraph source;           // a generated graph is described in the same terms
    Graph *graph;                // NULL until it is built
    const Engine *engine;        // the 32- or 64-bit code that built the graph
    const Partition *partition;  // of the graph's labels over the ranks
    struct Adjacency *adjacency; // the validator's rows, if it has any
    double estimated_bytes;      // over all ranks
    uint64_t fingerprint;        // of the tuples as kernel 1 had them
    double generation_time, construction_time, tiling_time;
} Workload;

static inline DumpGraph workload_for_dump(const Workload *workload) {
    const Job *job = workload->job;
    return (DumpGraph){&job->world, &workload->source, workload->partition, !job->settings->input};
}
