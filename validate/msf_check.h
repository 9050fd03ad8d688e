// A minimum spanning forest: input edges only, no cycle, every component spanned, and minimal.
#pragma once

#include "validate/validator.h"

typedef struct {
    uint64_t forest_edges;
    double forest_weight; // the same on any ranks and threads
} MsfFacts;

// `forest` is a weighted list, spread over the ranks in any way. The tuples have weights.
bool validate_msf(const Validator *validator, const TupleList *forest, MsfFacts *facts,
                  Failure *failure);

// The facts without the validation.
MsfFacts measure_msf(const Validator *validator, const TupleList *forest);

Footprint validate_msf_footprint(const JobShape *shape);
