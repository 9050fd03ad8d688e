// Kronecker tuples. Each of SCALE rounds picks a quadrant of the adjacency matrix, and so one bit
// of both ends; a fixed permutation then scrambles the labels, so that they hint at no degree.
#pragma once

#include "generator/stream.h"
#include "generator/tuple.h"

#include <stddef.h>

// A draw is "fair" from this value on. Smaller ones are thrown away, which leaves every remainder
// modulo INITIATOR_WHOLE equally likely.
enum { SMALLEST_FAIR_DRAW = STREAM_MODULUS % INITIATOR_WHOLE };

typedef struct {
    int scale;
    uint32_t b_end, c_end, a_end; // a draw's remainder picks quadrant b, c, a or d, in that order
    uint64_t scramble_offset, scramble_factors[2];
} Kronecker;

Kronecker kronecker_make(const Recipe *recipe);

static inline uint64_t reverse_bits(uint64_t word) {
#if defined(__aarch64__)
    __asm__("rbit %0, %0" : "+r"(word));
    return word;
#else
    word = __builtin_bswap64(word);
    word = (word >> 4 & 0x0f0f0f0f0f0f0f0f) | (word & 0x0f0f0f0f0f0f0f0f) << 4;
    word = (word >> 2 & 0x3333333333333333) | (word & 0x3333333333333333) << 2;
    return (word >> 1 & 0x5555555555555555) | (word & 0x5555555555555555) << 1;
#endif
}

static inline int64_t kronecker_scramble(const Kronecker *kronecker, uint64_t label) {
    label += kronecker->scramble_offset;
    for (int i = 0; i < 2; i++)
        label = reverse_bits(label * kronecker->scramble_factors[i]) >> (64 - kronecker->scale);
    return (int64_t)label;
}

// Leaves the stream at the draw that gives the tuple's weight.
Tuple kronecker_tuple(const Kronecker *kronecker, Stream *stream);

// See generator_orient.
void kronecker_orient(const Kronecker *kronecker, Tuple *tuples, size_t count);

// kronecker_tuple for many tuples, one in each vector lane. Lane i begins at starts[i], and
// `stride` leads from a lane's start to its next. Fills `groups` tuples a lane; `weights` may be
// NULL.
typedef void KroneckerLanes(const Kronecker *kronecker, const Stream *starts, const Jump *stride,
                            size_t groups, Tuple *tuples, float *weights);

enum { AVX2_LANES = 4, AVX512_LANES = 8, BATCH_LANES = 64, MOST_LANES = BATCH_LANES };
KroneckerLanes kronecker_lanes_avx2, kronecker_lanes_avx512;
KroneckerLanes kronecker_lanes_neon, kronecker_lanes_sve; // of BATCH_LANES
