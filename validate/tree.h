// A parent array under test: what breadth-first trees and shortest-path trees have in common.
#pragma once

#include "comm/send_to_owners.h"
#include "validate/check.h"

typedef struct {
    Check check;
    int64_t root;
    const int64_t *parents;
    uint64_t *children; // a bit for each own vertex with a parent, but for the root
    uint64_t reached;   // over all ranks
    bool *proven;       // by own vertex: a tuple joins it to its parent
} Tree;

// A tuple that would prove the child's link, if that is its parent.
typedef struct {
    int64_t child, parent;
} Link;

// Collective. False if the root or a parent is out of range, or the root is not its own parent.
// Call tree_close either way.
bool tree_open(Tree *tree, const Validator *validator, int64_t root, const int64_t *parents);
void tree_close(Tree *tree);

static inline bool tree_owns_root(const Tree *tree) {
    return (uint64_t)(tree->root - tree->check.own_first) < tree->check.own_count;
}

// Collective. Rule 5: send Links by this courier; finishing destroys it and notes the defect at
// every child that none has proven.
Courier tree_begin_proofs(Tree *tree);
void tree_finish_proofs(Tree *tree, Courier *courier, Defect defect);

double tree_bytes(const JobShape *shape);
