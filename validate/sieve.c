// Simple loops beat one clever one: the first has many cache misses in flight, and compilers turn
// the second into vector code on any processor.
#include "validate/sieve.h"

#include <string.h>

// One end of a block of tuples.
typedef struct {
    uint8_t marks[SIEVE_BLOCK];
    uint8_t label_bytes[SIEVE_BLOCK]; // the lowest of each label
    uint8_t is_child[SIEVE_BLOCK];
} Ends;

static bool read_marks(Window window, const Tuple *tuples, Ends *restrict us, Ends *restrict vs,
                       uint64_t *restrict self_loops) {
    for (size_t i = 0; i < SIEVE_BLOCK; i++) {
        int64_t u = tuple_u(tuples[i]);
        int64_t v = tuple_v(tuples[i]);
        if (!window_holds(window, u) || !window_holds(window, v))
            return false;
        us->marks[i] = window.marks[u - window.first];
        vs->marks[i] = window.marks[v - window.first];
        us->label_bytes[i] = (uint8_t)u;
        vs->label_bytes[i] = (uint8_t)v;
        if (u == v)
            *self_loops += us->marks[i] != 0;
    }
    return true;
}

static bool compare_marks(Ends *restrict us, Ends *restrict vs, uint64_t *nedge) {
    uint16_t reached = 0;
    uint8_t too_far = 0;
    for (size_t i = 0; i < SIEVE_BLOCK; i++) {
        uint8_t u = us->marks[i];
        uint8_t v = vs->marks[i];
        too_far |= (uint8_t)((u >> HINT_BITS) - (v >> HINT_BITS) + 1) > 2;
        reached = (uint16_t)(reached + (u != 0));
        us->is_child[i] = u == (uint8_t)mark_of_children(vs->label_bytes[i], v);
        vs->is_child[i] = v == (uint8_t)mark_of_children(us->label_bytes[i], u);
    }
    *nedge += reached;
    return !too_far;
}

static void pack_flags(const Ends *ends, uint32_t *bits) {
    _Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the first byte is the lowest");
    for (size_t i = 0; i < SIEVE_BLOCK / 8; i++) {
        uint64_t eight = 0;
        memcpy(&eight, ends->is_child + 8 * i, sizeof eight);
        ((uint8_t *)bits)[i] = (uint8_t)(eight * 0x0102040810204080 >> 56); // bit 0 of every byte
    }
}

bool sift_plain(Window window, const Tuple *tuples, size_t count, Sifted *sifted) {
    Ends us;
    Ends vs;
    EdgeCounts counts = {0};
    for (size_t done = 0; done < count; done += SIEVE_BLOCK) {
        if (!read_marks(window, tuples + done, &us, &vs, &counts.self_loops) ||
            !compare_marks(&us, &vs, &counts.nedge))
            return false;
        pack_flags(&us, sifted->u_is_child.halves + done / 32);
        pack_flags(&vs, sifted->v_is_child.halves + done / 32);
    }
    sifted->counts = counts;
    return true;
}

Sieve *sieve_for(Simd simd) {
#if defined(__x86_64__)
    if (simd != SIMD_SCALAR)
        return sift_avx2;
#elif defined(__aarch64__)
    if (simd == SIMD_NEON)
        return sift_neon;
#endif
#if defined(HAVE_SVE)
    if (simd == SIMD_SVE)
        return sift_sve;
#endif
    (void)simd;
    return sift_plain;
}
