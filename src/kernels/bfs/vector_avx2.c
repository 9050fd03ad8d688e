#include "kernels/bfs/vector.h"

#include <immintrin.h>

enum { LANES = 8, FEWEST_FOR_GATHERS = 28 };

static inline __m256i load(const uint32_t *columns) {
    return _mm256_loadu_si256((const __m256i *)columns);
}

// One bit for each lane: is its column in the bitmap?
static inline unsigned in_bitmap(__m256i columns, const uint64_t *bitmap) {
    __m256i words = _mm256_i32gather_epi32((const int *)bitmap, _mm256_srli_epi32(columns, 5), 4);
    __m256i to_sign = _mm256_andnot_si256(columns, _mm256_set1_epi32(31));
    return (unsigned)_mm256_movemask_ps(_mm256_castsi256_ps(_mm256_sllv_epi32(words, to_sign)));
}

static inline unsigned first_lanes(size_t count) {
    return (1U << min_size(count, LANES)) - 1;
}

static void probe(const uint32_t *columns, const uint64_t *candidates, size_t words,
                  const uint64_t *bitmap, uint64_t *hits) {
    for (size_t w = 0; w < words; w++, columns += 64) {
        if (count_bits(candidates[w]) < FEWEST_FOR_GATHERS) {
            hits[w] = probe_one_by_one(columns, candidates[w], bitmap);
            continue;
        }
        uint64_t all = 0;
        for (size_t lane = 0; lane < 64; lane += LANES)
            all |= (uint64_t)in_bitmap(load(columns + lane), bitmap) << lane;
        hits[w] = all & candidates[w];
    }
}

static uint64_t scan_rows(const Rows *rows, const uint32_t *listed, size_t count, uint32_t skip,
                          const uint64_t *bitmap, uint32_t *found) {
    uint64_t examined = 0;
    for (size_t i = 0; i < count; i++) {
        prefetch_later_row(rows, listed, count, i, skip);
        const uint32_t *columns = rows->columns + rows->starts[listed[i]];
        size_t length = max_size(rows->lengths[listed[i]], skip);
        size_t at = skip;
        unsigned hits = in_bitmap(load(columns + at), bitmap);
        while (!hits && at + LANES < length) {
            at += LANES;
            hits = in_bitmap(load(columns + at), bitmap);
        }
        at += (size_t)__builtin_ctz(hits | 1U << LANES);
        found[i] = columns[at] | -(uint32_t)(at >= length);
        examined += min_size(at + 1, length) - skip;
    }
    return examined;
}

// The permutation that moves the chosen lanes to the front.
static inline __m256i packing(unsigned lanes) {
    uint64_t bytes = _pdep_u64(lanes, 0x0101010101010101) * 0xff;
    return _mm256_cvtepu8_epi32(_mm_cvtsi64_si128((int64_t)_pext_u64(0x0706050403020100, bytes)));
}

static size_t keep_unseen(const uint32_t *columns, size_t count, const uint64_t *bitmap,
                          uint32_t *unseen) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i += LANES) {
        __m256i some = load(columns + i);
        unsigned lanes = ~in_bitmap(some, bitmap) & first_lanes(count - i);
        _mm256_storeu_si256((__m256i *)(unseen + kept),
                            _mm256_permutevar8x32_epi32(some, packing(lanes)));
        kept += count_bits(lanes);
    }
    return kept;
}

static void widen(const int32_t *from, size_t count, int64_t *to) {
    size_t i = 0;
    for (; i + 4 <= count; i += 4)
        _mm256_stream_si256((__m256i *)(to + i),
                            _mm256_cvtepi32_epi64(_mm_loadu_si128((const __m128i *)(from + i))));
    vector_scalar.widen(from + i, count - i, to + i);
    _mm_sfence();
}

const VectorCode vector_avx2 = {probe, scan_rows, keep_unseen, widen};
