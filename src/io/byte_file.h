// Reads a file or pipe as bytes, through any layers of compression and archiving.
#pragma once

#include "io/decoder.h"

#include <stddef.h>
#include <stdint.h>

enum { FILE_HEAD = 4096 };

typedef struct ByteFile {
    const char *path; // the caller's
    char head[FILE_HEAD];
    size_t head_length; // less than FILE_HEAD only if the file is that short
    const char *member; // its name in an archive, or NULL

    int descriptor;
    int64_t size;          // of a plain regular file, which allows seeking; otherwise -1
    int64_t position, end; // what is left to read; only a plain regular file has an end

    Decoder *decoder; // NULL unless the bytes come out of `packed`
    struct ByteFile *packed;
} ByteFile;

// The path "-" is standard input. Without `wanted`, archives are refused. Returns NULL on failure.
ByteFile *byte_file_open(const char *path, MemberTest *wanted, Problem *problem);
void byte_file_close(ByteFile *file);

// Gives fewer than `wanted` bytes only at the end.
bool byte_file_read(ByteFile *file, void *bytes, size_t wanted, size_t *got, Problem *problem);

// How far reading has come in the file as stored, from 0 to 1; 0 for a pipe.
double byte_file_fraction(const ByteFile *file);

// Whether opening the path again would give the same bytes.
bool byte_file_repeats(const ByteFile *file);
