#include "kernels/bfs/vector.h"

#include <immintrin.h>

enum { LANES = 16, GROUPS_AHEAD = 8 };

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

// Compresses in a register: the form that stores is very slow on some processors.
static inline void store_lanes(uint32_t *to, unsigned lanes, __m512i values) {
    _mm512_storeu_si512(to, _mm512_maskz_compress_epi32((__mmask16)lanes, values));
}

static void match_runs(const Runs *runs, const uint64_t *bitmap, size_t words, Block *block) {
    for (size_t w = 0; w < words; w++) {
        if (!block->open[w])
            continue;
        uint64_t starts = runs->starts[block->first_word + w];
        const uint32_t *columns = runs->columns + runs->before[block->first_word + w];
        uint64_t hits = 0;
        for (size_t i = 0, count = count_bits(starts); i < count; i += LANES)
            hits |=
                (uint64_t)in_bitmap(_mm512_loadu_si512(columns + i), first_lanes(count - i), bitmap)
                << i;
        // The rows of a run from bit a up to bit b are 2^b - 2^a.
        block->open[w] &= ~(_pdep_u64(hits << 1, starts) - _pdep_u64(hits, starts));
    }
}

// Sixteen bits of a block's `open`.
typedef uint16_t __attribute__((may_alias)) GroupBits;

static void match_leading(const uint32_t *leading, const uint64_t *bitmap, size_t end_row,
                          Block *block) {
    const __m512i in_order =
        _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    const size_t first_row = 64 * block->first_word;
    const size_t rows = end_row - first_row;
    const uint32_t *columns = leading + first_row;
    GroupBits *open = (GroupBits *)block->open;
    uint32_t groups[ROWS_A_BLOCK / LANES]; // those with an open row, so the work has no branches
    size_t count = 0;
    for (uint32_t group = 0; (size_t)LANES * group < rows; group++) {
        groups[count] = group;
        count += open[group] != 0;
    }
    size_t found = block->found;
    for (size_t i = 0; i < count; i++) {
        __builtin_prefetch(columns + (size_t)LANES * groups[min_size(i + GROUPS_AHEAD, count - 1)]);
        size_t at = (size_t)LANES * groups[i];
        __m512i some = _mm512_loadu_si512(columns + at);
        unsigned hits = in_bitmap(some, open[groups[i]] & first_lanes(rows - at), bitmap);
        open[groups[i]] ^= (uint16_t)hits;
        store_lanes(block->rows + found, hits,
                    _mm512_add_epi32(in_order, _mm512_set1_epi32((int)(first_row + at))));
        store_lanes(block->columns + found, hits, some);
        found += count_bits(hits);
    }
    block->found = found;
}

static size_t advance_scans(Scan *scans, size_t count, const uint64_t *bitmap, Block *block,
                            uint64_t *examined) {
    size_t kept = 0;
    size_t found = block->found;
    uint64_t read = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t *later = scans[min_size(i + SCANS_AHEAD, count - 1)].next;
        __builtin_prefetch(later);
        __builtin_prefetch(later + LANES - 1);
        Scan scan = scans[i];
        unsigned hits = in_bitmap(_mm512_loadu_si512(scan.next), first_lanes(scan.left), bitmap);
        unsigned lane = (unsigned)__builtin_ctz(hits | 1U << (LANES - 1));
        block->rows[found] = scan.row;
        block->columns[found] = scan.next[lane];
        found += hits != 0;
        scans[kept] = (Scan){scan.next + LANES, scan.left - LANES, scan.row};
        kept += (hits == 0) & (scan.left > LANES);
        read += min_size(lane + 1, scan.left);
    }
    block->found = found;
    *examined += read;
    return kept;
}

static size_t keep_unseen(const uint32_t *columns, size_t count, const uint64_t *bitmap,
                          uint32_t *unseen) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i += LANES) {
        __m512i some = _mm512_loadu_si512(columns + i);
        unsigned lanes = first_lanes(count - i);
        lanes &= ~in_bitmap(some, lanes, bitmap);
        store_lanes(unseen + kept, lanes, some);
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

const VectorCode vector_avx512 = {match_runs, match_leading, advance_scans, keep_unseen, widen};
