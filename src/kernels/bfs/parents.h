// Writes the parent array. Most vertices hang from their first neighbour, so a search starts by
// streaming those labels into the array, and then corrects every vertex that it reaches through
// another edge, or not at all.
#pragma once

#include "kernels/bfs/state.h"

// Most vertices in one call of parents_set or parents_set_columns.
enum { PARENTS_A_BATCH = ROWS_A_BLOCK };

LateParents *late_parents_create(const Graph *graph);
void late_parents_destroy(LateParents *late);
double late_parents_bytes(const JobShape *shape);

void parents_begin(const Bfs *bfs);

// A vertex and its parent's label, as it travels.
typedef struct __attribute__((packed, aligned(4))) {
    uint32_t number;
    int64_t parent;
} Discovery;

// For this rank's vertices. Any thread may call it.
void parents_set(const Bfs *bfs, const Discovery *discoveries, size_t count);

// For rows of one member of the grid row, and the columns of their parents. What needs a message
// waits for parents_finish. Any thread may call it.
void parents_set_columns(const Bfs *bfs, size_t member, const uint32_t *rows,
                         const uint32_t *columns, size_t count);

// Collective.
void parents_finish(const Bfs *bfs);
