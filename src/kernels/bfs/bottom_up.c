// Bottom-up: every unreached vertex looks for a neighbour that has been seen, and stops at the
// first. Such a neighbour is in the frontier, or the vertex would have been reached before.
//
// On a 2-D grid a vertex's neighbours are spread along its grid row. The bitmap of finished
// vertices then travels round the row, so a rank skips those for which another has found a parent.
#include "base/memory.h"
#include "base/parallel.h"
#include "kernels/bfs/parents.h"

#include <stdlib.h>
#include <string.h>

enum { SCANS_AT_ONCE = 1024 };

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

// Opens the block's rows that belong to the turn and have no parent yet. False if there are none.
static bool open_rows(const Turn *turn, size_t words, Block *block) {
    const Bfs *bfs = turn->bfs;
    const RowIndex *index = &bfs->graph->index;
    const uint64_t *finished = bfs->bottom_up->finished;
    for (size_t w = 0; w < words; w++)
        block->open[w] = index->present ? UINT64_MAX : ~finished[block->first_word + w];
    if (words == 0)
        return false;
    block->open[0] &= ~bits_below(turn->first_row, block->first_word);
    block->open[words - 1] &= bits_below(turn->end_row, block->first_word + words - 1);
    if (index->present) {
        size_t end_row = min_size(turn->end_row, 64 * (block->first_word + words));
        block->found = 0;
        bfs->vector->match_leading(index->numbers, finished, end_row, block);
    }
    block->found = 0;
    uint64_t any = 0;
    for (size_t w = 0; w < words; w++)
        any |= block->open[w];
    return any != 0;
}

static uint64_t count_open_rows(const Block *block, size_t end_row) {
    uint64_t count = 0;
    for (size_t word = block->first_word; 64 * word < end_row; word++)
        count += count_bits(block->open[word - block->first_word] & bits_below(end_row, word));
    return count;
}

// The parent array already names the first neighbours of this rank's own vertices; others' are
// listed.
static void list_first_neighbours(const Runs *runs, const uint64_t *were_open, size_t words,
                                  Block *block) {
    for (size_t w = 0; w < words; w++) {
        for (uint64_t bits = were_open[w] & ~block->open[w]; bits; block->found++) {
            size_t row = 64 * (block->first_word + w) + take_lowest_bit(&bits);
            block->rows[block->found] = (uint32_t)row;
            block->columns[block->found] = first_neighbour(runs, row);
        }
    }
}

static uint64_t scan_rest_of_rows(const Bfs *bfs, size_t end_row, Block *block) {
    const Rows rows = bfs->graph->rows;
    const uint32_t tried = (uint32_t)bfs->graph->shortcuts.leading_count;
    const size_t found_before = block->found;
    Scan scans[SCANS_AT_ONCE + 64];
    size_t count = 0;
    uint64_t examined = 0;
    for (size_t word = block->first_word; 64 * word < end_row; word++) {
        for (uint64_t bits = block->open[word - block->first_word]; bits;) {
            uint32_t row = (uint32_t)(64 * word + take_lowest_bit(&bits));
            scans[count] =
                (Scan){rows.columns + rows.starts[row] + tried, rows.lengths[row] - tried, row};
            count += rows.lengths[row] > tried;
        }
        while (count >= SCANS_AT_ONCE)
            count = bfs->vector->advance_scans(scans, count, bfs->seen, block, &examined);
    }
    while (count > 0)
        count = bfs->vector->advance_scans(scans, count, bfs->seen, block, &examined);
    for (size_t i = found_before; i < block->found; i++)
        block->open[block->rows[i] / 64 - block->first_word] &= ~bit_of(block->rows[i]);
    return examined;
}

// Tries the second neighbours, then the third, and so on. Returns the edges examined, if traced.
static uint64_t try_later_neighbours(const Bfs *bfs, size_t words, Block *block) {
    const Shortcuts *shortcuts = &bfs->graph->shortcuts;
    uint64_t examined = 0;
    for (size_t position = 1;; position++) {
        size_t end_row =
            min_size(shortcuts->longer_than[position], 64 * (block->first_word + words));
        if (end_row <= 64 * block->first_word)
            return examined;
        if (position == shortcuts->leading_count)
            return examined + scan_rest_of_rows(bfs, end_row, block);
        if (bfs->traced)
            examined += count_open_rows(block, end_row);
        bfs->vector->match_leading(shortcuts->leading[position], bfs->seen, end_row, block);
    }
}

static void mark_finished(const Bfs *bfs, const uint64_t *were_open, size_t words,
                          const Block *block) {
    const RowIndex *index = &bfs->graph->index;
    uint64_t *finished = bfs->bottom_up->finished;
    for (size_t w = 0, word = block->first_word; w < words; w++, word++) {
        uint64_t rows = were_open[w] & ~block->open[w];
        if (!index->present)
            finished[word] |= rows;
        while (index->present && rows)
            bitmap_claim(finished, index->numbers[64 * word + take_lowest_bit(&rows)]);
    }
}

static uint64_t search_block(void *context, size_t begin, size_t end) {
    const Turn *turn = context;
    const Bfs *bfs = turn->bfs;
    const Runs *runs = &bfs->graph->shortcuts.runs;
    size_t words = end - begin;
    Block block; // not zeroed: most of it is never used
    block.first_word = turn->first_row / 64 + begin;
    if (!open_rows(turn, words, &block))
        return 0;
    uint64_t were_open[WORDS_A_BLOCK];
    memcpy(were_open, block.open, words * sizeof *were_open);

    uint64_t examined = bfs->traced ? count_open_rows(&block, 64 * (block.first_word + words)) : 0;
    bfs->vector->match_runs(runs, bfs->seen, words, &block);
    if (turn->member != (size_t)bfs->graph->grid->row.rank)
        list_first_neighbours(runs, were_open, words, &block);
    examined += try_later_neighbours(bfs, words, &block);

    parents_set_columns(bfs, turn->member, block.rows, block.columns, block.found);
    mark_finished(bfs, were_open, words, &block);
    return examined;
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
