// A mark for each vertex of a breadth-first tree, against which the tuples are checked. It is level
// << 4 | hint. The hint is the low four bits of the parent's label, and rules out most tuples as
// the link to the parent. The level is the depth plus two, and 0 where unreached, so a tuple obeys
// rules 3 and 4 exactly when its ends' levels are at most one apart. Marks are bytes if the tree is
// shallow enough, as the standard graph's are, and uint64_t otherwise.
#pragma once

#include "comm/ask_owners.h"
#include "validate/tree.h"

enum { HINT_BITS = 4, HINT_MASK = 15, ROOT_LEVEL = 2 };

typedef struct {
    VertexTable table; // published
    size_t level_count;
} Marks;

// Collective. False if the parents break rule 1. The caller destroys the table either way.
bool marks_find(Tree *tree, Marks *marks);

static inline uint64_t mark_level(uint64_t mark) {
    return mark >> HINT_BITS;
}

static inline bool levels_are_apart(uint64_t one, uint64_t other) {
    return one - other + 1 > 2;
}

// Rules 3 and 4, for one tuple.
static inline void check_levels(Check *check, int64_t u, int64_t v, uint64_t u_mark,
                                uint64_t v_mark) {
    if (!levels_are_apart(mark_level(u_mark), mark_level(v_mark)))
        return;
    if (u_mark && v_mark)
        check_note(check, DEFECT_LEVELS_APART, u_mark > v_mark ? u : v);
    else
        check_note(check, DEFECT_LEFT_OUT, u_mark ? v : u);
}

// The mark that the children of a vertex have.
static inline uint64_t mark_of_children(int64_t vertex, uint64_t mark) {
    return (mark | HINT_MASK) + 1 + (vertex & HINT_MASK);
}

static inline uint64_t mark_at(const VertexTable *table, const void *values, size_t index) {
    return table->value_size == 1 ? ((const uint8_t *)values)[index]
                                  : ((const uint64_t *)values)[index];
}
