// A gather of bitmap words by loads and blends. It outruns the gather instruction on AMD's
// processors, and does not suffer from the microcode that slows that instruction on many of
// Intel's.
#pragma once

#include <immintrin.h>
#include <stddef.h>
#include <stdint.h>

// Half a bitmap word.
typedef int32_t __attribute__((may_alias)) HalfWord;

static inline __m256i half_word_of(uint32_t column, const uint64_t *bitmap) {
    return _mm256_set1_epi32(((const HalfWord *)bitmap)[column / 32]);
}

// Lanes `odd - 1` and `odd`; the other lanes repeat them.
static inline __m256i gather_pair(const uint32_t *columns, size_t odd, const uint64_t *bitmap) {
    return _mm256_blend_epi32(half_word_of(columns[odd - 1], bitmap),
                              half_word_of(columns[odd], bitmap), 0xaa);
}

// The half words that hold the bits of eight columns.
static inline __m256i gather_half_words(const uint32_t *columns, const uint64_t *bitmap) {
    __m256i low =
        _mm256_blend_epi32(gather_pair(columns, 1, bitmap), gather_pair(columns, 3, bitmap), 0xcc);
    __m256i high =
        _mm256_blend_epi32(gather_pair(columns, 5, bitmap), gather_pair(columns, 7, bitmap), 0xcc);
    return _mm256_blend_epi32(low, high, 0xf0);
}
