// That no tuple joins two components shows only that none is wrongly split. So the validator finds
// the components again, in the plainest way and from the tuples alone, and compares.
#include "validate/cc_check.h"

#include "base/atomic.h"
#include "comm/ask_owners.h"
#include "validate/census.h"
#include "validate/tuple_scan.h"

typedef struct {
    Check check;
    const int64_t *claimed;
    VertexTable lowest; // the lowest vertex known to be connected to each
    Courier courier;
    const int64_t *sizes; // by own vertex: the size of the component that it names, less one
    int64_t largest;
} CcCheck;

typedef struct {
    int64_t higher, lower;
} Connection;

static uint64_t check_range(void *context, size_t begin, size_t end) {
    CcCheck *cc = context;
    for (size_t i = begin; i < end; i++)
        if (!partition_holds(&cc->check.partition, cc->claimed[i]))
            check_note(&cc->check, DEFECT_COMPONENT_OUTSIDE, cc->check.own_first + (int64_t)i);
    return 0;
}

static void receive_connections(void *context, const void *items, size_t count) {
    const CcCheck *cc = context;
    const Connection *connections = items;
    int64_t *own = cc->lowest.own;
    for (size_t i = 0; i < count; i++)
        atomic_lower(&own[connections[i].higher - cc->check.own_first], connections[i].lower);
}

static uint64_t connect_ends(void *context, const Lookups *ends) {
    CcCheck *cc = context;
    const int64_t *lowest = ends->values;
    Connection connections[LOOKUP_CHUNK];
    size_t count = 0;
    for (size_t i = 0; i < ends->count; i += 2) {
        size_t higher = i + (lowest[i] < lowest[i + 1]);
        connections[count] = (Connection){lowest[higher], lowest[higher ^ 1]};
        count += lowest[i] != lowest[i + 1];
    }
    if (count)
        courier_send(&cc->courier, connections, count);
    return count;
}

// It ends with a pass in which nothing changes and the ends of every tuple agree.
static void find_lowest(CcCheck *cc) {
    Check *check = &cc->check;
    cc->lowest = pointers_create(check->group, &check->partition);
    cc->courier = courier_create(check->group, &check->partition, sizeof(Connection),
                                 receive_connections, cc);
    TupleScan scan = {
        .table = &cc->lowest, .visit = connect_ends, .context = cc, .courier = &cc->courier};
    while (group_any(check->group, scan_tuples(check, &scan)))
        pointers_flatten(&cc->lowest);
    courier_destroy(&cc->courier);
}

// Two labellings give the same components if, both ways round, a vertex has the same name in one as
// the vertex that names its component in the other.
typedef struct {
    Check *check;
    const VertexTable *table;
    const int64_t *other;
    Defect defect;
} Comparison;

static void name_others(void *context, Lookups *names) {
    const Comparison *job = context;
    for (size_t i = names->begin; i < names->end; i++)
        names->labels[names->count++] = job->other[i];
}

static uint64_t compare_with_others(void *context, const Lookups *names) {
    const Comparison *job = context;
    const int64_t *theirs = names->values;
    const int64_t *own = job->table->own;
    for (size_t i = names->begin; i < names->end; i++)
        if (own[i] != theirs[i - names->begin])
            check_note(job->check, job->defect, job->check->own_first + (int64_t)i);
    return 0;
}

static void compare(Comparison job) {
    lookup_for(&(LookupLoop){job.table, name_others, compare_with_others, &job, NULL, false},
               job.check->own_count);
}

static void check_against_tuples(CcCheck *cc) {
    Check *check = &cc->check;
    find_lowest(cc);
    VertexTable claimed = vertex_table_create(check->group, &check->partition, sizeof(int64_t));
    parallel_copy(claimed.own, cc->claimed, check->own_count * sizeof(int64_t));
    vertex_table_publish(&claimed);
    compare((Comparison){check, &claimed, cc->lowest.own, DEFECT_WRONGLY_SPLIT});
    compare((Comparison){check, &cc->lowest, cc->claimed, DEFECT_WRONGLY_MERGED});
    vertex_table_destroy(&claimed);
    vertex_table_destroy(&cc->lowest);
}

static uint64_t count_components(void *context, size_t begin, size_t end) {
    CcCheck *cc = context;
    uint64_t count = 0;
    int64_t largest = 0;
    for (size_t i = begin; i < end; i++) {
        count += cc->claimed[i] == cc->check.own_first + (int64_t)i;
        largest = cc->sizes[i] >= largest ? cc->sizes[i] + 1 : largest;
    }
    atomic_raise(&cc->largest, largest);
    return count;
}

static CcFacts describe_components(CcCheck *cc) {
    const Check *check = &cc->check;
    Census census;
    census_open(&census, check);
    census_count_members(&census, cc->claimed);
    cc->sizes = census.counts;
    uint64_t own = parallel_for(check->own_count, COURIER_CHUNK, count_components, cc);
    census_close(&census);
    group_max(check->group, &cc->largest, 1);
    return (CcFacts){group_total(check->group, own), (uint64_t)cc->largest};
}

static bool examine(const Validator *validator, const int64_t *components, bool validating,
                    CcFacts *facts, Failure *failure) {
    CcCheck cc = {.check = check_begin(validator), .claimed = components};
    parallel_for(cc.check.own_count, COURIER_CHUNK, check_range, &cc);
    if (validating && check_agree(&cc.check))
        check_against_tuples(&cc);
    bool good = check_agree(&cc.check);
    *facts = good ? describe_components(&cc) : (CcFacts){0};
    if (!good)
        *failure = check_failure(&cc.check);
    return good;
}

bool validate_cc(const Validator *validator, const int64_t *components, CcFacts *facts,
                 Failure *failure) {
    return examine(validator, components, true, facts, failure);
}

bool measure_cc(const Validator *validator, const int64_t *components, CcFacts *facts,
                Failure *failure) {
    return examine(validator, components, false, facts, failure);
}

Footprint validate_cc_footprint(const JobShape *shape) {
    return (Footprint){.passing = scan_bytes(shape, sizeof(int64_t), sizeof(Connection)) +
                                  scan_bytes(shape, sizeof(int64_t), 0)};
}
