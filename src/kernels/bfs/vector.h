// The search's inner loops, once for each instruction set. vector_scalar.c says what they compute.
#pragma once

#include "base/simd.h"
#include "graph/layout.h"

// keep_unseen may write this many entries past those it keeps.
enum { VECTOR_SLACK = 16 };

typedef struct {
    // hits[w] gets those bits b of candidates[w] for which columns[64w + b] is in the bitmap.
    void (*probe)(const uint32_t *columns, const uint64_t *candidates, size_t words,
                  const uint64_t *bitmap, uint64_t *hits);

    // found[i] gets the first column of row listed[i], from position `skip` on, that is in the
    // bitmap, or NO_VERTEX. Returns the entries that a one-by-one scan reads.
    uint64_t (*scan_rows)(const Rows *rows, const uint32_t *listed, size_t count, uint32_t skip,
                          const uint64_t *bitmap, uint32_t *found);

    // Copies the columns that are not in the bitmap, and returns how many.
    size_t (*keep_unseen)(const uint32_t *columns, size_t count, const uint64_t *bitmap,
                          uint32_t *unseen);

    // to[i] = from[i], past the cache. `to` is 64-byte aligned.
    void (*widen)(const int32_t *from, size_t count, int64_t *to);
} VectorCode;

extern const VectorCode vector_scalar, vector_avx2, vector_avx512;

// Also for the vector code, when a word has too few candidates to pay for gathers.
static inline uint64_t probe_one_by_one(const uint32_t *columns, uint64_t candidates,
                                        const uint64_t *bitmap) {
    uint64_t hits = 0;
    while (candidates) {
        unsigned bit = take_lowest_bit(&candidates);
        hits |= (bitmap[columns[bit] / 64] >> columns[bit] % 64 & 1) << bit;
    }
    return hits;
}

static inline void prefetch_later_row(const Rows *rows, const uint32_t *listed, size_t count,
                                      size_t now, uint32_t skip) {
    const size_t distance = 12;
    if (now + 2 * distance < count) {
        __builtin_prefetch(&rows->starts[listed[now + 2 * distance]]);
        __builtin_prefetch(&rows->lengths[listed[now + 2 * distance]]);
    }
    if (now + distance < count) {
        const uint32_t *columns = rows->columns + rows->starts[listed[now + distance]] + skip;
        __builtin_prefetch(columns);
        __builtin_prefetch(columns + 15);
    }
}
