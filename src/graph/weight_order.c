// Puts a run of arcs in order of weight class: by counting for a short one, else in two passes of a
// radix sort.
#include "graph/weight_order.h"

#include "base/memory.h"
#include "base/scratch.h"
#include "graph/layout.h"

#include <stdlib.h>
#include <string.h>

enum { SHORT_RUN = 48, LONGEST_IN_SCRATCH = 1 << 13, DIGITS = 256 };

SPECIALIZED void move_arc(Arcs to, size_t at, Arcs from, size_t i, bool remote) {
    to.targets[at] = from.targets[i];
    to.weights[at] = from.weights[i];
    if (remote)
        to.owners[at] = from.owners[i];
}

// An arc's place is the number of smaller keys: no branches, and it vectorises.
SPECIALIZED void sort_short(Arcs arcs, Arcs spare, bool remote) {
    int32_t keys[SHORT_RUN];
    size_t padded = round_up(arcs.count, 4);
    for (size_t i = 0; i < arcs.count; i++) {
        keys[i] = (int32_t)(weight_class(arcs.weights[i]) << 16 | i);
        move_arc(spare, i, arcs, i, remote);
    }
    for (size_t i = arcs.count; i < padded; i++)
        keys[i] = INT32_MAX;
    for (size_t i = 0; i < arcs.count; i++) {
        uint32_t smaller = 0;
#pragma omp simd reduction(+ : smaller) simdlen(4)
        for (size_t j = 0; j < padded; j++)
            smaller += keys[j] < keys[i];
        move_arc(arcs, smaller, spare, i, remote);
    }
}

SPECIALIZED void sort_long(Arcs arcs, Arcs spare, bool remote) {
    Index low[DIGITS] = {0};
    Index high[DIGITS / 2] = {0};
    for (size_t i = 0; i < arcs.count; i++) {
        low[weight_class(arcs.weights[i]) % DIGITS]++;
        high[weight_class(arcs.weights[i]) / DIGITS]++;
    }
    for (Index digit = 0, sum = 0; digit < DIGITS; digit++)
        low[digit] = (sum += low[digit]) - low[digit];
    for (Index digit = 0, sum = 0; digit < DIGITS / 2; digit++)
        high[digit] = (sum += high[digit]) - high[digit];
    for (size_t i = 0; i < arcs.count; i++)
        move_arc(spare, low[weight_class(arcs.weights[i]) % DIGITS]++, arcs, i, remote);
    for (size_t i = 0; i < arcs.count; i++)
        move_arc(arcs, high[weight_class(spare.weights[i]) / DIGITS]++, spare, i, remote);
}

SPECIALIZED void sort_with(Arcs arcs, void *space, bool remote) {
    Arcs spare = {.targets = space};
    spare.weights = (float *)(spare.targets + arcs.count);
    spare.owners = (uint32_t *)(spare.weights + arcs.count);
    if (arcs.count <= SHORT_RUN)
        sort_short(arcs, spare, remote);
    else
        sort_long(arcs, spare, remote);
}

void sort_by_weight(Arcs arcs) {
    const size_t arc_bytes = sizeof(Index) + sizeof(float) + (arcs.owners ? sizeof(uint32_t) : 0);
    if (arcs.count < 2)
        return;
    SCRATCH(char, few, LONGEST_IN_SCRATCH *arc_bytes);
    void *space = arcs.count <= LONGEST_IN_SCRATCH ? few : allocate(arcs.count, arc_bytes);
    if (arcs.owners)
        sort_with(arcs, space, true);
    else
        sort_with(arcs, space, false);
    if (space != few)
        free(space);
}
