// AVX-512 on a processor that has only AVX2, so that the tests execute those files anywhere. The
// emulated build includes this ahead of each *_avx512.c. SIMDe supplies most intrinsics; those that
// its 0.7.4 lacks follow, lane by lane. A missing intrinsic fails to compile ("target specific
// option mismatch"): add it here.
#pragma once

#include <immintrin.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

static inline __m512i emulated_widen(__m256i from) {
    int32_t narrow[8];
    int64_t wide[8];
    memcpy(narrow, &from, sizeof narrow);
    for (int i = 0; i < 8; i++)
        wide[i] = narrow[i];
    return _mm512_loadu_si512(wide);
}

// The instruction faults on an unaligned address.
static inline void emulated_stream(void *to, __m512i values) {
    if ((uintptr_t)to % sizeof values != 0)
        abort();
    _mm512_storeu_si512(to, values);
}

#undef _mm512_cvtepi32_epi64
#undef _mm512_stream_si512
#define _mm512_cvtepi32_epi64 emulated_widen
#define _mm512_stream_si512 emulated_stream
