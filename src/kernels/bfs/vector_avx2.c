// The lane operations of vector_lanes.h, eight wide. They do without pdep and pext, which Zen 1 and
// Zen 2 run in microcode.
#include "kernels/bfs/vector_gather.h"

enum { LANES = 8 };
typedef __m256i Lanes;
typedef uint8_t GroupBits;

static inline Lanes load(const uint32_t *from) {
    return _mm256_loadu_si256((const __m256i *)from);
}

static inline Lanes numbered_from(size_t first) {
    return _mm256_add_epi32(_mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7),
                            _mm256_set1_epi32((int)first));
}

static inline unsigned in_bitmap(const uint32_t *columns, const uint64_t *bitmap) {
    __m256i to_sign = _mm256_andnot_si256(load(columns), _mm256_set1_epi32(31));
    __m256i signs = _mm256_sllv_epi32(gather_half_words(columns, bitmap), to_sign);
    return (unsigned)_mm256_movemask_ps(_mm256_castsi256_ps(signs));
}

// Every choice among the lanes up to n, without lane n and then with it, in front of `later` ones.
#define UP_TO_0(later) (later), (later) << 8
#define UP_TO_1(later) UP_TO_0(later), UP_TO_0((later) << 8 | 1)
#define UP_TO_2(later) UP_TO_1(later), UP_TO_1((later) << 8 | 2)
#define UP_TO_3(later) UP_TO_2(later), UP_TO_2((later) << 8 | 3)
#define UP_TO_4(later) UP_TO_3(later), UP_TO_3((later) << 8 | 4)
#define UP_TO_5(later) UP_TO_4(later), UP_TO_4((later) << 8 | 5)
#define UP_TO_6(later) UP_TO_5(later), UP_TO_5((later) << 8 | 6)

// The positions of a byte's set bits, one in each byte.
static const uint64_t set_bits[1 << LANES] = {UP_TO_6(0ULL), UP_TO_6(7ULL)};

static inline void store_chosen(uint32_t *to, unsigned chosen, Lanes values) {
    __m128i order = _mm_loadl_epi64((const __m128i *)&set_bits[chosen]);
    _mm256_storeu_si256((__m256i *)to,
                        _mm256_permutevar8x32_epi32(values, _mm256_cvtepu8_epi32(order)));
}

static inline __m256i every_word(uint64_t word) {
    return _mm256_set1_epi64x((int64_t)word);
}

static inline __m256i count_bits_of_bytes(__m256i bytes) {
    const __m256i counts = _mm256_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4, 0, 1, 1,
                                            2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4);
    const __m256i nibble = _mm256_set1_epi8(15);
    return _mm256_add_epi8(_mm256_shuffle_epi8(counts, bytes & nibble),
                           _mm256_shuffle_epi8(counts, _mm256_srli_epi16(bytes, 4) & nibble));
}

// A byte stands for a row, and a 64-bit lane for a group of eight. A lane gets the hits from its
// first row's run on, and a row finds its own among them by counting the runs that end before it.
static inline uint64_t rows_of_runs(uint64_t hits, uint64_t starts) {
    const int64_t bytes = 0x0101010101010101;
    const __m256i lowest_byte = _mm256_setr_epi64x(0, 8 * bytes, 0, 8 * bytes);
    const __m256i ends = every_word(starts >> 1);
    uint64_t ends_in_groups = (uint64_t)_mm256_extract_epi64(count_bits_of_bytes(ends), 0);
    uint64_t first_runs = ends_in_groups * ((uint64_t)bytes << 8);
    uint64_t missed = 0;
    for (int half = 0; half < 2; half++) {
        __m256i groups = _mm256_setr_epi64x(0, bytes, 2 * bytes, 3 * bytes) + 4 * bytes * half;
        __m256i ended = _mm256_shuffle_epi8(ends, groups) & every_word(0x7f3f1f0f07030100);
        __m256i own =
            _mm256_shuffle_epi8(every_word(0x8040201008040201), count_bits_of_bytes(ended));
        __m256i skipped = _mm256_cvtepu8_epi64(_mm_cvtsi32_si128((int)(first_runs >> 32 * half)));
        __m256i near =
            _mm256_shuffle_epi8(_mm256_srlv_epi64(every_word(hits), skipped), lowest_byte);
        __m256i misses = _mm256_cmpeq_epi8(near & own, _mm256_setzero_si256());
        missed |= (uint64_t)(uint32_t)_mm256_movemask_epi8(misses) << 32 * half;
    }
    return ~missed;
}

static inline unsigned groups_not_zero(const GroupBits *groups) {
    __m256i some = _mm256_loadu_si256((const __m256i *)groups);
    return ~(unsigned)_mm256_movemask_epi8(_mm256_cmpeq_epi8(some, _mm256_setzero_si256()));
}

static inline Lanes load_widened(const int32_t *from) {
    return _mm256_cvtepi32_epi64(_mm_loadu_si128((const __m128i *)from));
}

static inline void stream(int64_t *to, Lanes values) {
    _mm256_stream_si256((__m256i *)to, values);
}

#include "kernels/bfs/vector_lanes.h"

const VectorCode vector_avx2 = {pick_bits,     count_words, match_runs, match_leading,
                                advance_scans, keep_unseen, copy_firsts};
