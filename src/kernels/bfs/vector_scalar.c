#include "kernels/bfs/vector.h"

static void probe(const uint32_t *columns, const uint64_t *candidates, size_t words,
                  const uint64_t *bitmap, uint64_t *hits) {
    for (size_t w = 0; w < words; w++)
        hits[w] = probe_one_by_one(columns + 64 * w, candidates[w], bitmap);
}

static uint64_t scan_rows(const Rows *rows, const uint32_t *listed, size_t count, uint32_t skip,
                          const uint64_t *bitmap, uint32_t *found) {
    uint64_t examined = 0;
    for (size_t i = 0; i < count; i++) {
        prefetch_later_row(rows, listed, count, i, skip);
        const uint32_t *columns = rows->columns + rows->starts[listed[i]];
        uint32_t length = rows->lengths[listed[i]];
        found[i] = NO_VERTEX;
        for (size_t at = skip; at < length; at++) {
            examined++;
            if (bitmap_test(bitmap, columns[at])) {
                found[i] = columns[at];
                break;
            }
        }
    }
    return examined;
}

static size_t keep_unseen(const uint32_t *columns, size_t count, const uint64_t *bitmap,
                          uint32_t *unseen) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        unseen[kept] = columns[i];
        kept += !bitmap_test(bitmap, columns[i]);
    }
    return kept;
}

static void widen(const int32_t *from, size_t count, int64_t *to) {
    for (size_t i = 0; i < count; i++)
        to[i] = from[i];
}

const VectorCode vector_scalar = {probe, scan_rows, keep_unseen, widen};
