// Kronecker tuples. Each of SCALE rounds picks a quadrant of the adjacency matrix, and so one bit
// of both ends; a fixed permutation then scrambles the labels, so that they hint at no degree.
#pragma once

#include "generator/stream.h"
#include "generator/tuple.h"

#include <stddef.h>

// Smaller draws are thrown away, which leaves every remainder equally likely.
enum { SMALLEST_FAIR_DRAW = STREAM_MODULUS % INITIATOR_WHOLE };

typedef struct {
    int scale;
    uint32_t b_end, c_end, a_end; // a draw's remainder picks quadrant b, c, a or d, in that order
    uint64_t scramble_offset, scramble_factors[2];
} Kronecker;

Kronecker kronecker_make(const Recipe *recipe);

// Leaves the stream at the draw that gives the tuple's weight.
Tuple kronecker_tuple(const Kronecker *kronecker, Stream *stream);

// The same for many tuples, one in each vector lane. Lane i begins at starts[i], and `stride`
// leads from a lane's start to its next. Fills `groups` tuples a lane; `weights` may be NULL.
typedef void KroneckerLanes(const Kronecker *kronecker, const Stream *starts, const Jump *stride,
                            size_t groups, Tuple *tuples, float *weights);

enum { AVX2_LANES = 4, AVX512_LANES = 8 };
KroneckerLanes kronecker_lanes_avx2, kronecker_lanes_avx512;
