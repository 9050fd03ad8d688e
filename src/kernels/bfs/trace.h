// Measures the stretches of a traced search. Every function does nothing without a trace.
#pragma once

#include "comm/grid.h"
#include "kernels/bfs/bfs.h"

typedef struct {
    BfsTrace *trace; // may be NULL
    Grid *grid;
    double began;
    Traffic before;
} Tracer;

Tracer tracer_begin(BfsTrace *trace, Grid *grid);

// Each ends a stretch, on this rank alone.
void tracer_level(Tracer *tracer, Direction direction, const LevelCounts *counts,
                  uint64_t examined);
void tracer_output(Tracer *tracer);

// Collective. Combines the ranks' figures.
void tracer_end(Tracer *tracer);
