// An edge tuple: two 48-bit labels in 12 bytes, in memory as in the reference's edge files.
#pragma once

#include <stdint.h>

enum { LABEL_BITS = 48 };

typedef struct {
    uint32_t u_low;
    uint32_t v_low;
    uint32_t high; // bits 32..47 of u, then bits 32..47 of v
} Tuple;

static inline Tuple tuple_make(int64_t u, int64_t v) {
    return (Tuple){(uint32_t)u, (uint32_t)v, (uint32_t)(u >> 32) | (uint32_t)(v >> 32) << 16};
}

static inline int64_t tuple_u(Tuple tuple) {
    return tuple.u_low | (int64_t)(tuple.high & 0xffff) << 32;
}

static inline int64_t tuple_v(Tuple tuple) {
    return tuple.v_low | (int64_t)(tuple.high >> 16) << 32;
}
