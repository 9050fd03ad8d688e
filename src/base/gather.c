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

void gather_values(void *to, const void *from, size_t size, const uint32_t *places, size_t count) {
    WITH_CONSTANT_SIZE(size, gather(to, from, constant_size, places, count));
}
