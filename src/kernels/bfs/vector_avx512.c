#include "kernels/bfs/vector.h"

#include <immintrin.h>

enum { LANES = 16, FEWEST_FOR_GATHERS = 16 };

// The chosen lanes whose column is in the bitmap.
static inline unsigned in_bitmap(__m512i columns, unsigned lanes, const uint64_t *bitmap) {
    __m512i words = _mm512_mask_i32gather_epi32(_mm512_setzero_si512(), (__mmask16)lanes,
                                                _mm512_srli_epi32(columns, 5), bitmap, 4);
    __m512i bits = _mm512_srlv_epi32(words, _mm512_and_si512(columns, _mm512_set1_epi32(31)));
    return _mm512_test_epi32_mask(bits, _mm512_set1_epi32(1));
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
        for (size_t lane = 0; lane < 64; lane += LANES) {
            unsigned lanes = (unsigned)(candidates[w] >> lane) & first_lanes(LANES);
            all |= (uint64_t)in_bitmap(_mm512_loadu_si512(columns + lane), lanes, bitmap) << lane;
        }
        hits[w] = all;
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
        unsigned hits =
            in_bitmap(_mm512_loadu_si512(columns + at), first_lanes(length - at), bitmap);
        while (!hits && at + LANES < length) {
            at += LANES;
            hits = in_bitmap(_mm512_loadu_si512(columns + at), first_lanes(length - at), bitmap);
        }
        at += (size_t)__builtin_ctz(hits | 1U << LANES);
        found[i] = columns[at] | -(uint32_t)(at >= length);
        examined += min_size(at + 1, length) - skip;
    }
    return examined;
}

// Compresses in a register: the form that stores is very slow on some processors.
static size_t keep_unseen(const uint32_t *columns, size_t count, const uint64_t *bitmap,
                          uint32_t *unseen) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i += LANES) {
        __m512i some = _mm512_loadu_si512(columns + i);
        unsigned lanes = first_lanes(count - i);
        lanes &= ~in_bitmap(some, lanes, bitmap);
        _mm512_storeu_si512(unseen + kept, _mm512_maskz_compress_epi32((__mmask16)lanes, some));
        kept += count_bits(lanes);
    }
    return kept;
}

static void widen(const int32_t *from, size_t count, int64_t *to) {
    size_t i = 0;
    for (; i + 8 <= count; i += 8)
        _mm512_stream_si512((__m512i *)(to + i),
                            _mm512_cvtepi32_epi64(_mm256_loadu_si256((const __m256i *)(from + i))));
    vector_scalar.widen(from + i, count - i, to + i);
    _mm_sfence();
}

const VectorCode vector_avx512 = {probe, scan_rows, keep_unseen, widen};
