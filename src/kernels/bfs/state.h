// The search's work space, and the steps that bfs.c calls.
#pragma once

#include "comm/exchange.h"
#include "graph/layout.h"
#include "kernels/bfs/bfs.h"
#include "kernels/bfs/vector.h"

// This rank's vertices of one level, by number, in the form that the last step left them.
typedef struct {
    size_t size;
    bool listed; // `list` holds them; otherwise `bits` does
    uint32_t *list;
    uint64_t *bits;
} Frontier;

typedef struct TopDown TopDown;
typedef struct BottomUp BottomUp;
typedef struct LateParents LateParents;

struct Bfs {
    const Graph *graph;
    const VectorCode *vector;
    size_t own_words; // of a bitmap by number
    // Bitmap by column. Exact for this rank's vertices; of others', some that have been reached.
    uint64_t *seen;
    Frontier frontier;
    TopDown *top_down;
    BottomUp *bottom_up;
    LateParents *late;
    int64_t *parents; // the caller's
    bool traced;
};

// Bitmap words that a thread takes at a time.
enum { WORDS_A_CHUNK = 2048 };

// Where word `word` of this rank's numbers lies in a bitmap by column.
static inline size_t own_word(const Graph *graph, size_t word) {
    return word * graph->column_members.value + (size_t)graph->grid->column.rank;
}

// This rank's vertices that are not reached yet, among the 64 numbers of a word.
static inline uint64_t unseen_word(const Bfs *bfs, size_t word) {
    return ~bfs->seen[own_word(bfs->graph, word)] & bits_below(bfs->graph->numbering.count, word);
}

// frontier.c, on this rank alone. Of a bitmap, frontier_edges reads only the first `words`.
void frontier_make_list(Bfs *bfs);
void frontier_make_bits(Bfs *bfs);
uint64_t frontier_edges(const Bfs *bfs, size_t words);
uint64_t unexplored_edges(const Bfs *bfs);
// Of `reached`, which holds words [begin, end) by number, what was unseen becomes seen and makes up
// those words of the frontier. Returns how many vertices that is.
uint64_t frontier_take_words(const Bfs *bfs, const uint64_t *reached, size_t begin, size_t end);

// The two steps are collective. They replace the frontier with the next, and return the edges that
// this rank examined.

// top_down.c
TopDown *top_down_create(const Graph *graph);
void top_down_destroy(TopDown *top_down);
double top_down_bytes(const JobShape *shape);
uint64_t top_down_step(Bfs *bfs, const LevelCounts *counts);

// bottom_up.c
BottomUp *bottom_up_create(const Graph *graph);
void bottom_up_destroy(BottomUp *bottom_up);
double bottom_up_bytes(const JobShape *shape);
uint64_t bottom_up_step(Bfs *bfs, const LevelCounts *counts);

// row_scan.c: takes the block's open rows, in `words` words, through the neighbours that the runs
// do not cover, until one has been seen. Returns the edges examined, if traced.
uint64_t scan_rows(const Bfs *bfs, size_t words, Block *block);
uint64_t count_open_rows(const Block *block, size_t end_row);

// share.c: marks the frontier of the whole grid column as seen. `scratch` is a bitmap by column.
void share_frontier(Bfs *bfs, const LevelCounts *counts, uint64_t *scratch);
