// The rows that a bottom-up step has to read: first their leading neighbours, a position at a time
// for a whole block, and then the rest of each.
#include "kernels/bfs/state.h"

enum { SCANS_AT_ONCE = 1024 };

static uint64_t count_open_rows(const Bfs *bfs, const Block *block, size_t end_row) {
    size_t whole = (end_row - 1) / 64 - block->first_word;
    return bfs->vector->count_words(block->open, whole) +
           count_bits(block->open[whole] & bits_below(end_row, block->first_word + whole));
}

static uint64_t scan_rest_of_rows(const Bfs *bfs, size_t end_row, Block *block) {
    const Rows rows = bfs->graph->rows;
    const Index tried = (Index)bfs->graph->shortcuts.leading_count;
    const size_t found_before = block->found;
    Scan scans[SCANS_AT_ONCE + 64];
    size_t count = 0;
    uint64_t examined = 0;
    for (size_t word = block->first_word; 64 * word < end_row; word++) {
        for (uint64_t bits = block->open[word - block->first_word]; bits;) {
            Index row = (Index)(64 * word + take_lowest_bit(&bits));
            scans[count] =
                (Scan){rows.targets + rows.starts[row] + tried, rows.lengths[row] - tried, row};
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

// Takes out of the block the rows that have nothing at this position but stale ghosts or padding.
// Returns whether any of these words' rows stay.
static bool set_aside_short_rows(const Bfs *bfs, size_t position, size_t words, size_t with_ghosts,
                                 Block *block, uint64_t *restrict aside) {
    const Shortcuts *shortcuts = &bfs->graph->shortcuts;
    const uint64_t *restrict longer = shortcuts->more_local_than[position] + block->first_word;
    const size_t end = position < shortcuts->ghosts.depth ? min_size(with_ghosts, words) : words;
    uint64_t *restrict open = block->open;
    uint64_t staying = end < words;
    for (size_t w = 0; w < end; w++) {
        aside[w] |= open[w] & ~longer[w];
        staying |= open[w] &= longer[w];
    }
    return staying;
}

uint64_t scan_rows(const Bfs *bfs, size_t words, Index first_refreshed, Block *block) {
    const Shortcuts *shortcuts = &bfs->graph->shortcuts;
    const size_t with_ghosts =
        max_size(first_refreshed / 64, block->first_word) - block->first_word;
    const size_t aside_words = graph_has_remote_rows(bfs->graph) ? words : 0;
    uint64_t aside[WORDS_A_BLOCK];
    memset(aside, 0, aside_words * sizeof *aside);
    uint64_t examined = 0;
    for (size_t position = 1; position <= shortcuts->leading_count; position++) {
        size_t end_row =
            min_size(shortcuts->longer_than[position], 64 * (block->first_word + words));
        if (end_row <= 64 * block->first_word)
            break;
        if (aside_words > 0 &&
            !set_aside_short_rows(bfs, position, bitmap_words(end_row) - block->first_word,
                                  with_ghosts, block, aside))
            break;
        if (position == shortcuts->leading_count) {
            examined += scan_rest_of_rows(bfs, end_row, block);
        } else {
            examined += bfs->traced ? count_open_rows(bfs, block, end_row) : 0;
            bfs->vector->match_leading(shortcuts->leading[position], bfs->seen, end_row, block);
        }
    }
    for (size_t w = 0; w < aside_words; w++)
        block->open[w] |= aside[w];
    return examined;
}
