#include "base/gather.h"

#include "base/memory.h"
#include "base/parallel.h"

#include <string.h>

enum { VALUES_A_CHUNK = 1 << 12 };

SPECIALIZED void gather(char *to, const char *from, size_t size, const Index *places,
                        size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (i + PREFETCH_DISTANCE < count)
            __builtin_prefetch(from + places[i + PREFETCH_DISTANCE] * size);
        memcpy(to + i * size, from + places[i] * size, size);
    }
}

void gather_values(void *to, const void *from, size_t size, const Index *places, size_t count) {
    WITH_CONSTANT_SIZE(size, gather(to, from, constant_size, places, count));
}

typedef struct {
    char *to;
    const void *from;
    size_t size;
    const Index *places;
} Gathering;

static uint64_t gather_chunk(void *context, size_t begin, size_t end) {
    const Gathering *job = context;
    gather_values(job->to + begin * job->size, job->from, job->size, job->places + begin,
                  end - begin);
    return 0;
}

void parallel_gather(void *to, const void *from, size_t size, const Index *places, size_t count) {
    parallel_for(count, parallel_chunk(count, VALUES_A_CHUNK / 4, VALUES_A_CHUNK), gather_chunk,
                 &(Gathering){to, from, size, places});
}

void parallel_reorder(void *array, size_t size, const Index *old_places, size_t count) {
    void *old = array_create(count, size);
    parallel_copy(old, array, count * size);
    parallel_gather(array, old, size, old_places, count);
    array_destroy(old);
}
