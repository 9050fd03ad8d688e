#include "kernels/bfs/vector.h"

#include <immintrin.h>

enum { LANES = 8, GROUPS_AHEAD = 24, STREAM_AHEAD = 256 };

// Half a bitmap word.
typedef int32_t __attribute__((may_alias)) HalfWord;

static inline __m256i load(const void *from) {
    return _mm256_loadu_si256((const __m256i *)from);
}

static inline void store(uint32_t *to, __m256i values) {
    _mm256_storeu_si256((__m256i *)to, values);
}

static inline __m256i everywhere(size_t value) {
    return _mm256_set1_epi32((int)value);
}

static inline __m256i half_word_of(uint32_t column, const uint64_t *bitmap) {
    return _mm256_set1_epi32(((const HalfWord *)bitmap)[column / 32]);
}

// Lanes `odd - 1` and `odd` of a gather; the other lanes repeat them.
static inline __m256i gather_pair(const uint32_t *columns, size_t odd, const uint64_t *bitmap) {
    return _mm256_blend_epi32(half_word_of(columns[odd - 1], bitmap),
                              half_word_of(columns[odd], bitmap), 0xaa);
}

// One bit for each of eight columns: is it in the bitmap? Loads and blends outrun the gather
// instruction on the processors that have AVX2 and no AVX-512.
static inline unsigned in_bitmap(const uint32_t *columns, const uint64_t *bitmap) {
    __m256i low =
        _mm256_blend_epi32(gather_pair(columns, 1, bitmap), gather_pair(columns, 3, bitmap), 0xcc);
    __m256i high =
        _mm256_blend_epi32(gather_pair(columns, 5, bitmap), gather_pair(columns, 7, bitmap), 0xcc);
    __m256i to_sign = _mm256_andnot_si256(load(columns), everywhere(31));
    __m256i signs = _mm256_sllv_epi32(_mm256_blend_epi32(low, high, 0xf0), to_sign);
    return (unsigned)_mm256_movemask_ps(_mm256_castsi256_ps(signs));
}

static inline unsigned first_lanes(size_t count) {
    return _bzhi_u32(0xff, (unsigned)min_size(count, LANES));
}

// The numbers of the chosen lanes, moved to the front.
static inline __m256i packing(unsigned lanes) {
    uint64_t bytes = _pdep_u64(lanes, 0x0101010101010101) * 0xff;
    return _mm256_cvtepu8_epi32(_mm_cvtsi64_si128((int64_t)_pext_u64(0x0706050403020100, bytes)));
}

static void match_runs(const Runs *runs, const uint64_t *bitmap, size_t words, Block *block) {
    for (size_t w = 0; w < words; w++) {
        uint64_t open = block->open[w];
        if (!open)
            continue;
        uint64_t starts = runs->starts[block->first_word + w];
        const uint32_t *columns = runs->columns + runs->before[block->first_word + w];
        size_t count = count_bits(starts);
        uint64_t closed = 0;
        __builtin_prefetch(columns + STREAM_AHEAD);
        if (count == 1) {
            closed = -(uint64_t)bitmap_test(bitmap, columns[0]);
        } else if ((size_t)3 * count_bits(open) < round_up(count, LANES)) {
            for (uint64_t left = open; left;) {
                unsigned bit = take_lowest_bit(&left);
                uint32_t column = columns[count_bits(starts << (63 - bit)) - 1];
                closed |= (uint64_t)bitmap_test(bitmap, column) << bit;
            }
        } else {
            uint64_t hits = 0;
            for (size_t i = 0; i < count; i += LANES)
                hits |= (uint64_t)in_bitmap(columns + i, bitmap) << i;
            // The rows of a run from bit a up to bit b are 2^b - 2^a.
            closed = _pdep_u64(hits << 1, starts) - _pdep_u64(hits, starts);
        }
        block->open[w] = open & ~closed;
    }
}

// Lists the groups of eight rows whose byte is not zero, so that the loops over them do not branch.
static size_t list_groups(const uint8_t *bytes, size_t groups, uint32_t *listed) {
    size_t count = 0;
    for (size_t first = 0; first < groups; first += 32) {
        __m256i zero = _mm256_cmpeq_epi8(load(bytes + first), _mm256_setzero_si256());
        unsigned lanes = _bzhi_u32(~(unsigned)_mm256_movemask_epi8(zero),
                                   (unsigned)min_size(groups - first, 32));
        for (size_t i = first; lanes; i += LANES, lanes >>= LANES) {
            store(listed + count, _mm256_add_epi32(packing(lanes & 0xff), everywhere(i)));
            count += count_bits(lanes & 0xff);
        }
    }
    return count;
}

// Testing and listing are two loops: as one, its long chain of latencies stalls the processor.
static void match_leading(const uint32_t *leading, const uint64_t *bitmap, size_t end_row,
                          Block *block) {
    const size_t first_row = 64 * block->first_word;
    const size_t rows = end_row - first_row;
    const uint32_t *columns = leading + first_row;
    uint8_t *open = (uint8_t *)block->open;
    uint32_t groups[ROWS_A_BLOCK / LANES + LANES];
    uint8_t hits[ROWS_A_BLOCK / LANES];
    size_t count = list_groups(open, divide_up(rows, LANES), groups);
    for (size_t i = 0; i < min_size(count, GROUPS_AHEAD); i++)
        __builtin_prefetch(columns + (size_t)LANES * groups[i]);
    for (size_t i = 0; i < count; i++) {
        __builtin_prefetch(columns + (size_t)LANES * groups[min_size(i + GROUPS_AHEAD, count - 1)]);
        hits[i] =
            (uint8_t)(in_bitmap(columns + (size_t)LANES * groups[i], bitmap) & open[groups[i]]);
    }

    uint32_t with_hits[ROWS_A_BLOCK / LANES + LANES];
    size_t found = block->found;
    count = list_groups(hits, count, with_hits);
    for (size_t i = 0; i < count; i++) {
        size_t at = (size_t)LANES * groups[with_hits[i]];
        unsigned lanes = hits[with_hits[i]] & first_lanes(rows - at);
        __m256i order = packing(lanes);
        open[at / LANES] ^= (uint8_t)lanes;
        store(block->rows + found, _mm256_add_epi32(order, everywhere(first_row + at)));
        store(block->columns + found, _mm256_permutevar8x32_epi32(load(columns + at), order));
        found += count_bits(lanes);
    }
    block->found = found;
}

static size_t advance_scans(Scan *scans, size_t count, const uint64_t *bitmap, Block *block,
                            uint64_t *examined) {
    size_t kept = 0;
    uint64_t read = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t *later = scans[min_size(i + SCANS_AHEAD, count - 1)].next;
        __builtin_prefetch(later);
        __builtin_prefetch(later + LANES - 1);
        Scan scan = scans[i];
        unsigned hits = in_bitmap(scan.next, bitmap) & first_lanes(scan.left);
        if (hits) {
            unsigned lane = (unsigned)__builtin_ctz(hits);
            block->rows[block->found] = scan.row;
            block->columns[block->found++] = scan.next[lane];
            read += lane + 1;
        } else {
            scans[kept] = (Scan){scan.next + LANES, scan.left - LANES, scan.row};
            kept += scan.left > LANES;
            read += min_size(LANES, scan.left);
        }
    }
    *examined += read;
    return kept;
}

static size_t keep_unseen(const uint32_t *columns, size_t count, const uint64_t *bitmap,
                          uint32_t *unseen) {
    uint8_t seen[EDGES_A_CHUNK / LANES];
    for (size_t i = 0; i < count; i += LANES) {
        __builtin_prefetch(columns + i + STREAM_AHEAD);
        seen[i / LANES] = (uint8_t)in_bitmap(columns + i, bitmap);
    }
    size_t kept = 0;
    for (size_t i = 0; i < count; i += LANES) {
        unsigned lanes = ~(unsigned)seen[i / LANES] & first_lanes(count - i);
        store(unseen + kept, _mm256_permutevar8x32_epi32(load(columns + i), packing(lanes)));
        kept += count_bits(lanes);
    }
    return kept;
}

static void widen(const int32_t *from, size_t count, int64_t *to) {
    size_t i = 0;
    for (; i + 16 <= count; i += 16) {
        __builtin_prefetch(from + i + 2 * STREAM_AHEAD, 0, 0);
        for (size_t at = i; at < i + 16; at += 4)
            _mm256_stream_si256((__m256i *)(to + at), _mm256_cvtepi32_epi64(_mm_loadu_si128(
                                                          (const __m128i *)(from + at))));
    }
    vector_scalar.widen(from + i, count - i, to + i);
    _mm_sfence();
}

const VectorCode vector_avx2 = {match_runs, match_leading, advance_scans, keep_unseen, widen};
