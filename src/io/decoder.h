// What byte_file.c reads compressed files and archives through. Each library is optional.
#pragma once

#include "base/problem.h"

#include <stddef.h>

// The bytes that a decoder decodes.
typedef struct {
    const char *path;
    void *file;
    bool (*read)(void *file, void *bytes, size_t wanted, size_t *got, Problem *problem);
} Packed;

// Whether a file in an archive is of the kind that is wanted. Exactly one must be.
typedef bool MemberTest(const char *name);

typedef struct Decoder {
    // Gives fewer than `wanted` bytes only at the end.
    bool (*read)(struct Decoder *decoder, char *bytes, size_t wanted, size_t *got,
                 Problem *problem);
    void (*destroy)(struct Decoder *decoder);
    const char *member;
} Decoder;

enum { PACKED_BLOCK = 1 << 17 };

// Both return NULL on failure. The packed file must outlive the decoder.
Decoder *gzip_decoder_open(Packed packed, Problem *problem);
// `kind` is "xz", "tar" and so on. `wanted` is NULL for a compressed stream, which has no members.
Decoder *archive_decoder_open(Packed packed, const char *kind, MemberTest *wanted,
                              Problem *problem);
