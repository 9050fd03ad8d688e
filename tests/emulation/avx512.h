// AVX-512 on a processor that has only AVX2, so that the tests execute those files anywhere. The
// emulated build includes this ahead of each *_avx512.c. SIMDe supplies most intrinsics; those that
// its 0.7.4 lacks follow, lane by lane as Intel's guide defines them. A masked-off lane touches no
// memory. A missing intrinsic fails to compile ("target specific option mismatch"): add it here.
#pragma once
#pragma GCC system_header // the intrinsics' names are reserved

#include <immintrin.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

// One lane of a vector or of memory, at any alignment.
#define LOAD(type, address)                                                                        \
    ({                                                                                             \
        type loaded_;                                                                              \
        memcpy(&loaded_, address, sizeof loaded_);                                                 \
        loaded_;                                                                                   \
    })
#define LANE_AT(type, address, lane) LOAD(type, (const char *)(address) + (lane) * sizeof(type))
#define LANE(type, vector, lane) LANE_AT(type, &(vector), lane)
#define ON(mask, lane) ((mask) >> (lane)&1)

// Defines a function whose result has `value` in lane i.
#define BY_LANE(vector, type, name, parameters, value)                                             \
    static inline vector name parameters {                                                         \
        type lanes[sizeof(vector) / sizeof(type)];                                                 \
        for (size_t i = 0; i < sizeof(vector) / sizeof(type); i++)                                 \
            lanes[i] = (type)(value);                                                              \
        return LOAD(vector, lanes);                                                                \
    }

#define GATHER(name, vector, type, indices, index)                                                 \
    BY_LANE(vector, type, name,                                                                    \
            (vector old, unsigned mask, indices at, const void *base, int scale),                  \
            ON(mask, i) ? LOAD(type, (const char *)base + (int64_t)LANE(index, at, i) * scale)     \
                        : LANE(type, old, i))

#define MASKED_LOAD(name, type)                                                                    \
    BY_LANE(__m512i, type, name, (__m512i old, unsigned mask, const void *from),                   \
            ON(mask, i) ? LANE_AT(type, from, i) : LANE(type, old, i))

#define CONVERT(name, vector, type, source, source_type)                                           \
    BY_LANE(vector, type, name, (source from), LANE(source_type, from, i))

GATHER(gather_32_by_32, __m512i, int32_t, __m512i, int32_t)
GATHER(gather_64_by_32, __m512i, int64_t, __m256i, int32_t)
MASKED_LOAD(masked_load_32, int32_t)
CONVERT(widen_signed, __m512i, int64_t, __m256i, int32_t)
CONVERT(widen_unsigned, __m512i, int64_t, __m256i, uint32_t)

static inline void masked_store(void *to, unsigned mask, __m512i values, size_t lane_size) {
    for (size_t i = 0; i < sizeof values / lane_size; i++)
        if (ON(mask, i))
            memcpy((char *)to + i * lane_size, (char *)&values + i * lane_size, lane_size);
}

// The instruction faults on an unaligned address.
static inline void stream(void *to, __m512i values) {
    if ((uintptr_t)to % sizeof values != 0)
        abort();
    memcpy(to, &values, sizeof values);
}

#define ZEROS _mm512_setzero_si512()
#define _mm512_mask_i32gather_epi32 gather_32_by_32
#define _mm512_i32gather_epi32(...) gather_32_by_32(ZEROS, 0xffff, __VA_ARGS__)
#define _mm512_mask_i32gather_epi64 gather_64_by_32
#define _mm512_i32gather_epi64(...) gather_64_by_32(ZEROS, 0xff, __VA_ARGS__)
#define _mm512_mask_loadu_epi32 masked_load_32
#define _mm512_maskz_loadu_epi32(...) masked_load_32(ZEROS, __VA_ARGS__)
#define _mm512_mask_storeu_epi32(...) masked_store(__VA_ARGS__, sizeof(int32_t))
#define _mm512_mask_storeu_epi64(...) masked_store(__VA_ARGS__, sizeof(int64_t))
#define _mm512_stream_si512 stream
#define _mm512_cvtepi32_epi64 widen_signed
#define _mm512_cvtepu32_epi64 widen_unsigned
#define _mm512_cmplt_epu32_mask(a, b) ((__mmask16)~_mm512_cmpge_epu32_mask(a, b))
#define _mm512_cmplt_epu64_mask(a, b) ((__mmask8)~_mm512_cmpge_epu64_mask(a, b))
#define _mm512_cmpneq_epi32_mask(a, b) ((__mmask16)~_mm512_cmpeq_epi32_mask(a, b))
