// Minimality is the cut property, checked for every forest edge. While the forest is contracted,
// each of its edges is at some time the lightest to leave a group; the forest is minimal exactly if
// no tuple that leaves that group is lighter still. That takes one pass over the tuples a round.
#include "validate/msf_check.h"

#include "base/atomic.h"
#include "base/scratch.h"
#include "validate/census.h"
#include "validate/contraction.h"
#include "validate/exact_sum.h"
#include "validate/tuple_scan.h"

#include <math.h>

typedef struct {
    int64_t group;
    float lightest; // of the forest edges that leave the group
} Cut;

// A tuple that leaves the group, and weighs what its pick does.
typedef struct {
    int64_t group;
    Tuple tuple;
} Witness;

typedef struct {
    Check check;
    const TupleList *forest;
    ExactSum weight;
    Contraction contraction;
    VertexTable cuts;
    Courier courier;
} MsfCheck;

static uint64_t weigh_edges(void *context, size_t begin, size_t end) {
    MsfCheck *msf = context;
    SCRATCH(TupleBuffer, buffer, 1);
    TupleSpan span = tuple_list_read(msf->forest, begin, end, true, buffer);
    ExactSum sum = {0};
    for (size_t i = 0; i < span.count; i++) {
        int64_t u = tuple_u(span.tuples[i]);
        tuple_is_inside(&msf->check, u, tuple_v(span.tuples[i]), DEFECT_FOREST_EDGE_OUTSIDE);
        if (isfinite(span.weights[i]))
            exact_sum_add(&sum, span.weights[i]);
        else
            check_note(&msf->check, DEFECT_FOREST_WEIGHT, u);
    }
    exact_sum_merge(&msf->weight, &sum);
    return 0;
}

static MsfFacts weigh_forest(MsfCheck *msf) {
    parallel_for(msf->forest->count, TUPLE_SPAN, weigh_edges, msf);
    uint64_t edges = group_total(msf->check.group, msf->forest->count);
    return (MsfFacts){edges, exact_sum_total(msf->check.group, msf->weight)};
}

static uint64_t start_cuts(void *context, size_t begin, size_t end) {
    const MsfCheck *msf = context;
    const int64_t *groups = msf->contraction.groups.own;
    for (size_t i = begin; i < end; i++)
        ((Cut *)msf->cuts.own)[i] = (Cut){groups[i], msf->contraction.picks[i].weight};
    return 0;
}

static void name_groups(void *context, Lookups *groups) {
    const MsfCheck *msf = context;
    const Cut *cuts = msf->cuts.own;
    for (size_t i = groups->begin; i < groups->end; i++) {
        groups->labels[groups->count] = cuts[i].group;
        groups->notes[groups->count].index = (uint32_t)(i - groups->begin);
        groups->count += cuts[i].group != msf->check.own_first + (int64_t)i;
    }
}

static uint64_t copy_cuts(void *context, const Lookups *groups) {
    Cut *cuts = ((const MsfCheck *)context)->cuts.own;
    for (size_t i = 0; i < groups->count; i++)
        cuts[groups->begin + groups->notes[i].index] = ((const Cut *)groups->values)[i];
    return 0;
}

static void give_every_vertex_its_cut(MsfCheck *msf) {
    parallel_for(msf->check.own_count, COURIER_CHUNK, start_cuts, msf);
    vertex_table_publish(&msf->cuts);
    lookup_for(&(LookupLoop){&msf->cuts, name_groups, copy_cuts, msf, NULL, false},
               msf->check.own_count);
    vertex_table_publish(&msf->cuts);
}

static void receive_witnesses(void *context, const void *items, size_t count) {
    const MsfCheck *msf = context;
    for (const Witness *next = items; count > 0; count--, next++) {
        Pick *pick = &msf->contraction.picks[next->group - msf->check.own_first];
        if (tuple_u(pick->edge) == tuple_u(next->tuple) &&
            tuple_v(pick->edge) == tuple_v(next->tuple))
            STORE_SHARED(&pick->confirmed, true);
    }
}

static uint64_t check_cuts(void *context, const Lookups *ends) {
    MsfCheck *msf = context;
    const Cut *cuts = ends->values;
    SCRATCH(Witness, witnesses, MOST_LOOKUPS);
    size_t count = 0;
    for (size_t i = 0; i < ends->count; i++) {
        if ((cuts[i].group == cuts[i ^ 1].group) | (ends->notes[i].weight > cuts[i].lightest))
            continue;
        if (ends->notes[i].weight == cuts[i].lightest)
            witnesses[count++] =
                (Witness){cuts[i].group, tuple_make(ends->labels[i], ends->labels[i ^ 1])};
        else
            check_note(&msf->check, DEFECT_NOT_MINIMAL, ends->labels[i]);
    }
    if (count)
        courier_send(&msf->courier, witnesses, count);
    return 0;
}

static uint64_t note_unconfirmed(void *context, size_t begin, size_t end) {
    MsfCheck *msf = context;
    const Pick *picks = msf->contraction.picks;
    for (size_t i = begin; i < end; i++)
        if (picks[i].weight < INFINITY && !picks[i].confirmed)
            check_note(&msf->check, DEFECT_NOT_INPUT_EDGE, tuple_u(picks[i].edge));
    return 0;
}

static void check_rounds(MsfCheck *msf) {
    Check *check = &msf->check;
    msf->cuts = vertex_table_create(check->group, &check->partition, sizeof(Cut));
    msf->courier =
        courier_create(check->group, &check->partition, sizeof(Witness), receive_witnesses, msf);
    while (contraction_pick(&msf->contraction)) {
        give_every_vertex_its_cut(msf);
        scan_tuples(check, &(TupleScan){NULL, &msf->cuts, true, check_cuts, msf, &msf->courier});
        parallel_for(check->own_count, COURIER_CHUNK, note_unconfirmed, msf);
        contraction_merge(&msf->contraction);
    }
    courier_destroy(&msf->courier);
    vertex_table_destroy(&msf->cuts);
}

static uint64_t note_unspanned(void *context, const Lookups *ends) {
    const int64_t *trees = ends->values;
    for (size_t i = 0; i < ends->count; i++)
        if (trees[i] != trees[i ^ 1])
            check_note(context, DEFECT_NOT_SPANNING, ends->labels[i]);
    return 0;
}

static uint64_t subtract_edges(void *context, const Lookups *ends) {
    census_add(context, ends->values, ends->count, 2, -1);
    return 0;
}

typedef struct {
    Check *check;
    const int64_t *balances;
} Balances;

static uint64_t note_cycles(void *context, size_t begin, size_t end) {
    const Balances *job = context;
    for (size_t i = begin; i < end; i++)
        if (job->balances[i] != 0)
            check_note(job->check, DEFECT_FOREST_CYCLE, job->check->own_first + (int64_t)i);
    return 0;
}

// A tree has one edge for each vertex but the one that names it.
static void check_trees(MsfCheck *msf) {
    Check *check = &msf->check;
    const VertexTable *trees = &msf->contraction.groups;
    scan_tuples(check, &(TupleScan){.table = trees, .visit = note_unspanned, .context = check});
    Census census;
    census_open(&census, check);
    census_count_members(&census, trees->own);
    scan_tuples(check,
                &(TupleScan){msf->forest, trees, false, subtract_edges, &census, &census.courier});
    parallel_for(check->own_count, COURIER_CHUNK, note_cycles, &(Balances){check, census.counts});
    census_close(&census);
}

bool validate_msf(const Validator *validator, const TupleList *forest, MsfFacts *facts,
                  Failure *failure) {
    MsfCheck msf = {.check = check_begin(validator), .forest = forest};
    *facts = weigh_forest(&msf);
    if (check_agree(&msf.check)) {
        msf.contraction = contraction_create(&msf.check, forest);
        check_rounds(&msf);
        check_trees(&msf);
        contraction_destroy(&msf.contraction);
    }
    if (check_agree(&msf.check))
        return true;
    *facts = (MsfFacts){0};
    *failure = check_failure(&msf.check);
    return false;
}

MsfFacts measure_msf(const Validator *validator, const TupleList *forest) {
    return weigh_forest(&(MsfCheck){.check = check_begin(validator), .forest = forest});
}

Footprint validate_msf_footprint(const JobShape *shape) {
    return (Footprint){.passing = contraction_bytes(shape) +
                                  scan_bytes(shape, sizeof(Cut), sizeof(Witness))};
}
