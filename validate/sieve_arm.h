// What the two Arm sieves share: each reads a block's marks its own way, and NEON compares them.
#pragma once

#include "validate/sieve.h"

// One end of a block of tuples.
typedef struct {
    uint8_t marks[SIEVE_BLOCK];
    uint8_t label_bytes[SIEVE_BLOCK]; // the lowest of each label
} Ends;

// Fills the marks and label bytes, and adds the self-loops of reached vertices. False if a tuple is
// outside the window.
typedef bool MarkReader(Window window, const Tuple *tuples, Ends *restrict us, Ends *restrict vs,
                        uint64_t *restrict self_loops);

bool sift_with(MarkReader *read, Window window, const Tuple *tuples, size_t count, Sifted *sifted);
