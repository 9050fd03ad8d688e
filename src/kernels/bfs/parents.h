// Writes the parent array. Most vertices' parent is their first neighbour, so a search starts by
// streaming those labels into the array, and then corrects every vertex that it reaches through
// another edge, or not at all.
#pragma once

#include "kernels/bfs/state.h"

void parents_begin(const Bfs *bfs);

// A vertex and its parent's label, as it travels.
typedef struct __attribute__((packed, aligned(4))) {
    Index number;
    int64_t parent;
} Discovery;

// Both are for this rank's vertices, and any thread may call them.
void parents_set(const Bfs *bfs, const Discovery *discoveries, size_t count);
void parents_set_columns(const Bfs *bfs, const Index *numbers, const Index *columns, size_t count);

void parents_finish(const Bfs *bfs);
