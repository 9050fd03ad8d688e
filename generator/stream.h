// The benchmark's random stream: a multiple recursive generator of order five (L'Ecuyer, Blouin and
// Couture, 1993). A draw is linear in the state, so skipping any number of draws is one matrix.
#pragma once

#include "generator/recipe.h"

enum { STREAM_ORDER = 5, STREAM_MODULUS = 0x7fffffff };
enum { NEWEST_FACTOR = 107374182, OLDEST_FACTOR = 104480 };

typedef struct {
    uint32_t z[STREAM_ORDER]; // the last draws, newest first
} Stream;

typedef struct {
    uint32_t at[STREAM_ORDER][STREAM_ORDER];
} Jump;

Stream stream_seeded(Seeds seeds);

// The jump over 2^exponent draws.
Jump jump_power_of_two(int exponent);
Jump jump_twice(const Jump *jump);
Stream stream_jump(Stream stream, const Jump *jump);

// Keeps the residue and drops 31 bits, since 2^31 is 1 modulo STREAM_MODULUS.
static inline uint64_t stream_fold(uint64_t value) {
    return (value & STREAM_MODULUS) + (value >> 31);
}

// The residue of a value below 2^61.
static inline uint32_t stream_reduce(uint64_t value) {
    uint32_t folded = (uint32_t)stream_fold(value);
    return folded >= STREAM_MODULUS ? folded - STREAM_MODULUS : folded;
}

static inline uint32_t stream_draw(Stream *stream) {
    const uint32_t *z = stream->z;
    uint32_t draw = stream_reduce((uint64_t)NEWEST_FACTOR * z[0] + (uint64_t)OLDEST_FACTOR * z[4]);
    *stream = (Stream){{draw, z[0], z[1], z[2], z[3]}};
    return draw;
}

// Rounded twice, as the reference does, so exactly 0 and 1 can both occur.
static inline float weight_of_draw(uint32_t draw) {
    return (float)((double)(float)(int32_t)draw * (1.0 / STREAM_MODULUS));
}
