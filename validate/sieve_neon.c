// The sieve for NEON, which has no gathers: vectors take the tuples apart and check their labels,
// and that leaves two loads and a store for each mark.
#include "validate/sieve_arm.h"

#include <arm_neon.h>

enum { LANES = 4, BYTE_LANES = 16 };

// Returns the lowest bytes of sixteen labels, and stores their offsets in the window.
static inline uint8x16_t split_labels(const uint32x4_t labels[4], Window window, uint32_t *offsets,
                                      uint32x4_t *greatest) {
    uint8x16_t bytes[4];
    for (size_t i = 0; i < 4; i++) {
        uint32x4_t some = vsubq_u32(labels[i], vdupq_n_u32((uint32_t)window.first));
        *greatest = vmaxq_u32(*greatest, some);
        vst1q_u32(offsets + LANES * i, some);
        bytes[i] = vreinterpretq_u8_u32(labels[i]);
    }
    return vuzp1q_u8(vuzp1q_u8(bytes[0], bytes[1]), vuzp1q_u8(bytes[2], bytes[3]));
}

static bool read_marks(Window window, const Tuple *tuples, Ends *restrict us, Ends *restrict vs,
                       uint64_t *restrict self_loops) {
    uint32_t u_offsets[SIEVE_BLOCK];
    uint32_t v_offsets[SIEVE_BLOCK];
    uint32x4_t greatest = vdupq_n_u32(0);
    uint32x4_t high = vdupq_n_u32(0);
    uint32x4_t loops = vdupq_n_u32(0);
    for (size_t done = 0; done < SIEVE_BLOCK; done += BYTE_LANES) {
        uint32x4_t u[4];
        uint32x4_t v[4];
        for (size_t i = 0; i < 4; i++) {
            uint32x4x3_t fields = vld3q_u32((const uint32_t *)(tuples + done + LANES * i));
            u[i] = fields.val[0];
            v[i] = fields.val[1];
            high = vorrq_u32(high, fields.val[2]);
            loops = vorrq_u32(loops, vceqq_u32(u[i], v[i]));
        }
        vst1q_u8(us->label_bytes + done, split_labels(u, window, u_offsets + done, &greatest));
        vst1q_u8(vs->label_bytes + done, split_labels(v, window, v_offsets + done, &greatest));
    }
    if (vmaxvq_u32(high) || vmaxvq_u32(greatest) >= window.count)
        return false;
    // Volatile, so that compilers spend no instructions on merging the stores.
    volatile uint8_t *u_marks = us->marks;
    volatile uint8_t *v_marks = vs->marks;
    for (size_t done = 0; done < SIEVE_BLOCK; done += 8) {
        for (size_t i = 0; i < 8; i++) {
            u_marks[done + i] = window.marks[u_offsets[done + i]];
            v_marks[done + i] = window.marks[v_offsets[done + i]];
        }
    }
    if (vmaxvq_u32(loops)) // few blocks of a large graph have one
        for (size_t i = 0; i < SIEVE_BLOCK; i++)
            *self_loops += (tuples[i].u_low == tuples[i].v_low) & (us->marks[i] != 0);
    return true;
}

// Each child's byte gets its own bit out of eight.
static inline uint8x16_t flag_children(uint8x16_t marks, uint8x16_t topped_parent_marks,
                                       const uint8_t *parent_bytes) {
    uint8x16_t hints = vandq_u8(vld1q_u8(parent_bytes), vdupq_n_u8(HINT_MASK));
    uint8x16_t of_children = vaddq_u8(vaddq_u8(topped_parent_marks, vdupq_n_u8(1)), hints);
    return vandq_u8(vceqq_u8(marks, of_children),
                    vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201)));
}

static inline uint64_t pack_flags(const uint8x16_t flags[4]) {
    uint8x16_t fours = vpaddq_u8(vpaddq_u8(flags[0], flags[1]), vpaddq_u8(flags[2], flags[3]));
    return vgetq_lane_u64(vreinterpretq_u64_u8(vpaddq_u8(fours, fours)), 0);
}

static bool compare_marks(const Ends *us, const Ends *vs, size_t done, Sifted *sifted) {
    uint8x16_t farthest = vdupq_n_u8(0);
    uint8x16_t reached = vdupq_n_u8(0);
    for (size_t first = 0; first < SIEVE_BLOCK; first += 64) {
        uint8x16_t u_is_child[4];
        uint8x16_t v_is_child[4];
        for (size_t i = 0, at = first; i < 4; i++, at += BYTE_LANES) {
            uint8x16_t u = vld1q_u8(us->marks + at);
            uint8x16_t v = vld1q_u8(vs->marks + at);
            uint8x16_t u_top = vorrq_u8(u, vdupq_n_u8(HINT_MASK));
            uint8x16_t v_top = vorrq_u8(v, vdupq_n_u8(HINT_MASK));
            farthest = vmaxq_u8(farthest, vabdq_u8(u_top, v_top));
            reached = vsubq_u8(reached, vtstq_u8(u, u));
            u_is_child[i] = flag_children(u, v_top, vs->label_bytes + at);
            v_is_child[i] = flag_children(v, u_top, us->label_bytes + at);
        }
        sifted->u_is_child.words[(done + first) / 64] = pack_flags(u_is_child);
        sifted->v_is_child.words[(done + first) / 64] = pack_flags(v_is_child);
    }
    sifted->counts.nedge += vaddlvq_u8(reached);
    return vmaxvq_u8(farthest) <= 1 << HINT_BITS;
}

bool sift_with(MarkReader *read, Window window, const Tuple *tuples, size_t count, Sifted *sifted) {
    Ends us;
    Ends vs;
    sifted->counts = (EdgeCounts){0};
    for (size_t done = 0; done < count; done += SIEVE_BLOCK)
        if (!read(window, tuples + done, &us, &vs, &sifted->counts.self_loops) ||
            !compare_marks(&us, &vs, done, sifted))
            return false;
    return true;
}

bool sift_neon(Window window, const Tuple *tuples, size_t count, Sifted *sifted) {
    return sift_with(read_marks, window, tuples, count, sifted);
}
