#include "validate/check.h"

#include "base/atomic.h"

static const int64_t no_finding = INT64_MAX;

static const struct {
    int rule;
    const char *reason;
} defects[] = {
    [DEFECT_ROOT_OUTSIDE] = {1, "the root is not a vertex of the graph"},
    [DEFECT_ROOT_PARENT] = {1, "the root is not its own parent"},
    [DEFECT_PARENT_OUTSIDE] = {1, "its parent is neither -1 nor a vertex of the graph"},
    [DEFECT_NO_WAY_TO_ROOT] = {1, "its parents lead to a cycle or to an unreached vertex, and not "
                                  "to the root"},
    [DEFECT_TOO_DEEP] = {1, "it lies deeper than can be checked in a graph this large"},
    [DEFECT_ROOT_DISTANCE] = {2, "the root's distance is not 0"},
    [DEFECT_NOT_A_DISTANCE] = {2, "it has a parent, but its distance is negative or not finite"},
    [DEFECT_UNREACHED_DISTANCE] = {2, "it has no parent, but its distance is not -1 or infinity"},
    [DEFECT_COMPONENT_OUTSIDE] = {0, "its component is not named after a vertex of the graph"},
    [DEFECT_FOREST_EDGE_OUTSIDE] = {0, "it ends a forest edge but is not a vertex of the graph"},
    [DEFECT_FOREST_WEIGHT] = {0, "the weight of one of its forest edges is not finite"},
    [DEFECT_FOREST_CYCLE] = {0, "the forest has a cycle in its component"},
    [DEFECT_TUPLE_OUTSIDE] = {4, "a tuple holds it, but the result has no entry for it"},
    [DEFECT_PARENT_NOT_NEIGHBOUR] = {5, "no tuple joins it to its parent"},
    [DEFECT_DISTANCE_NOT_SUM] = {2, "its distance is not its parent's plus the weight of a tuple "
                                    "between them"},
    [DEFECT_LEFT_OUT] = {4, "it is unreached, but a tuple joins it to a reached vertex"},
    [DEFECT_LEVELS_APART] = {3, "a tuple joins it to a vertex more than one level nearer the root"},
    [DEFECT_SHORTER_PATH] = {3, "a tuple gives it a shorter distance"},
    [DEFECT_WRONGLY_SPLIT] = {0, "wrongly split from a vertex that the tuples connect it to"},
    [DEFECT_WRONGLY_MERGED] = {0, "wrongly merged with a vertex that no tuples connect it to"},
    [DEFECT_NOT_INPUT_EDGE] = {0, "one of its forest edges is no input tuple of that weight"},
    [DEFECT_NOT_SPANNING] = {0, "a tuple joins it to another tree of the forest"},
    [DEFECT_NOT_MINIMAL] = {0, "one of its tuples would make the forest lighter"},
};

Check check_begin(const Validator *validator) {
    return (Check){.group = validator->group,
                   .tuples = validator->tuples,
                   .partition = *validator->partition,
                   .own_first = partition_begin(validator->partition, validator->group->rank),
                   .own_count = partition_size(validator->partition, validator->group->rank),
                   .finding = no_finding};
}

void check_note(Check *check, Defect defect, int64_t vertex) {
    atomic_lower(&check->finding, (int64_t)defect << LABEL_BITS | vertex);
}

bool check_agree(Check *check) {
    group_min(check->group, &check->finding, 1);
    return check->finding == no_finding;
}

Failure check_failure(const Check *check) {
    Defect defect = (Defect)(check->finding >> LABEL_BITS);
    return (Failure){.defect = defect,
                     .root = -1,
                     .vertex = check->finding & (((int64_t)1 << LABEL_BITS) - 1),
                     .reason = defects[defect].reason};
}

Failure check_search_failure(const Check *check, int64_t root) {
    Failure failure = check_failure(check);
    failure.rule = defects[failure.defect].rule;
    failure.root = root;
    if (failure.defect == DEFECT_ROOT_OUTSIDE)
        failure.vertex = root; // which may be any number at all
    return failure;
}
