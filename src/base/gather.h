// Gathers from an array at random indices, prefetched so that many cache misses overlap.
#pragma once

#include "base/index.h"

// How many entries ahead a loop of cache misses prefetches.
enum { PREFETCH_DISTANCE = 24 };

// Asks for the cache line as its only holder. On baseline x86-64 the builtin asks for a shared
// copy, and an atomic then stalls; processors without this instruction ignore it.
static inline void prefetch_for_write(const void *address) {
#if defined(__x86_64__)
    __asm__ volatile("prefetchw (%0)" : : "r"(address));
#else
    __builtin_prefetch(address, 1);
#endif
}

// Runs a statement with `constant_size` equal to `size`. For the usual sizes it is a constant,
// which lets the compiler move an item without calling memcpy.
#define WITH_CONSTANT_SIZE(size, statement)                                                        \
    switch (size) {                                                                                \
        SIZE_CASE(case 1, 1, statement)                                                            \
        SIZE_CASE(case 4, 4, statement)                                                            \
        SIZE_CASE(case 8, 8, statement)                                                            \
        SIZE_CASE(case 12, 12, statement)                                                          \
        SIZE_CASE(case 16, 16, statement)                                                          \
        SIZE_CASE(case 20, 20, statement)                                                          \
        SIZE_CASE(default, size, statement)                                                        \
    }
#define SIZE_CASE(label, value, statement)                                                         \
    label : {                                                                                      \
        const size_t constant_size = (value);                                                      \
        statement;                                                                                 \
    } break;

// to[i] = from[places[i]], for values of `size` bytes; `to` may be `places`.
void gather_values(void *to, const void *from, size_t size, const Index *places, size_t count);
void parallel_gather(void *to, const void *from, size_t size, const Index *places, size_t count);

// Entry i becomes what entry old_places[i] was.
void parallel_reorder(void *array, size_t size, const Index *old_places, size_t count);
