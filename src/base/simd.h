// The instruction sets. Only a file named after one, as in *_avx2.c, is compiled for it, and only
// on its architecture, so one binary runs on any processor of that architecture.
#pragma once

#include <stdbool.h>

// The build defines NO_SVE for a compiler that lacks it.
#if defined(__aarch64__) && !defined(NO_SVE)
#define HAVE_SVE
#endif

// Within an architecture, a processor that has one set has the earlier ones too.
typedef enum { SIMD_SCALAR, SIMD_AVX2, SIMD_AVX512, SIMD_NEON, SIMD_SVE, SIMD_AUTO } Simd;

// Indexed by Simd, and ended by NULL. Only settings hold SIMD_AUTO.
extern const char *const simd_names[];

bool simd_is_built(Simd simd);
bool simd_available(Simd simd); // built, and this processor has it
const char *simd_name(Simd simd);
