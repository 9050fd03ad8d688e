// The order of a weighted row, which lets shortest paths stop reading it early.
#pragma once

#include "base/index.h"

typedef struct {
    Index *targets;
    uint32_t *owners; // in a remote row, whose targets are places; else NULL
    float *weights;   // NULL without weights
    size_t count;
} Arcs;

void sort_by_weight(Arcs arcs);
