#include "validate/contraction.h"

#include "base/atomic.h"
#include "base/memory.h"
#include "base/scratch.h"
#include "comm/ask_owners.h"
#include "validate/tuple_scan.h"

#include <math.h>

typedef struct {
    int64_t group, target;
    Tuple edge;
    float weight;
} Proposal;

Contraction contraction_create(Check *check, const TupleList *forest) {
    return (Contraction){check, forest, pointers_create(check->group, &check->partition),
                         NEW_ARRAY(Pick, check->own_count)};
}

void contraction_destroy(Contraction *contraction) {
    vertex_table_destroy(&contraction->groups);
    array_destroy(contraction->picks);
}

static uint64_t clear_picks(void *context, size_t begin, size_t end) {
    const Contraction *contraction = context;
    for (size_t i = begin; i < end; i++)
        contraction->picks[i] = (Pick){.weight = INFINITY};
    return 0;
}

// Ties go to the lowest target, so picks form no cycle longer than two even if the forest has one.
static void receive_proposals(void *context, const void *items, size_t count) {
    const Contraction *contraction = context;
    for (const Proposal *next = items; count > 0; count--, next++) {
        Pick *pick = &contraction->picks[next->group - contraction->check->own_first];
        spin_lock(&pick->busy);
        if (next->weight < pick->weight ||
            (next->weight == pick->weight && next->target < pick->target)) {
            pick->target = next->target;
            pick->edge = next->edge;
            pick->weight = next->weight;
        }
        spin_unlock(&pick->busy);
    }
}

static uint64_t propose(void *context, const Lookups *ends) {
    const int64_t *groups = ends->values;
    SCRATCH(Proposal, proposals, MOST_LOOKUPS);
    size_t count = 0;
    for (size_t i = 0; i < ends->count; i++)
        if (groups[i] != groups[i ^ 1])
            proposals[count++] =
                (Proposal){groups[i], groups[i ^ 1],
                           tuple_make(ends->labels[i], ends->labels[i ^ 1]), ends->notes[i].weight};
    if (count)
        courier_send(context, proposals, count);
    return count;
}

bool contraction_pick(Contraction *contraction) {
    Check *check = contraction->check;
    parallel_for(check->own_count, COURIER_CHUNK, clear_picks, contraction);
    Courier courier = courier_create(check->group, &check->partition, sizeof(Proposal),
                                     receive_proposals, contraction);
    uint64_t leaving = scan_tuples(check, &(TupleScan){contraction->forest, &contraction->groups,
                                                       true, propose, &courier, &courier});
    courier_destroy(&courier);
    return group_any(check->group, leaving);
}

static uint64_t follow_picks(void *context, size_t begin, size_t end) {
    const Contraction *contraction = context;
    int64_t *groups = contraction->groups.own;
    for (size_t i = begin; i < end; i++)
        if (contraction->picks[i].weight < INFINITY)
            groups[i] = contraction->picks[i].target;
    return 0;
}

void contraction_merge(Contraction *contraction) {
    parallel_for(contraction->check->own_count, COURIER_CHUNK, follow_picks, contraction);
    pointers_flatten(&contraction->groups);
}

double contraction_bytes(const JobShape *shape) {
    return scan_bytes(shape, sizeof(int64_t), sizeof(Proposal)) +
           shape->vertices / shape->ranks * sizeof(Pick);
}
