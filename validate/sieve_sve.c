// The sieve's marks by SVE's gathers, for any vector length.
#include "validate/sieve_arm.h"

#include <arm_sve.h>

// Drops the lanes whose label is outside the window, and reads nothing for them.
static inline svuint32_t read_end(svbool_t *lanes, Window window, svuint32_t labels) {
    svuint32_t offsets = svsub_x(svptrue_b32(), labels, (uint32_t)window.first);
    *lanes = svcmple(*lanes, offsets, (uint32_t)(window.count - 1));
    return svld1ub_gather_offset_u32(*lanes, window.marks, offsets);
}

static bool read_marks(Window window, const Tuple *tuples, Ends *restrict us, Ends *restrict vs,
                       uint64_t *restrict self_loops) {
    const svbool_t all = svptrue_b32();
    uint64_t inside = 0;
    uint64_t loops = 0;
    for (size_t i = 0; i < SIEVE_BLOCK; i += svcntw()) {
        svbool_t lanes = svwhilelt_b32_u64(i, SIEVE_BLOCK);
        svuint32x3_t fields = svld3(lanes, (const uint32_t *)(tuples + i));
        svuint32_t u = svget3(fields, 0);
        svuint32_t v = svget3(fields, 1);
        lanes = svcmpeq(lanes, svget3(fields, 2), 0);
        svuint32_t u_marks = read_end(&lanes, window, u);
        svuint32_t v_marks = read_end(&lanes, window, v);
        svst1b(lanes, us->marks + i, u_marks);
        svst1b(lanes, vs->marks + i, v_marks);
        svst1b(lanes, us->label_bytes + i, u);
        svst1b(lanes, vs->label_bytes + i, v);
        inside += svcntp_b32(all, lanes);
        loops += svcntp_b32(all, svcmpne(svcmpeq(lanes, u, v), u_marks, 0));
    }
    *self_loops += loops;
    return inside == SIEVE_BLOCK;
}

bool sift_sve(Window window, const Tuple *tuples, size_t count, Sifted *sifted) {
    return sift_with(read_marks, window, tuples, count, sifted);
}
