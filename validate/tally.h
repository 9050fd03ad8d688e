// Rules 3 and 4 of a breadth-first tree: a run of tuples against the marks of their ends.
#pragma once

#include "base/simd.h"
#include "comm/ask_owners.h"
#include "validate/sieve.h"

typedef struct {
    EdgeCounts counts;
    size_t link_count;
    Link links[TUPLE_SPAN]; // the tuples that may prove rule 5: about one in twenty
} Tally;

// Both fill the tally, and note breaches of rules 3 and 4. tally_span reads one-byte marks from the
// window; tally_ends is given marks of either width.
void tally_span(Check *check, Simd simd, Window window, TupleSpan span, Tally *tally);
void tally_ends(Check *check, const VertexTable *marks, const Lookups *ends, Tally *tally);
