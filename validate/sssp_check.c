// Rounded addition never decreases when an operand grows. So if no tuple shortens a distance
// (rule 3), none exceeds the length of any path; and if the parents form a tree whose links add up
// exactly (rules 1, 2 and 5), each is the length of a path. Together they leave one possible
// answer.
#include "validate/sssp_check.h"

#include "base/atomic.h"
#include "validate/depths.h"
#include "validate/edge_count.h"
#include "validate/exact_sum.h"
#include "validate/tuple_scan.h"

#include <math.h>
#include <string.h>

static const float unreached = -1;

typedef struct {
    Tree tree;
    const float *distances;
    VertexTable table; // the distances, with one spelling of "unreached"
    Courier courier;
    ExactSum sum;
    int64_t farthest; // a float's bits, which order as it does when it is not negative
    uint64_t self_loops;
} SsspCheck;

static Defect judge_distance(float distance, bool is_reached, bool is_root) {
    if (is_root)
        return distance == 0 ? DEFECT_NONE : DEFECT_ROOT_DISTANCE;
    if (is_reached)
        return distance >= 0 && isfinite(distance) ? DEFECT_NONE : DEFECT_NOT_A_DISTANCE;
    return distance == unreached || distance == INFINITY ? DEFECT_NONE : DEFECT_UNREACHED_DISTANCE;
}

static uint64_t take_distances(void *context, size_t begin, size_t end) {
    SsspCheck *sssp = context;
    Tree *tree = &sssp->tree;
    float *own = sssp->table.own;
    ExactSum sum = {0};
    float farthest = 0;
    for (size_t i = begin; i < end; i++) {
        int64_t vertex = tree->check.own_first + (int64_t)i;
        bool is_reached = tree->parents[i] != -1;
        Defect defect = judge_distance(sssp->distances[i], is_reached, vertex == tree->root);
        own[i] = is_reached ? sssp->distances[i] : unreached;
        if (defect != DEFECT_NONE) {
            check_note(&tree->check, defect, vertex);
        } else if (is_reached) {
            exact_sum_add(&sum, own[i]);
            farthest = own[i] > farthest ? own[i] : farthest;
        }
    }
    int32_t bits = 0;
    memcpy(&bits, &farthest, sizeof bits);
    atomic_raise(&sssp->farthest, bits);
    exact_sum_merge(&sssp->sum, &sum);
    return 0;
}

static uint64_t check_relaxed(void *context, const Lookups *ends) {
    SsspCheck *sssp = context;
    const float *distances = ends->values;
    Link links[MOST_LOOKUPS];
    size_t link_count = 0;
    EdgeCounts counts = {0};
    for (size_t from = 0; from < ends->count; from++) {
        size_t to = from ^ 1;
        if (distances[from] == unreached)
            continue;
        float offer = distances[from] + ends->notes[from].weight;
        if (distances[to] == unreached)
            check_note(&sssp->tree.check, DEFECT_LEFT_OUT, ends->labels[to]);
        else if (!(distances[to] <= offer)) // a weight that is not a number fails too
            check_note(&sssp->tree.check, DEFECT_SHORTER_PATH, ends->labels[to]);
        links[link_count] = (Link){ends->labels[to], ends->labels[from]};
        link_count += distances[to] == offer;
        counts.nedge++;
        counts.self_loops += ends->labels[from] == ends->labels[to];
    }
    if (link_count)
        courier_send(&sssp->courier, links, link_count);
    if (counts.self_loops)
        ADD_SHARED(&sssp->self_loops, counts.self_loops / 2); // each was met from both ends
    return counts.nedge / 2;
}

static uint64_t count_joining(void *context, const Lookups *ends) {
    const Link *link = context;
    uint64_t count = 0;
    for (size_t i = 0; i < ends->count; i++)
        count += ends->labels[i] == link->child && ends->labels[i ^ 1] == link->parent;
    return count;
}

// An unproven link breaks rule 2 if a tuple joins its ends at all, and rule 5 if none does.
static void tell_rule_2_from_rule_5(SsspCheck *sssp) {
    Check *check = &sssp->tree.check;
    Link link = {check_failure(check).vertex, -1};
    if (partition_owner(&check->partition, link.child) == check->group->rank)
        link.parent = sssp->tree.parents[link.child - check->own_first];
    group_max(check->group, &link.parent, 1);
    TupleScan scan = {.table = &sssp->table, .visit = count_joining, .context = &link};
    if (!group_any(check->group, scan_tuples(check, &scan)))
        check_note(check, DEFECT_PARENT_NOT_NEIGHBOUR, link.child);
}

static EdgeCounts check_tuples(SsspCheck *sssp) {
    Check *check = &sssp->tree.check;
    vertex_table_publish(&sssp->table);
    sssp->courier = tree_begin_proofs(&sssp->tree);
    uint64_t nedge = scan_tuples(check, &(TupleScan){.table = &sssp->table,
                                                     .with_weights = true,
                                                     .visit = check_relaxed,
                                                     .context = sssp,
                                                     .courier = &sssp->courier});
    tree_finish_proofs(&sssp->tree, &sssp->courier, DEFECT_DISTANCE_NOT_SUM);
    if (!check_agree(check) && check_failure(check).defect == DEFECT_DISTANCE_NOT_SUM)
        tell_rule_2_from_rule_5(sssp);
    return total_edges(check->group, (EdgeCounts){nedge, sssp->self_loops});
}

// Rule 1 does not follow from the distances: links of weight 0, or too light to change a sum, can
// close a cycle.
static void check_for_cycles(Tree *tree) {
    int64_t deepest = 0;
    VertexTable depths = find_depths(tree, &deepest);
    vertex_table_destroy(&depths);
}

static bool check_distances(SsspCheck *sssp, Validator *validator, bool validating,
                            SsspFacts *facts) {
    Check *check = &sssp->tree.check;
    if (validating)
        check_for_cycles(&sssp->tree);
    sssp->table = vertex_table_create(check->group, &check->partition, sizeof(float));
    parallel_for(check->own_count, COURIER_CHUNK, take_distances, sssp);
    if (!check_agree(check))
        return false;
    EdgeCounts edges = validating ? check_tuples(sssp) : count_edges(&sssp->tree, validator);
    if (!check_agree(check))
        return false;
    *facts = (SsspFacts){edges, sssp->tree.reached, 0, exact_sum_total(check->group, sssp->sum)};
    group_max(check->group, &sssp->farthest, 1);
    memcpy(&facts->max_distance, &(int32_t){(int32_t)sssp->farthest}, sizeof(float));
    return true;
}

static bool examine(Validator *validator, int64_t root, const int64_t *parents,
                    const float *distances, bool validating, SsspFacts *facts, Failure *failure) {
    SsspCheck sssp = {.distances = distances};
    *facts = (SsspFacts){0};
    bool good = tree_open(&sssp.tree, validator, root, parents) &&
                check_distances(&sssp, validator, validating, facts);
    if (!good)
        *failure = check_search_failure(&sssp.tree.check, root);
    vertex_table_destroy(&sssp.table);
    tree_close(&sssp.tree);
    return good;
}

bool validate_sssp(Validator *validator, int64_t root, const int64_t *parents,
                   const float *distances, SsspFacts *facts, Failure *failure) {
    return examine(validator, root, parents, distances, true, facts, failure);
}

bool measure_sssp(Validator *validator, int64_t root, const int64_t *parents,
                  const float *distances, SsspFacts *facts, Failure *failure) {
    return examine(validator, root, parents, distances, false, facts, failure);
}

Footprint validate_sssp_footprint(const JobShape *shape) {
    return (Footprint){
        .passing = tree_bytes(shape) +
                   fmax(depths_bytes(shape), scan_bytes(shape, sizeof(float), sizeof(Link)))};
}
