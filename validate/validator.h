// The validator. Results are checked against the tuples, with no code from the graph or the
// kernels. Every check is collective, gives every rank the same answer, and is safe on arrays that
// hold anything at all.
#pragma once

#include "base/footprint.h"
#include "base/simd.h"
#include "comm/group.h"
#include "comm/partition.h"
#include "tuples/tuple_list.h"
#include "validate/failure.h"

// The tuples inside a search's component, repeats and self-loops included.
typedef struct {
    uint64_t nedge;
    uint64_t self_loops;
} EdgeCounts;

// The caller fills the first group of fields and leaves the rest zero. It holds no memory.
typedef struct {
    const Group *group;
    const Partition *partition; // of the result arrays; it must hold every tuple's ends
    const TupleList *tuples;
    Simd simd;
    const struct Adjacency *adjacency; // of the same tuples; may be NULL

    // The largest component counted so far, so that searches that are not validated need not read
    // the tuples again. Validation never reads it.
    uint64_t cached_vertices_hash;
    EdgeCounts cached_counts;
} Validator;
