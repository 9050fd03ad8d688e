#include "base/memory.h"

#include "base/numbers.h"
#include "base/parallel.h"
#include "base/phrase.h"
#include "base/problem.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { CACHE_LINE = 64, SMALL_PAGE = 4096, HUGE_PAGE = 2 << 20 };

// AddressSanitizer sees overruns on the heap only.
#if defined(__SANITIZE_ADDRESS__)
static const size_t smallest_mapping = SIZE_MAX;
#else
static const size_t smallest_mapping = HUGE_PAGE / 2;
#endif

// Sits in the cache line before an array.
typedef struct {
    void *block;
    size_t mapped_bytes; // 0 for a block from the heap
} ArrayHeader;

static _Noreturn void out_of_memory(size_t count, size_t size) {
    fail_alone(STATUS_RESOURCES, "out of memory: a rank could not allocate %s more",
               phrase_bytes((double)count * (double)size).text);
}

static size_t checked_bytes(size_t count, size_t size) {
    if (size != 0 && count > (SIZE_MAX / 2) / size)
        out_of_memory(count, size);
    return count * size;
}

void *allocate(size_t count, size_t size) {
    void *memory = calloc(1, max_size(checked_bytes(count, size), 1));
    if (!memory)
        out_of_memory(count, size);
    return memory;
}

void *reallocate(void *memory, size_t count, size_t size) {
    void *moved = realloc(memory, max_size(checked_bytes(count, size), 1));
    if (!moved)
        out_of_memory(count, size);
    return moved;
}

static char *first_boundary_after_header(char *block, size_t alignment) {
    return block + (round_up((uintptr_t)block + CACHE_LINE, alignment) - (uintptr_t)block);
}

void *array_create(size_t count, size_t size) {
    size_t bytes = checked_bytes(count, size) + ARRAY_SLACK;
    ArrayHeader header = {0};
    char *array = NULL;
    if (bytes < smallest_mapping) {
        header.block = allocate(1, bytes + (size_t)2 * CACHE_LINE);
        array = first_boundary_after_header(header.block, CACHE_LINE);
    } else {
        header.mapped_bytes = bytes + HUGE_PAGE;
        header.block = mmap(NULL, header.mapped_bytes, PROT_READ | PROT_WRITE,
                            MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (header.block == MAP_FAILED)
            out_of_memory(count, size);
        array = first_boundary_after_header(header.block, HUGE_PAGE);
#ifdef MADV_HUGEPAGE
        madvise(array, bytes, MADV_HUGEPAGE); // only advice: small pages work too
#endif
    }
    memcpy(array - CACHE_LINE, &header, sizeof header);
    return array;
}

static ArrayHeader header_of(const void *array) {
    ArrayHeader header;
    memcpy(&header, (const char *)array - CACHE_LINE, sizeof header);
    return header;
}

void array_trim(void *array, size_t bytes) {
    ArrayHeader header = header_of(array);
    size_t kept =
        (size_t)((char *)array - (char *)header.block) + round_up(bytes + ARRAY_SLACK, HUGE_PAGE);
    if (kept < header.mapped_bytes)
        madvise((char *)header.block + kept, header.mapped_bytes - kept, MADV_DONTNEED);
}

void array_destroy(void *array) {
    if (!array)
        return;
    ArrayHeader header = header_of(array);
    if (header.mapped_bytes)
        munmap(header.block, header.mapped_bytes);
    else
        free(header.block);
}

static uint64_t touch_pages(void *context, size_t begin, size_t end) {
    volatile char *array = context;
    for (size_t at = begin; at < end; at += SMALL_PAGE)
        array[at] = 0;
    return 0;
}

void array_place(void *array, size_t bytes) {
    parallel_for(bytes, HUGE_PAGE, touch_pages, array);
}

void *array_create_placed(size_t count, size_t size) {
    void *array = array_create(count, size);
    array_place(array, count * size);
    return array;
}
