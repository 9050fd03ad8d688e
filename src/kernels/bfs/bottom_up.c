// Bottom-up: every unreached vertex looks for a neighbour that has been seen, and stops at the
// first. Such a neighbour is in the frontier, or the vertex would have been reached before.
//
// On a 2-D grid a vertex's neighbours are spread along its grid row. The bitmap of finished
// vertices then travels round the row, so a rank skips those for which another has found a parent.
#include "base/memory.h"
#include "base/parallel.h"
#include "kernels/bfs/parents.h"

#include <stdlib.h>

enum { WORDS_A_BLOCK = PARENTS_A_BATCH / 64 };

struct BottomUp {
    uint64_t *finished; // by number, of the member whose turn it is
    uint64_t *arriving;
    uint64_t *scratch;
};

BottomUp *bottom_up_create(const Graph *graph) {
    size_t words = graph->numbering.stride / 64;
    BottomUp *bottom_up = NEW(BottomUp);
    bottom_up->finished = NEW_PLACED_ARRAY(uint64_t, words);
    bottom_up->arriving = NEW_PLACED_ARRAY(uint64_t, words);
    bottom_up->scratch = NEW_PLACED_ARRAY(uint64_t, graph_column_count(graph) / 64);
    return bottom_up;
}

void bottom_up_destroy(BottomUp *bottom_up) {
    array_destroy(bottom_up->finished);
    array_destroy(bottom_up->arriving);
    array_destroy(bottom_up->scratch);
    free(bottom_up);
}

double bottom_up_bytes(const JobShape *shape) {
    return shape->connected_vertices / shape_ranks(shape) / 8 * (2 + shape->grid_rows);
}

// The rows of one member of the grid row.
typedef struct {
    const Bfs *bfs;
    size_t member;
    size_t first_row, end_row;
} Turn;

// Consecutive rows that a thread works through together, stage by stage.
typedef struct {
    size_t first_word, words;
    uint64_t open[WORDS_A_BLOCK]; // rows still without a parent
    size_t found;                 // rows whose parent needs writing
    uint32_t rows[PARENTS_A_BATCH];
    uint32_t columns[PARENTS_A_BATCH];
    uint64_t examined;
} Block;

static void find_open_rows(const Turn *turn, Block *block) {
    const Bfs *bfs = turn->bfs;
    const RowIndex *index = &bfs->graph->index;
    const uint64_t *finished = bfs->bottom_up->finished + block->first_word;
    uint64_t gathered[WORDS_A_BLOCK];
    for (size_t w = 0; w < block->words; w++)
        block->open[w] = bits_below(turn->end_row, block->first_word + w) &
                         ~bits_below(turn->first_row, block->first_word + w);
    if (index->present) {
        bfs->vector->probe(index->numbers + 64 * block->first_word, block->open, block->words,
                           bfs->bottom_up->finished, gathered);
        finished = gathered;
    }
    for (size_t w = 0; w < block->words; w++)
        block->open[w] &= ~finished[w];
}

// How many of the block's words hold rows with more than `length` neighbours.
static size_t words_longer_than(const Graph *graph, const Block *block, size_t length) {
    size_t end = bitmap_words(graph->shortcuts.longer_than[length]);
    return end > block->first_word ? min_size(end - block->first_word, block->words) : 0;
}

static void try_leading_neighbour(const Turn *turn, Block *block, size_t position) {
    const Bfs *bfs = turn->bfs;
    const Shortcuts *shortcuts = &bfs->graph->shortcuts;
    const uint32_t *leading = shortcuts->leading[position];
    size_t words = words_longer_than(bfs->graph, block, position);
    if (words == 0)
        return;
    uint64_t candidates[WORDS_A_BLOCK];
    uint64_t hits[WORDS_A_BLOCK];
    for (size_t w = 0; w < words; w++)
        candidates[w] =
            block->open[w] & bits_below(shortcuts->longer_than[position], block->first_word + w);
    for (size_t w = 0; bfs->traced && w < words; w++)
        block->examined += count_bits(candidates[w]);
    bfs->vector->probe(leading + 64 * block->first_word, candidates, words, bfs->seen, hits);
    for (size_t w = 0; w < words; w++)
        block->open[w] &= ~hits[w];

    if (position == 0 && turn->member == (size_t)bfs->graph->grid->row.rank)
        return; // the parent array has these already
    size_t found = block->found;
    for (size_t w = 0; w < words; w++) {
        for (uint64_t bits = hits[w]; bits; found++) {
            size_t row = 64 * (block->first_word + w) + take_lowest_bit(&bits);
            block->rows[found] = (uint32_t)row;
            block->columns[found] = leading[row];
        }
    }
    block->found = found;
}

static void scan_remaining_neighbours(const Bfs *bfs, Block *block) {
    const Graph *graph = bfs->graph;
    size_t tried = graph->shortcuts.leading_count;
    uint32_t *rows = block->rows + block->found;
    uint32_t *columns = block->columns + block->found;
    size_t count = 0;
    for (size_t w = 0, words = words_longer_than(graph, block, tried); w < words; w++)
        for (uint64_t bits = block->open[w]; bits;)
            rows[count++] = (uint32_t)(64 * (block->first_word + w) + take_lowest_bit(&bits));
    block->examined +=
        bfs->vector->scan_rows(&graph->rows, rows, count, (uint32_t)tried, bfs->seen, columns);

    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        rows[found] = rows[i];
        columns[found] = columns[i];
        found += columns[i] != NO_VERTEX;
    }
    for (size_t i = 0; i < found; i++)
        block->open[rows[i] / 64 - block->first_word] &= ~bit_of(rows[i]);
    block->found += found;
}

static void mark_finished(const Bfs *bfs, size_t word, uint64_t rows) {
    const RowIndex *index = &bfs->graph->index;
    uint64_t *finished = bfs->bottom_up->finished;
    if (!index->present)
        finished[word] |= rows;
    while (index->present && rows)
        bitmap_claim(finished, index->numbers[64 * word + take_lowest_bit(&rows)]);
}

static uint64_t search_block(void *context, size_t begin, size_t end) {
    const Turn *turn = context;
    const Bfs *bfs = turn->bfs;
    Block block; // not zeroed: most of it is never used
    block.first_word = turn->first_row / 64 + begin;
    block.words = end - begin;
    block.found = block.examined = 0;
    find_open_rows(turn, &block);
    uint64_t were_open[WORDS_A_BLOCK];
    uint64_t any_open = 0;
    for (size_t w = 0; w < block.words; w++)
        any_open |= were_open[w] = block.open[w];
    if (!any_open)
        return 0;

    for (size_t position = 0; position < bfs->graph->shortcuts.leading_count; position++)
        try_leading_neighbour(turn, &block, position);
    scan_remaining_neighbours(bfs, &block);

    parents_set_columns(bfs, turn->member, block.rows, block.columns, block.found);
    for (size_t w = 0; w < block.words; w++)
        mark_finished(bfs, block.first_word + w, were_open[w] & ~block.open[w]);
    return block.examined;
}

static uint64_t take_turn(const Bfs *bfs, size_t member) {
    Turn turn = {bfs, member, graph_member_rows(bfs->graph, member),
                 graph_member_rows(bfs->graph, member + 1)};
    size_t words = bitmap_words(turn.end_row) - turn.first_row / 64;
    return parallel_for(words, WORDS_A_BLOCK, search_block, &turn);
}

static void pass_finished_on(const Bfs *bfs) {
    BottomUp *bottom_up = bfs->bottom_up;
    size_t bytes = bfs->own_words * sizeof(uint64_t);
    uint64_t *sent = bottom_up->finished;
    group_pass_on(&bfs->graph->grid->row, sent, bytes, bottom_up->arriving, bytes);
    bottom_up->finished = bottom_up->arriving;
    bottom_up->arriving = sent;
}

static uint64_t start_from_seen(void *context, size_t begin, size_t end) {
    const Bfs *bfs = context;
    const Graph graph = *bfs->graph;
    for (size_t w = begin; w < end; w++)
        bfs->bottom_up->finished[w] = bfs->seen[own_word(&graph, w)];
    return 0;
}

static uint64_t collect_frontier(void *context, size_t begin, size_t end) {
    const Bfs *bfs = context;
    return frontier_take_words(bfs, bfs->bottom_up->finished + begin, begin, end);
}

uint64_t bottom_up_step(Bfs *bfs, const LevelCounts *counts) {
    const Group *row = &bfs->graph->grid->row;
    share_frontier(bfs, counts, bfs->bottom_up->scratch);
    parallel_for(bfs->own_words, WORDS_A_CHUNK, start_from_seen, bfs);
    uint64_t examined = 0;
    for (int turn = 0; turn < row->size; turn++) {
        examined += take_turn(bfs, (size_t)((row->rank + row->size - turn) % row->size));
        if (row->size > 1)
            pass_finished_on(bfs);
    }
    bfs->frontier.size = parallel_for(bfs->own_words, WORDS_A_CHUNK, collect_frontier, bfs);
    bfs->frontier.listed = false;
    return examined;
}
