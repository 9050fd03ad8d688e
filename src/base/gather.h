// Random reads, many in flight at once.
#pragma once

#include <stddef.h>
#include <stdint.h>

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

// to[i] = from[places[i]], for values of `size` bytes.
void gather_values(void *to, const void *from, size_t size, const uint32_t *places, size_t count);
