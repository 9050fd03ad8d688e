// Tuple i draws from the stream at offset i * 2^64.
#include "generator/generator.h"

#include "base/bitmap.h"
#include "base/memory.h"
#include "generator/families.h"
#include "generator/kronecker.h"

#include <stdlib.h>

enum { INDEX_BITS = 63 };

struct Generator {
    Recipe recipe;
    Kronecker kronecker;
    KroneckerLanes *fill_lanes; // NULL without vector code
    size_t lanes;
    Jump over_tuples[INDEX_BITS]; // entry k skips 2^k tuples
};

static void choose_lanes(Generator *generator, Simd simd) {
#if defined(__x86_64__)
    if (simd != SIMD_SCALAR) {
        generator->fill_lanes = simd == SIMD_AVX2 ? kronecker_lanes_avx2 : kronecker_lanes_avx512;
        generator->lanes = simd == SIMD_AVX2 ? AVX2_LANES : AVX512_LANES;
    }
#elif defined(__aarch64__)
    if (simd != SIMD_SCALAR) {
        generator->fill_lanes = kronecker_lanes_neon;
        generator->lanes = BATCH_LANES;
    }
#if defined(HAVE_SVE)
    if (simd == SIMD_SVE)
        generator->fill_lanes = kronecker_lanes_sve;
#endif
#else
    (void)generator;
    (void)simd;
#endif
}

Generator *generator_create(const Recipe *recipe, Simd simd) {
    Generator *generator = NEW(Generator);
    generator->recipe = *recipe;
    generator->over_tuples[0] = jump_power_of_two(64);
    for (int bit = 1; bit < INDEX_BITS; bit++)
        generator->over_tuples[bit] = jump_twice(&generator->over_tuples[bit - 1]);
    if (recipe->family == FAMILY_KRONECKER) {
        generator->kronecker = kronecker_make(recipe);
        choose_lanes(generator, simd);
    }
    return generator;
}

void generator_destroy(Generator *generator) {
    free(generator);
}

static Stream stream_of_tuple(const Generator *generator, uint64_t index) {
    Stream stream = stream_seeded(generator->recipe.seeds);
    while (index)
        stream = stream_jump(stream, &generator->over_tuples[take_lowest_bit(&index)]);
    return stream;
}

// Returns how many tuples it filled: all but less than a vector of them.
static size_t fill_vectors(const Generator *generator, int64_t first, size_t count, Tuple *tuples,
                           float *weights) {
    size_t lanes = generator->lanes;
    Stream starts[MOST_LANES] = {stream_of_tuple(generator, first)};
    for (size_t lane = 1; lane < lanes; lane++)
        starts[lane] = stream_jump(starts[lane - 1], &generator->over_tuples[0]);
    const Jump *stride = &generator->over_tuples[__builtin_ctzll(lanes)];
    generator->fill_lanes(&generator->kronecker, starts, stride, count / lanes, tuples, weights);
    return count - count % lanes;
}

void generator_fill(const Generator *generator, int64_t first, size_t count, Tuple *tuples,
                    float *weights) {
    size_t done =
        generator->fill_lanes ? fill_vectors(generator, first, count, tuples, weights) : 0;
    Stream start = stream_of_tuple(generator, first + done);
    for (size_t i = done; i < count; i++) {
        Stream stream = start;
        tuples[i] = generator->recipe.family == FAMILY_KRONECKER
                        ? kronecker_tuple(&generator->kronecker, &stream)
                        : family_tuple(&generator->recipe, first + (int64_t)i, &stream);
        if (weights)
            weights[i] = weight_of_draw(stream_draw(&stream));
        start = stream_jump(start, &generator->over_tuples[0]);
    }
}

void generator_orient(const Generator *generator, Tuple *tuples, size_t count) {
    if (generator->recipe.family == FAMILY_KRONECKER)
        kronecker_orient(&generator->kronecker, tuples, count);
}
