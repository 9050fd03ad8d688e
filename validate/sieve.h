// The inner loop of breadth-first validation, for one-byte marks. It counts a run of tuples, and
// flags those that may link an end to its parent. It only vouches for runs with nothing wrong: on a
// tuple outside the partition, or with ends more than a level apart, it returns false.
#pragma once

#include "validate/marks.h"

enum { SIEVE_BLOCK = 256 }; // a run is a multiple of this

// A bit for each tuple.
typedef union {
    uint32_t halves[TUPLE_SPAN / 32];
    uint64_t words[TUPLE_SPAN / 64];
} TupleFlags;

typedef struct {
    EdgeCounts counts;
    TupleFlags u_is_child, v_is_child;
} Sifted;

bool sift_plain(Partition partition, const uint8_t *marks, const Tuple *tuples, size_t count,
                Sifted *sifted);

// The partition's labels are below 2^32.
bool sift_avx2(Partition partition, const uint8_t *marks, const Tuple *tuples, size_t count,
               Sifted *sifted);
