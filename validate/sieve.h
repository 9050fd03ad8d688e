// The inner loop of breadth-first validation, for one-byte marks. It counts a run of tuples, and
// flags those that may link an end to its parent. It only vouches for runs with nothing wrong: on a
// tuple outside the window, or with ends more than a level apart, it returns false.
#pragma once

#include "base/simd.h"
#include "validate/marks.h"

enum { SIEVE_BLOCK = 256 }; // a run is a multiple of this

// The marks of the labels that the tuples may have.
typedef struct {
    int64_t first, count;
    const uint8_t *marks;
} Window;

static inline bool window_holds(Window window, int64_t label) {
    return (uint64_t)(label - window.first) < (uint64_t)window.count;
}

// A bit for each tuple.
typedef union {
    uint32_t halves[TUPLE_SPAN / 32];
    uint64_t words[TUPLE_SPAN / 64];
} TupleFlags;

typedef struct {
    EdgeCounts counts;
    TupleFlags u_is_child, v_is_child;
} Sifted;

typedef bool Sieve(Window window, const Tuple *tuples, size_t count, Sifted *sifted);

// For all but the plain one, the window is not empty and its labels are below 2^32.
Sieve sift_plain, sift_avx2, sift_neon, sift_sve;
Sieve *sieve_for(Simd simd);
