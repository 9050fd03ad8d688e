// The loops of vector.h in plain C, which the vector code must match.
#include "kernels/bfs/vector.h"

static void pick_bits(const Index *positions, size_t words, const uint64_t *bitmap,
                      uint64_t *bits) {
    for (size_t w = 0; w < words; w++) {
        uint64_t word = 0;
        for (size_t i = 0; i < 64; i++)
            word |= (uint64_t)bitmap_test(bitmap, positions[64 * w + i]) << i;
        bits[w] = word;
    }
}

static uint64_t count_words(const uint64_t *words, size_t count) {
    uint64_t bits = 0;
    for (size_t w = 0; w < count; w++)
        bits += count_bits(words[w]);
    return bits;
}

static void match_runs(const Runs *runs, const uint64_t *bitmap, size_t words, Block *block) {
    for (size_t w = 0; w < words; w++) {
        if (!block->open[w])
            continue;
        const Index *columns = runs->columns + runs->before[block->first_word + w];
        uint64_t hits = 0;
        for (uint64_t starts = runs->starts[block->first_word + w]; starts;) {
            uint64_t from_start = UINT64_MAX << take_lowest_bit(&starts);
            uint64_t answer = -(uint64_t)bitmap_test(bitmap, *columns++);
            hits = (hits & ~from_start) | (answer & from_start);
        }
        block->open[w] &= ~hits;
    }
}

static void match_leading(const Index *leading, const uint64_t *bitmap, size_t end_row,
                          Block *block) {
    size_t found = block->found;
    for (size_t word = block->first_word; 64 * word < end_row; word++) {
        uint64_t *open = &block->open[word - block->first_word];
        uint64_t hits = 0;
        for (uint64_t left = *open & bits_below(end_row, word); left;) {
            size_t row = 64 * word + take_lowest_bit(&left);
            uint64_t hit = bitmap_test(bitmap, leading[row]);
            block->rows[found] = (Index)row;
            block->columns[found] = leading[row];
            found += hit;
            hits |= hit << row % 64;
        }
        *open &= ~hits;
    }
    block->found = found;
}

// Here a vector is as long as the row, so no scan stays.
static size_t advance_scans(Scan *scans, size_t count, const uint64_t *bitmap, Block *block,
                            uint64_t *examined) {
    for (size_t i = 0; i < count; i++) {
        __builtin_prefetch(scans[min_size(i + SCANS_AHEAD, count - 1)].next);
        Scan scan = scans[i];
        size_t at = 0;
        while (at < scan.left && !bitmap_test(bitmap, scan.next[at]))
            at++;
        *examined += min_size(at + 1, scan.left);
        if (at < scan.left) {
            block->rows[block->found] = scan.row;
            block->columns[block->found++] = scan.next[at];
        }
    }
    return 0;
}

static size_t keep_unseen(const Index *columns, size_t count, const uint64_t *bitmap,
                          Index *unseen) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        unseen[kept] = columns[i];
        kept += !bitmap_test(bitmap, columns[i]);
    }
    return kept;
}

static void copy_firsts(FirstNeighbours firsts, size_t begin, size_t end, int64_t *parents) {
    for (size_t i = begin; i < end; i++)
        parents[i] = firsts.narrow ? firsts.narrow[i] : firsts.wide[i];
}

const VectorCode vector_scalar = {pick_bits,     count_words, match_runs, match_leading,
                                  advance_scans, keep_unseen, copy_firsts};
