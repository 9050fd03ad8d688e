// Distances that threads share. They are never negative, so their bits order as they do.
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

static inline float load_distance(const float *distance) {
    float value = 0;
    __atomic_load(distance, &value, __ATOMIC_RELAXED);
    return value;
}

// NOLINTNEXTLINE(readability-non-const-parameter): the builtin writes through it
static inline void store_distance(float *distance, float value) {
    __atomic_store(distance, &value, __ATOMIC_RELAXED);
}

// NOLINTNEXTLINE(readability-non-const-parameter): the builtin writes through it
static inline void lower_distance(float *least, float distance) {
    float seen = load_distance(least);
    while (distance < seen && !__atomic_compare_exchange(least, &seen, &distance, true,
                                                         __ATOMIC_RELAXED, __ATOMIC_RELAXED)) {
    }
}

// distance + step, but greater than `distance` even if rounding loses the step.
static inline float beyond(float distance, float step) {
    return fmaxf(distance + step, nextafterf(distance, INFINITY));
}

// Unlike fminf, this is one instruction.
static inline float nearer(float a, float b) {
    return a < b ? a : b;
}

static inline uint32_t bits_of(float distance) {
    uint32_t bits = 0;
    memcpy(&bits, &distance, sizeof bits);
    return bits;
}

static inline float float_of(uint32_t bits) {
    float distance = 0;
    memcpy(&distance, &bits, sizeof distance);
    return distance;
}

// Reverses the order of distances, so that a piggybacked maximum finds the least.
static inline uint64_t nearness(float distance) {
    return ~bits_of(distance);
}

static inline float distance_of(uint64_t nearness) {
    return float_of(~(uint32_t)nearness);
}
