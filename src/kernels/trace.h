// Measures the time and traffic of a traced search, in stretches: each level, and the writing of
// the result. Without a trace the functions do nothing.
#pragma once

#include "comm/group.h"
#include "kernels/bfs/direction.h"

// A level of a BFS; or of shortest paths a bucket, which is top-down, or a sweep, which is
// bottom-up. Every rank gets the same figures.
typedef struct {
    Direction direction;
    LevelCounts counts;   // of a BFS
    float least_distance; // these three of shortest paths
    uint64_t vertices;    // whose rows were read
    uint64_t repeats;     // those of them that an earlier step, or this one, had read already
    uint64_t edges_examined;
    uint64_t most_edges_examined;       // by one rank
    uint64_t bytes_sent, messages_sent; // summed over ranks
    double compute_seconds;             // mean over ranks
    double wait_seconds;                // mean over ranks, inside MPI
    double imbalance;                   // the longest compute time over the mean
} TraceStep;

// Starts as {0}; a search overwrites it, and trace_destroy releases it.
typedef struct {
    TraceStep *levels;
    size_t level_count;
    TraceStep output; // writing the result arrays: only traffic and times are set
} Trace;

void trace_destroy(Trace *trace);

typedef struct {
    Trace *trace; // may be NULL
    Grid *grid;
    double began;
    Traffic before;
    TraceStep paused; // the stretch so far
} Tracer;

Tracer tracer_begin(Trace *trace, Grid *grid);

// Each ends a stretch, on this rank alone.
void tracer_level(Tracer *tracer, const TraceStep *level);
void tracer_output(Tracer *tracer);

// These need a trace. Between them goes work that only a trace needs, which no stretch is charged.
void tracer_pause(Tracer *tracer);
void tracer_resume(Tracer *tracer);

// Collective. Combines the ranks' figures.
void tracer_end(Tracer *tracer);
