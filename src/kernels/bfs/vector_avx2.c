#include "kernels/bfs/vector.h"

#include <immintrin.h>

enum { LANES = 8, GROUPS_AHEAD = 16 };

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

// The permutation that moves the chosen lanes to the front.
static inline __m256i packing(unsigned lanes) {
    uint64_t bytes = _pdep_u64(lanes, 0x0101010101010101) * 0xff;
    return _mm256_cvtepu8_epi32(_mm_cvtsi64_si128((int64_t)_pext_u64(0x0706050403020100, bytes)));
}

static inline void store(uint32_t *to, __m256i values) {
    _mm256_storeu_si256((__m256i *)to, values);
}

static void match_runs(const Runs *runs, const uint64_t *bitmap, size_t words, Block *block) {
    for (size_t w = 0; w < words; w++) {
        uint64_t open = block->open[w];
        if (!open)
            continue;
        size_t word = block->first_word + w;
        uint64_t starts = runs->starts[word];
        size_t count = count_bits(starts);
        if (count_bits(open) * 4 < count) {
            while (open) {
                size_t row = 64 * word + take_lowest_bit(&open);
                block->open[w] ^= (uint64_t)bitmap_test(bitmap, first_neighbour(runs, row))
                                  << row % 64;
            }
            continue;
        }
        const uint32_t *columns = runs->columns + runs->before[word];
        uint64_t hits = 0;
        for (size_t i = 0; i < count; i += LANES)
            hits |= (uint64_t)in_bitmap(load(columns + i), bitmap) << i;
        // The rows of a run from bit a up to bit b are 2^b - 2^a.
        block->open[w] &= ~(_pdep_u64(hits << 1, starts) - _pdep_u64(hits, starts));
    }
}

// Lists the groups of eight rows that have an open one, so that the work has no branches.
static size_t list_open_groups(const uint8_t *open, size_t groups, uint32_t *listed) {
    size_t count = 0;
    for (size_t first = 0; first < groups; first += 32) {
        __m256i closed = _mm256_cmpeq_epi8(_mm256_loadu_si256((const __m256i *)(open + first)),
                                           _mm256_setzero_si256());
        unsigned lanes = _bzhi_u32(~(unsigned)_mm256_movemask_epi8(closed),
                                   (unsigned)min_size(groups - first, 32));
        for (size_t i = first; lanes; i += LANES, lanes >>= LANES) {
            store(listed + count,
                  _mm256_add_epi32(packing(lanes & 0xff), _mm256_set1_epi32((int)i)));
            count += count_bits(lanes & 0xff);
        }
    }
    return count;
}

static void match_leading(const uint32_t *leading, const uint64_t *bitmap, size_t end_row,
                          Block *block) {
    const size_t first_row = 64 * block->first_word;
    const size_t rows = end_row - first_row;
    const uint32_t *columns = leading + first_row;
    uint8_t *open = (uint8_t *)block->open;
    uint32_t groups[ROWS_A_BLOCK / LANES + GROUPS_AHEAD];
    size_t count = list_open_groups(open, divide_up(rows, LANES), groups);
    for (size_t i = 0; i < min_size(count, GROUPS_AHEAD); i++)
        __builtin_prefetch(columns + (size_t)LANES * groups[i]);
    size_t found = block->found;
    for (size_t i = 0; i < count; i++) {
        __builtin_prefetch(columns + (size_t)LANES * groups[min_size(i + GROUPS_AHEAD, count - 1)]);
        size_t at = (size_t)LANES * groups[i];
        __m256i some = load(columns + at);
        unsigned hits = in_bitmap(some, bitmap) & open[groups[i]] & first_lanes(rows - at);
        open[groups[i]] ^= (uint8_t)hits;
        __m256i order = packing(hits);
        store(block->rows + found,
              _mm256_add_epi32(order, _mm256_set1_epi32((int)(first_row + at))));
        store(block->columns + found, _mm256_permutevar8x32_epi32(some, order));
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
        unsigned hits = in_bitmap(load(scan.next), bitmap) & first_lanes(scan.left);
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
        __m256i some = load(columns + i);
        unsigned lanes = ~in_bitmap(some, bitmap) & first_lanes(count - i);
        store(unseen + kept, _mm256_permutevar8x32_epi32(some, packing(lanes)));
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

const VectorCode vector_avx2 = {match_runs, match_leading, advance_scans, keep_unseen, widen};
