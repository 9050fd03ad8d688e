// Files for tests, in the runner's temporary directory.
#pragma once

#include <limits.h>
#include <stddef.h>

typedef struct {
    char text[PATH_MAX];
} TestPath;

TestPath test_path(const char *name);

// SAVE_CRLF and SAVE_CR change every "\n". The wide encodings take each byte for a code point.
typedef enum {
    SAVE_PLAIN = 0,
    SAVE_CRLF = 1,
    SAVE_CR = 2,
    SAVE_MARK = 4,
    SAVE_UTF16 = 8,
    SAVE_UTF32 = 16,
    SAVE_BIG_ENDIAN = 32,
    SAVE_GZIP = 64,
} Saving;

// Under MPI it is collective, and rank 0 writes.
TestPath test_file(const char *name, const void *bytes, size_t length, unsigned saving);

// Fails the test unless `text` contains `part`.
void assert_contains(const char *text, const char *part);
