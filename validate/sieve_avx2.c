// The marks are read by plain loads in a loop of their own: that keeps more cache misses in flight
// than gather instructions do.
#include "validate/sieve.h"

#include <immintrin.h>
#include <string.h>

enum { LANES = 8, BYTE_LANES = 32, PREFETCH_BYTES = 3072, TUPLES_A_PREFETCH = 4 };

// A prefetch with this locality leaves the shared cache to the marks.
enum { READ_ONCE = 0 };

// One end of a block of tuples.
typedef struct {
    _Alignas(__m256i) uint32_t offsets[SIEVE_BLOCK]; // in the window
    _Alignas(__m256i) uint8_t marks[SIEVE_BLOCK];
} Ends;

typedef struct {
    Ends u, v;
    uint8_t self_loops[SIEVE_BLOCK / 8]; // a bit for each tuple
} Block;

// Eight tuples are three vectors, and each field lies in different lanes of the three.
static bool read_labels(Window window, const Tuple *tuples, Block *block) {
    __m256i first = _mm256_set1_epi32((int)(uint32_t)window.first);
    __m256i last = _mm256_set1_epi32((int)(uint32_t)(window.count - 1));
    __m256i greatest = last;
    __m256i high = _mm256_setzero_si256();
    for (size_t i = 0; i < SIEVE_BLOCK; i += LANES) {
        __m256i a = _mm256_loadu_si256((const __m256i *)&tuples[i]);
        __m256i b = _mm256_loadu_si256((const __m256i *)&tuples[i] + 1);
        __m256i c = _mm256_loadu_si256((const __m256i *)&tuples[i] + 2);
        __m256i u = _mm256_blend_epi32(_mm256_blend_epi32(a, b, 0x92), c, 0x24);
        __m256i v = _mm256_blend_epi32(_mm256_blend_epi32(a, b, 0x24), c, 0x49);
        high = _mm256_or_si256(high, _mm256_blend_epi32(_mm256_blend_epi32(a, b, 0x49), c, 0x92));
        u = _mm256_permutevar8x32_epi32(u, _mm256_setr_epi32(0, 3, 6, 1, 4, 7, 2, 5));
        v = _mm256_permutevar8x32_epi32(v, _mm256_setr_epi32(1, 4, 7, 2, 5, 0, 3, 6));
        block->self_loops[i / 8] =
            (uint8_t)_mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpeq_epi32(u, v)));
        u = _mm256_sub_epi32(u, first);
        v = _mm256_sub_epi32(v, first);
        greatest = _mm256_max_epu32(greatest, _mm256_max_epu32(u, v));
        _mm256_store_si256((__m256i *)&block->u.offsets[i], u);
        _mm256_store_si256((__m256i *)&block->v.offsets[i], v);
    }
    __m256i outside = _mm256_or_si256(high, _mm256_xor_si256(greatest, last));
    return _mm256_testz_si256(outside, outside);
}

// Volatile, so that compilers spend no instructions on merging the stores.
static void read_marks(Window window, const Tuple *tuples, volatile Block *block) {
    for (size_t done = 0; done < SIEVE_BLOCK; done += TUPLES_A_PREFETCH) {
        __builtin_prefetch((const char *)&tuples[done] + PREFETCH_BYTES, 0, READ_ONCE);
        for (size_t i = 0; i < TUPLES_A_PREFETCH; i++) {
            block->u.marks[done + i] = window.marks[block->u.offsets[done + i]];
            block->v.marks[done + i] = window.marks[block->v.offsets[done + i]];
        }
    }
}

// mark_of_children for 32 ends, given their marks with the hint bits set.
static inline __m256i marks_of_children(Window window, const uint32_t *offsets,
                                        __m256i topped_marks) {
    __m256i quarters[4];
    for (size_t i = 0; i < 4; i++)
        quarters[i] = _mm256_and_si256(_mm256_load_si256((const __m256i *)offsets + i),
                                       _mm256_set1_epi32(HINT_MASK));
    __m256i bytes = _mm256_packus_epi16(_mm256_packus_epi32(quarters[0], quarters[1]),
                                        _mm256_packus_epi32(quarters[2], quarters[3]));
    bytes = _mm256_permutevar8x32_epi32(bytes, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
    bytes = _mm256_add_epi8(bytes, _mm256_set1_epi8((char)(window.first & HINT_MASK)));
    return _mm256_add_epi8(_mm256_add_epi8(topped_marks, _mm256_set1_epi8(1)),
                           _mm256_and_si256(bytes, _mm256_set1_epi8(HINT_MASK)));
}

static inline uint32_t equal_bytes(__m256i a, __m256i b) {
    return (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(a, b));
}

static bool compare_marks(Window window, const Block *block, size_t done, Sifted *sifted) {
    __m256i too_far = _mm256_setzero_si256();
    for (size_t i = 0; i < SIEVE_BLOCK; i += BYTE_LANES) {
        __m256i u = _mm256_load_si256((const __m256i *)&block->u.marks[i]);
        __m256i v = _mm256_load_si256((const __m256i *)&block->v.marks[i]);
        __m256i u_top = _mm256_or_si256(u, _mm256_set1_epi8(HINT_MASK));
        __m256i v_top = _mm256_or_si256(v, _mm256_set1_epi8(HINT_MASK));
        __m256i apart =
            _mm256_or_si256(_mm256_subs_epu8(u_top, v_top), _mm256_subs_epu8(v_top, u_top));
        too_far =
            _mm256_or_si256(too_far, _mm256_subs_epu8(apart, _mm256_set1_epi8(1 << HINT_BITS)));
        uint32_t reached = ~equal_bytes(u, _mm256_setzero_si256());
        uint32_t self_loops = 0;
        memcpy(&self_loops, &block->self_loops[i / 8], sizeof self_loops);
        sifted->counts.nedge += (uint64_t)__builtin_popcount(reached);
        sifted->counts.self_loops += (uint64_t)__builtin_popcount(reached & self_loops);
        sifted->u_is_child.halves[(done + i) / BYTE_LANES] =
            equal_bytes(u, marks_of_children(window, &block->v.offsets[i], v_top));
        sifted->v_is_child.halves[(done + i) / BYTE_LANES] =
            equal_bytes(v, marks_of_children(window, &block->u.offsets[i], u_top));
    }
    return _mm256_testz_si256(too_far, too_far);
}

bool sift_avx2(Window window, const Tuple *tuples, size_t count, Sifted *sifted) {
    Block block;
    sifted->counts = (EdgeCounts){0};
    for (size_t done = 0; done < count; done += SIEVE_BLOCK) {
        if (!read_labels(window, tuples + done, &block))
            return false;
        read_marks(window, tuples + done, &block);
        if (!compare_marks(window, &block, done, sifted))
            return false;
    }
    return true;
}
