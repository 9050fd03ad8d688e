// Bitmaps are arrays of 64-bit words; bit i is bit i % 64 of word i / 64.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline size_t bitmap_words(size_t bits) {
    return (bits + 63) / 64;
}

static inline uint64_t bit_of(size_t index) {
    return (uint64_t)1 << (index % 64);
}

static inline bool bitmap_test(const uint64_t *bitmap, size_t index) {
    return (__atomic_load_n(&bitmap[index / 64], __ATOMIC_RELAXED) >> (index % 64)) & 1;
}

// The 64 bits from `index` on. It reads the word after that of `index`.
static inline uint64_t bitmap_word_from(const uint64_t *bitmap, size_t index) {
    const uint64_t *words = bitmap + index / 64;
    return words[0] >> index % 64 | words[1] << 1 << (63 - index % 64);
}

// For a word that no other thread writes.
static inline void bitmap_set(uint64_t *bitmap, size_t index) {
    bitmap[index / 64] |= bit_of(index);
}

static inline void bitmap_clear(uint64_t *bitmap, size_t index) {
    bitmap[index / 64] &= ~bit_of(index);
}

// Sets the bit; of the threads that race for it, exactly one gets true.
// NOLINTNEXTLINE(readability-non-const-parameter): the builtin writes through it
static inline bool bitmap_claim(uint64_t *bitmap, size_t index) {
    return !bitmap_test(bitmap, index) &&
           !(__atomic_fetch_or(&bitmap[index / 64], bit_of(index), __ATOMIC_RELAXED) &
             bit_of(index));
}

// As bitmap_claim, with the cost of an atomic only if other threads share the bitmap.
static inline bool bitmap_take(uint64_t *bitmap, size_t index, bool shared) {
    if (shared)
        return bitmap_claim(bitmap, index);
    uint64_t word = bitmap[index / 64];
    bitmap[index / 64] = word | bit_of(index);
    return !(word & bit_of(index));
}

// Written out because the builtin is a library call on baseline x86-64. Compilers turn this form
// into the instruction where there is one.
static inline unsigned count_bits(uint64_t word) {
    word -= (word >> 1) & 0x5555555555555555;
    word = (word & 0x3333333333333333) + ((word >> 2) & 0x3333333333333333);
    word = (word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f;
    return (unsigned)((word * 0x0101010101010101) >> 56);
}

// Clears the lowest set bit of a non-zero word and returns its position.
static inline unsigned take_lowest_bit(uint64_t *word) {
    unsigned position = (unsigned)__builtin_ctzll(*word);
    *word &= *word - 1;
    return position;
}

// The bits of word `word` that lie below bit `bits` of the whole bitmap.
static inline uint64_t bits_below(size_t bits, size_t word) {
    if (bits >= (word + 1) * 64)
        return UINT64_MAX;
    return bits > word * 64 ? bit_of(bits) - 1 : 0;
}
