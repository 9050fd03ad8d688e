// One validation in progress: this rank's vertices, and the first defect found so far.
#pragma once

#include "validate/validator.h"

typedef struct {
    const Group *group;
    const TupleList *tuples;
    Partition partition;
    int64_t own_first; // this rank's labels are [own_first, own_first + own_count)
    size_t own_count;
    int64_t finding; // the defect, then the vertex, so that the least is the one to report
} Check;

Check check_begin(const Validator *validator);

// Any thread may call it. `vertex` is a label of at most LABEL_BITS bits.
void check_note(Check *check, Defect defect, int64_t vertex);

// Collective. Shares the findings, and returns whether there are none.
bool check_agree(Check *check);

// Call these after check_agree has returned false. check_search_failure adds the root, and the
// number of the broken rule.
Failure check_search_failure(const Check *check, int64_t root);
Failure check_failure(const Check *check);
