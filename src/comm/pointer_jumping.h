// Trees of pointers in a VertexTable of int64_t. Each value is a label, and a root's is its own.
#pragma once

#include "comm/vertex_table.h"

// Collective. Makes every vertex a root, and publishes that.
VertexTable pointers_create(const Group *group, const Partition *partition);

// Collective. Points every vertex straight at its root, in rounds logarithmic in the depth, and
// publishes the table. Of two vertices that point at each other the lower becomes a root; there
// must be no longer cycle.
void pointers_flatten(const VertexTable *table);
