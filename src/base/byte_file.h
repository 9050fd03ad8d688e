// A file read from its start as bytes, decompressed if it is gzipped. Ranks can split what remains
// of a regular file into consecutive shares, without a word between them.
#pragma once

#include "base/problem.h"

#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *path; // the caller's
    int descriptor;
    struct gzFile_s *gzip; // NULL for a plain file
    int64_t size;          // as stored; -1 for a pipe or a device
    int64_t position, end; // of a plain regular file: what is left to read
} ByteFile;

bool byte_file_open(ByteFile *file, const char *path, Problem *problem);
void byte_file_close(ByteFile *file);

// Gives fewer than `wanted` bytes only at the end.
bool byte_file_read(ByteFile *file, void *bytes, size_t wanted, size_t *got, Problem *problem);

// How far reading has come in the file as stored, from 0 to 1.
double byte_file_fraction(const ByteFile *file);

// A file that cannot be entered in the middle is read from its start by every rank, and each block
// belongs to the share that this gives just before the block is read.
int byte_file_share_reached(const ByteFile *file, int shares);

// Sets "cannot read PATH: REASON". Returns false.
bool problem_cannot_read(Problem *problem, const char *path, const char *reason);
