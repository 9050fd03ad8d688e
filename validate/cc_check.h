// Connected components, checked against those that the validator finds in the tuples by itself.
#pragma once

#include "validate/validator.h"

// Every label of the partition counts, so an isolated one is a component.
typedef struct {
    uint64_t components;
    uint64_t largest_component;
} CcFacts;

// `components` names, for each label this rank owns, one vertex of its component: the same one
// for the whole component.
bool validate_cc(const Validator *validator, const int64_t *components, CcFacts *facts,
                 Failure *failure);

// The facts without the validation. It fails only on entries that are out of range.
bool measure_cc(const Validator *validator, const int64_t *components, CcFacts *facts,
                Failure *failure);

Footprint validate_cc_footprint(const JobShape *shape);
