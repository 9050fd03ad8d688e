// The threaded loop. Each thread starts on its own contiguous share of the range, so that it meets
// the pages it placed, and then helps the others. Any team size works, and a range of one chunk
// runs on the caller without waking the team.
#pragma once

#include <stddef.h>
#include <stdint.h>

// Does [begin, end) and returns its contribution to the loop's sum.
typedef uint64_t ChunkFunction(void *context, size_t begin, size_t end);

// Calls `function` on every chunk of [0, count) and returns the sum of the results. Chunks begin at
// multiples of `chunk`.
uint64_t parallel_for(size_t count, size_t chunk, ChunkFunction *function, void *context);

// The chunk, up to `largest`, that gives every thread an equal part of a short range. A range no
// longer than `longest_serial` stays whole.
size_t parallel_chunk(size_t count, size_t longest_serial, size_t largest);

// The chunk for work that lies unevenly in its range: a multiple of `unit` that gives each thread
// many, up to `largest`. A range no longer than that stays whole.
size_t parallel_fine_chunk(size_t count, size_t unit, size_t largest);

void parallel_fill(void *memory, int byte, size_t bytes);
void parallel_copy(void *to, const void *from, size_t bytes);

// Replaces each value with the sum of those before it, and returns the total.
uint64_t parallel_prefix_sum(uint64_t *values, size_t count);
