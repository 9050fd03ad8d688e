// Chooses the keys, which are the roots of the searches. Every function is collective.
#pragma once

#include "harness/workload.h"
#include "io/document.h"

typedef struct {
    size_t count;
    int64_t *roots; // the caller frees it
} Keys;

// The scored keys: those of --roots, or sampled ones.
bool keys_scored(const Workload *workload, Keys *keys, Problem *problem);

// Keys for warming up and tuning. They follow the standard 64 in the same sample, and none is in
// `scored`. A small graph may have fewer than wanted, or none.
Keys keys_unscored(const Workload *workload, const Keys *scored, size_t wanted);

// A new array of the keys as the user knows them.
json_t *keys_to_json(const Workload *workload, const Keys *keys);
