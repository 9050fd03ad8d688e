// Validates a breadth-first tree by the specification's five rules:
//   1. The parents form a tree, without cycles.
//   2. A tree edge joins vertices whose levels differ by exactly one.
//   3. A tuple's ends are at most one level apart, or both unreached.
//   4. The tree spans the root's whole component.
//   5. A tuple joins each vertex to its parent.
#pragma once

#include "validate/validator.h"

typedef struct {
    EdgeCounts edges;
    uint64_t reached;
    uint64_t depth_checksum; // the sum of XXH3(vertex, depth) over the reached vertices
    uint64_t *level_sizes;   // the caller frees it
    size_t level_count;
} BfsFacts;

// `parents` has an entry for each label this rank owns. Fills `facts` and returns true, or fills
// `failure`, zeroes `facts` and returns false.
bool validate_bfs(Validator *validator, int64_t root, const int64_t *parents, BfsFacts *facts,
                  Failure *failure);

// The facts without the validation. It fails only where there are none: the parents are no tree.
bool measure_bfs(Validator *validator, int64_t root, const int64_t *parents, BfsFacts *facts,
                 Failure *failure);

Footprint validate_bfs_footprint(const JobShape *shape);
