// Arrays that are allocated and freed together. One function lays them out: given a real arena it
// allocates them, and given an imagined one it only adds up their bytes, so the memory estimate
// cannot drift from the code. A real arena starts as {0}.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// A real one starts as {0}.
typedef struct {
    bool imagined; // its arrays are NULL, and it needs no arena_destroy
    double bytes;
    void **arrays;
    size_t count;
} Arena;

// As array_create, or with `placed` as array_create_placed (memory.h).
void *arena_array(Arena *arena, size_t count, size_t size, bool placed);
void arena_destroy(Arena *arena);

#define ARENA_ARRAY(arena, type, count) ((type *)arena_array(arena, count, sizeof(type), false))
#define ARENA_PLACED_ARRAY(arena, type, count)                                                     \
    ((type *)arena_array(arena, count, sizeof(type), true))
