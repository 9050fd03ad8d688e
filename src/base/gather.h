// Random reads, many in flight at once.
#pragma once

#include <stddef.h>
#include <stdint.h>

// How many entries ahead a loop of cache misses prefetches.
enum { PREFETCH_DISTANCE = 24 };

// to[i] = from[places[i]], for values of `size` bytes.
void gather_values(void *to, const void *from, size_t size, const uint32_t *places, size_t count);
