// Bottom-up: every unreached vertex looks for a neighbour that has been seen, and stops at the
// first. Such a neighbour is in the frontier, or the vertex would have been reached before.
//
// Each rank starts with its own vertices' first neighbours, which settle most of them and are
// already in the parent array. On a 2-D grid the other neighbours are spread along the grid row.
// The bitmap of finished vertices then travels round the row, so a rank skips those for which
// another has found a parent.
#include "base/memory.h"
#include "base/parallel.h"
#include "kernels/bfs/parents.h"

#include <stdlib.h>
#include <string.h>

enum { WATCHED_WORDS_A_CHUNK = 128 };

struct BottomUp {
    uint64_t *finished; // by number, of the member whose turn it is
    uint64_t *arriving;
    uint64_t *scratch;
    uint64_t *answers_out, *answers_in; // of the Watch
};

BottomUp *bottom_up_create(const Graph *graph) {
    const Watch *watch = &graph->shortcuts.watch;
    size_t words = graph->numbering.stride / 64;
    BottomUp *bottom_up = NEW(BottomUp);
    bottom_up->finished = NEW_PLACED_ARRAY(uint64_t, words);
    bottom_up->scratch = NEW_PLACED_ARRAY(uint64_t, graph_column_count(graph) / 64);
    if (watch->route) {
        bottom_up->arriving = NEW_PLACED_ARRAY(uint64_t, words);
        bottom_up->answers_out = NEW_PLACED_ARRAY(uint64_t, watch->words);
        bottom_up->answers_in = NEW_PLACED_ARRAY(uint64_t, route_units(watch->route, ROUTE_START));
    }
    return bottom_up;
}

void bottom_up_destroy(BottomUp *bottom_up) {
    array_destroy(bottom_up->finished);
    array_destroy(bottom_up->arriving);
    array_destroy(bottom_up->scratch);
    array_destroy(bottom_up->answers_out);
    array_destroy(bottom_up->answers_in);
    free(bottom_up);
}

double bottom_up_bytes(const JobShape *shape) {
    return shape->connected_vertices / shape_ranks(shape) / 8 * (2 + shape->grid_rows);
}

static uint64_t answer_watch(void *context, size_t begin, size_t end) {
    const Bfs *bfs = context;
    bfs->vector->test_columns(bfs->graph->shortcuts.watch.columns + 64 * begin, end - begin,
                              bfs->seen, bfs->bottom_up->answers_out + begin);
    return 0;
}

// Starts `finished`. With one grid column the whole rows are here, and this is all of the step.
static uint64_t search_own_block(void *context, size_t begin, size_t end) {
    const Bfs *bfs = context;
    const Graph graph = *bfs->graph;
    size_t words = end - begin;
    uint64_t *finished = bfs->bottom_up->finished;
    uint64_t any_open = 0;
    Block block; // not zeroed: most of it is never used
    block.first_word = begin;
    block.found = 0;
    for (size_t w = begin; w < end; w++) {
        block.open[w - begin] = unseen_word(bfs, w);
        any_open |= block.open[w - begin];
    }

    uint64_t examined = bfs->traced ? count_open_rows(&block, 64 * end) : 0;
    if (any_open && graph.index.present) {
        bfs->vector->match_runs(&graph.shortcuts.runs, bfs->bottom_up->answers_in, words, &block);
    } else if (any_open) {
        bfs->vector->match_runs(&graph.shortcuts.runs, bfs->seen, words, &block);
        examined += scan_rows(bfs, words, &block);
        parents_set_columns(bfs, 0, block.rows, block.columns, block.found);
    }
    for (size_t w = begin; w < end; w++)
        finished[w] = ~block.open[w - begin] & bits_below(graph.numbering.count, w);
    return examined;
}

// The rows of one member of the grid row.
typedef struct {
    const Bfs *bfs;
    size_t member;
} Turn;

// Takes the rows of words [begin, end) of the member's numbers, which may start within a word.
static uint64_t search_turn_block(void *context, size_t begin, size_t end) {
    const Turn *turn = context;
    const Bfs *bfs = turn->bfs;
    const RowIndex *index = &bfs->graph->index;
    const uint64_t *present = index->present + turn->member * bfs->own_words;
    const uint64_t *rows_before = index->rows_before + turn->member * bfs->own_words;
    uint64_t *finished = bfs->bottom_up->finished;
    Block block; // not zeroed: most of it is never used
    block.first_word = rows_before[begin] / 64;
    block.found = 0;
    memset(block.open, 0, sizeof block.open);
    if (!bfs->vector->open_rows(present + begin, finished + begin, end - begin,
                                rows_before[begin] % 64, block.open))
        return 0;

    uint64_t examined = scan_rows(bfs, bitmap_words(rows_before[end]) - block.first_word, &block);
    parents_set_columns(bfs, turn->member, block.rows, block.columns, block.found);
    for (size_t i = 0; i < block.found; i++)
        bitmap_set(finished, index->numbers[block.rows[i]]);
    return examined;
}

static void pass_finished_on(const Bfs *bfs) {
    BottomUp *bottom_up = bfs->bottom_up;
    size_t bytes = bfs->own_words * sizeof(uint64_t);
    uint64_t *sent = bottom_up->finished;
    group_pass_on(&bfs->graph->grid->row, sent, bytes, bottom_up->arriving, bytes);
    bottom_up->finished = bottom_up->arriving;
    bottom_up->arriving = sent;
}

static uint64_t go_round_grid_row(const Bfs *bfs) {
    const Group *row = &bfs->graph->grid->row;
    uint64_t examined = 0;
    for (int step = 0; step < row->size; step++) {
        Turn turn = {bfs, (size_t)((row->rank + row->size - step) % row->size)};
        examined += parallel_for(bfs->own_words, WORDS_A_BLOCK - 1, search_turn_block, &turn);
        pass_finished_on(bfs);
    }
    return examined;
}

static uint64_t collect_frontier(void *context, size_t begin, size_t end) {
    const Bfs *bfs = context;
    return frontier_take_words(bfs, bfs->bottom_up->finished + begin, begin, end);
}

uint64_t bottom_up_step(Bfs *bfs, const LevelCounts *counts) {
    const BottomUp *bottom_up = bfs->bottom_up;
    const Watch *watch = &bfs->graph->shortcuts.watch;
    share_frontier(bfs, counts, bottom_up->scratch);
    if (watch->route) {
        parallel_for(watch->words, WATCHED_WORDS_A_CHUNK, answer_watch, bfs);
        route_carry(watch->route, ROUTE_END, bottom_up->answers_out, bottom_up->answers_in,
                    sizeof(uint64_t));
    }
    uint64_t examined = parallel_for(bfs->own_words, WORDS_A_BLOCK, search_own_block, bfs);
    if (watch->route)
        examined += go_round_grid_row(bfs);
    bfs->frontier.size = parallel_for(bfs->own_words, WORDS_A_CHUNK, collect_frontier, bfs);
    bfs->frontier.listed = false;
    return examined;
}
