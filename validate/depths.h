// Rule 1, and the depth of every vertex, by pointer jumping: each vertex keeps an ancestor and its
// distance from it, and takes over that ancestor's in every round. A tree of depth d needs about
// log2(d) rounds, and a round in which no vertex arrives at the root leaves only those that never
// will.
#pragma once

#include "comm/vertex_table.h"
#include "validate/tree.h"

// Collective. A table of int64_t, not published: the depth, or -1 where unreached. `deepest` is
// this rank's greatest. Notes any defect; only check_agree tells whether the depths are good.
VertexTable find_depths(Tree *tree, int64_t *deepest);
