#include "base/gather.h"

#include <string.h>

static inline void gather(char *to, const char *from, size_t size, const uint32_t *places,
                          size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (i + PREFETCH_DISTANCE < count)
            __builtin_prefetch(from + places[i + PREFETCH_DISTANCE] * size);
        memcpy(to + i * size, from + places[i] * size, size);
    }
}

// A constant size lets the compiler move a value without calling memcpy.
void gather_values(void *to, const void *from, size_t size, const uint32_t *places, size_t count) {
    if (size == 1)
        gather(to, from, 1, places, count);
    else if (size == 4)
        gather(to, from, 4, places, count);
    else if (size == 8)
        gather(to, from, 8, places, count);
    else
        gather(to, from, size, places, count);
}
