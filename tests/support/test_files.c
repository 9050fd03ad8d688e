#include "tests/support/test_files.h"

#include "tests/support/mpi_tests.h"

#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

TestPath test_path(const char *name) {
    const char *directory = getenv("TMPDIR");
    TestPath path;
    snprintf(path.text, sizeof path.text, "%s/%s", directory ? directory : "/tmp", name);
    return path;
}

static void put_character(gzFile file, uint32_t code, unsigned saving) {
    int width = saving & SAVE_UTF32 ? 4 : saving & SAVE_UTF16 ? 2 : 1;
    for (int i = 0; i < width; i++)
        gzputc(file, (int)(code >> 8 * (saving & SAVE_BIG_ENDIAN ? width - 1 - i : i) & 0xff));
}

static void save(const char *path, const unsigned char *bytes, size_t length, unsigned saving) {
    gzFile file = gzopen(path, saving & SAVE_GZIP ? "w1" : "wT");
    assert_non_null(file);
    if (saving & SAVE_MARK && saving & (SAVE_UTF16 | SAVE_UTF32))
        put_character(file, 0xfeff, saving);
    else if (saving & SAVE_MARK)
        gzputs(file, "\xef\xbb\xbf");
    for (size_t i = 0; i < length; i++) {
        if (bytes[i] == '\n' && saving & (SAVE_CR | SAVE_CRLF))
            put_character(file, '\r', saving);
        if (bytes[i] != '\n' || !(saving & SAVE_CR))
            put_character(file, bytes[i], saving);
    }
    assert_int_equal(gzclose(file), Z_OK);
}

TestPath test_file(const char *name, const void *bytes, size_t length, unsigned saving) {
    TestPath path = test_path(name);
    int under_mpi = 0;
    int rank = 0;
    MPI_Initialized(&under_mpi);
    if (under_mpi) {
        MPI_Comm_rank(MPI_COMM_WORLD, &rank);
        MPI_Barrier(MPI_COMM_WORLD);
    }
    if (rank == 0)
        save(path.text, bytes, length, saving);
    if (under_mpi)
        MPI_Barrier(MPI_COMM_WORLD);
    return path;
}

void assert_contains(const char *text, const char *part) {
    if (!strstr(text, part))
        fail_msg("\"%s\" is not in \"%s\"", part, text);
}
