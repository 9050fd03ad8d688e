// A hash of a set of tuples, which ties every later copy of the list to what was first stored. It
// is a sum, so it ignores the order of the tuples and which rank has them. The order of a tuple's
// ends does not count either.
#pragma once

#include "base/problem.h"
#include "tuples/tuple_list.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

static inline uint64_t edge_digest(int64_t u, int64_t v) {
    const int64_t ends[] = {u < v ? u : v, u < v ? v : u};
    return XXH3_64bits(ends, sizeof ends);
}

// Adds the span, with its weights if it has any. Any thread may call it.
void digest_add(Digest *digest, TupleSpan span);

// For a copy of the list whose digest is not the original's. Returns false.
bool problem_tuples_changed(Problem *problem);
