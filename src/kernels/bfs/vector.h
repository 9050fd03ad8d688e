// The search's inner loops, once for each instruction set. vector_scalar.c says what they compute.
#pragma once

#include "base/simd.h"
#include "kernels/sources.h"

// A function that writes a list may write this many entries past its end.
enum { VECTOR_SLACK = 16 };

enum { ROWS_A_BLOCK = 8192, WORDS_A_BLOCK = ROWS_A_BLOCK / 64 };

// Consecutive rows that a thread takes through a bottom-up step together.
typedef struct {
    size_t first_word;
    uint64_t open[WORDS_A_BLOCK]; // rows still without a parent
    size_t found;                 // rows listed with the column of their parent
    Index rows[ROWS_A_BLOCK + VECTOR_SLACK];
    Index columns[ROWS_A_BLOCK + VECTOR_SLACK];
} Block;

// The part of a row that is still to be read.
typedef struct {
    const Index *next;
    Index left;
    Index row;
} Scan;

// How many scans ahead to prefetch.
enum { SCANS_AHEAD = 16 };

typedef struct {
    BitPicker *pick_bits;

    // The bits that are set in so many words.
    uint64_t (*count_words)(const uint64_t *words, size_t count);

    // Closes the open vertices whose run's column is in the bitmap.
    void (*match_runs)(const Runs *runs, const uint64_t *bitmap, size_t words, Block *block);

    // Closes and lists the open rows below `end_row` whose entry of `leading` is in the bitmap.
    void (*match_leading)(const Index *leading, const uint64_t *bitmap, size_t end_row,
                          Block *block);

    // Reads each row on by one vector. A row with a column in the bitmap is listed, one that has
    // ended is dropped, and the others stay; returns how many. Adds to `examined` what a one-by-one
    // scan would have read.
    size_t (*advance_scans)(Scan *scans, size_t count, const uint64_t *bitmap, Block *block,
                            uint64_t *examined);

    // Copies those of at most EDGES_A_CHUNK columns that are not in the bitmap, and returns how
    // many.
    size_t (*keep_unseen)(const Index *columns, size_t count, const uint64_t *bitmap,
                          Index *unseen);

    // Copies entries [begin, end) to `parents`, past the cache. `parents + begin` is 64-byte
    // aligned.
    void (*copy_firsts)(FirstNeighbours firsts, size_t begin, size_t end, int64_t *parents);
} VectorCode;

extern const VectorCode vector_scalar, vector_avx2, vector_avx512, vector_sve;

// For a set that this processor has.
const VectorCode *vector_code_for(Simd simd);
