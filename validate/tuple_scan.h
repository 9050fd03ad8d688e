// One pass over a tuple list, with a table's values at both ends of each tuple.
#pragma once

#include "comm/ask_owners.h"
#include "validate/check.h"

// Entries 2i and 2i + 1 of `ends` are the two ends of a tuple; both notes hold its weight.
typedef uint64_t TupleVisitor(void *context, const Lookups *ends);

typedef struct {
    const TupleList *list; // NULL for the input
    const VertexTable *table;
    bool with_weights;
    TupleVisitor *visit;
    void *context;
    Courier *courier; // if the visitor sends messages
} TupleScan;

// Collective. Returns this rank's sum of what the visitor returned. A tuple with an end outside
// the partition is noted as a defect, and not visited.
uint64_t scan_tuples(Check *check, const TupleScan *scan);

static inline bool tuple_is_inside(Check *check, int64_t u, int64_t v, Defect otherwise) {
    bool u_inside = partition_holds(&check->partition, u);
    if (u_inside && partition_holds(&check->partition, v))
        return true;
    check_note(check, otherwise, u_inside ? v : u);
    return false;
}

// A rank's memory for a table, and for scans of it that send messages of this size.
double scan_bytes(const JobShape *shape, size_t value_size, size_t message_size);
