#include "base/arena.h"

#include "base/memory.h"

#include <stdlib.h>

void *arena_array(Arena *arena, size_t count, size_t size, bool placed) {
    arena->bytes += (double)count * (double)size;
    if (arena->imagined)
        return NULL;
    void *array = (placed ? array_create_placed : array_create)(count, size);
    arena->arrays = reallocate(arena->arrays, arena->count + 1, sizeof *arena->arrays);
    return arena->arrays[arena->count++] = array;
}

void arena_destroy(Arena *arena) {
    for (size_t i = 0; i < arena->count; i++)
        array_destroy(arena->arrays[i]);
    free(arena->arrays);
    *arena = (Arena){0};
}
