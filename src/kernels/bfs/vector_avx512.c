// The lane operations of vector_lanes.h, sixteen wide.
#include "kernels/bfs/vector_gather.h"

enum { LANES = 16 };
typedef __m512i Lanes;
typedef uint16_t __attribute__((may_alias)) GroupBits;

static inline Lanes load(const uint32_t *from) {
    return _mm512_loadu_si512(from);
}

static inline Lanes numbered_from(size_t first) {
    return _mm512_add_epi32(_mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15),
                            _mm512_set1_epi32((int)first));
}

static inline unsigned in_bitmap(const uint32_t *columns, const uint64_t *bitmap) {
    __m512i low = _mm512_castsi256_si512(gather_half_words(columns, bitmap));
    __m512i words = _mm512_inserti64x4(low, gather_half_words(columns + 8, bitmap), 1);
    return _mm512_test_epi32_mask(words, _mm512_rolv_epi32(_mm512_set1_epi32(1), load(columns)));
}

// Compresses in a register: the form that stores is very slow on some processors.
static inline void store_chosen(uint32_t *to, unsigned chosen, Lanes values) {
    _mm512_storeu_si512(to, _mm512_maskz_compress_epi32((__mmask16)chosen, values));
}

// The rows of a run from bit a up to bit b are 2^b - 2^a.
static inline uint64_t rows_of_runs(uint64_t hits, uint64_t starts) {
    return _pdep_u64(hits << 1, starts) - _pdep_u64(hits, starts);
}

static inline unsigned groups_not_zero(const GroupBits *groups) {
    __m512i some = _mm512_loadu_si512(groups);
    return _mm512_test_epi16_mask(some, some);
}

static inline Lanes load_widened(const int32_t *from) {
    return _mm512_cvtepi32_epi64(_mm256_loadu_si256((const __m256i *)from));
}

static inline void stream(int64_t *to, Lanes values) {
    _mm512_stream_si512((__m512i *)to, values);
}

#include "kernels/bfs/vector_lanes.h"

const VectorCode vector_avx512 = {pick_bits,     count_words, match_runs, match_leading,
                                  advance_scans, keep_unseen, copy_firsts};
