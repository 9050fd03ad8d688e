// The sizes of a kernel's work space. They come from a built graph or, for the memory estimate,
// from what kernel 1 is expected to build.
#pragma once

#include "base/arena.h"
#include "graph/graph.h"

// On one rank; graph/layout.h explains the words.
typedef struct {
    size_t ranks, threads;
    size_t round;   // items of an exchange
    size_t numbers; // a multiple of 64
    size_t hub_numbers, replicated, column_words, rows;
    size_t ghost_words, ghost_scratch_words;
    size_t lightest_words, lightest_scratch_words; // of 64 distances
    bool remote_rows;
} WorkSizes;

WorkSizes work_sizes_of(const Graph *graph); // collective
WorkSizes work_sizes_expected(const JobShape *shape);
