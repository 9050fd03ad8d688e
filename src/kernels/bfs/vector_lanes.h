// The loops of vector.h for any x86 vector width. The including file defines LANES, the types Lanes
// and GroupBits (a bit for each of LANES rows), and:
//
//   load             LANES values;
//   numbered_from    LANES consecutive numbers;
//   in_bitmap        a bit for each of LANES columns;
//   store_chosen     the chosen lanes, packed to the front of a whole vector;
//   rows_of_runs     a bit for each of a word's rows, from a bit for each of its runs;
//   groups_not_zero  a bit for each of 32 GroupBits;
//   load_widened     half of LANES values, each in 64 bits;
//   stream           a store past the cache.
//
// Whole vectors are read past the end of a row or an array. What lies there is always a column too.
#pragma once

#include "kernels/bfs/vector.h"

enum {
    WIDEST_STREAMED_GAP = 3, // between open words, on average
    WORDS_AHEAD = 12,
    GROUPS_AHEAD = 32,
    STREAM_AHEAD = 256,
    VALUES_A_LINE = 16,
    GROUPS_A_TEST = 32
};
enum { GROUPS_A_BLOCK = ROWS_A_BLOCK / LANES };

static inline unsigned first_lanes(size_t count) {
    return _bzhi_u32(UINT32_MAX, (unsigned)min_size(count, LANES));
}

static void pick_bits(const uint32_t *positions, size_t words, const uint64_t *bitmap,
                      uint64_t *bits) {
    for (size_t i = 0; i < 64 * words; i += LANES) {
        __builtin_prefetch(positions + i + STREAM_AHEAD);
        ((GroupBits *)bits)[i / LANES] = (GroupBits)in_bitmap(positions + i, bitmap);
    }
}

static uint64_t count_words(const uint64_t *words, size_t count) {
    uint64_t bits = 0;
    for (size_t w = 0; w < count; w++)
        bits += (uint64_t)__builtin_popcountll(words[w]);
    return bits;
}

// The rows of a word whose run's column is in the bitmap.
static inline uint64_t rows_of_hit_runs(uint64_t starts, const uint32_t *columns,
                                        const uint64_t *bitmap) {
    if (starts == 1)
        return -(uint64_t)bitmap_test(bitmap, columns[0]);
    uint64_t hits = 0;
    for (size_t i = 0, count = count_bits(starts); i < count; i += LANES)
        hits |= (uint64_t)in_bitmap(columns + i, bitmap) << i;
    return rows_of_runs(hits, starts);
}

// Testing all the runs of a block in one stream spares a branch on each word's count of them.
static void match_all_runs(const Runs *runs, const uint64_t *bitmap, size_t words, Block *block) {
    const uint64_t *before = runs->before + block->first_word;
    const uint64_t *starts = runs->starts + block->first_word;
    for (size_t w = 0; w < words; w += VALUES_A_LINE / 2)
        __builtin_prefetch(starts + w);
    const size_t picked =
        bitmap_words(before[words - 1] + count_bits(starts[words - 1]) - before[0]);
    uint64_t hits[WORDS_A_BLOCK + 1];
    pick_bits(runs->columns + before[0], picked, bitmap, hits);
    hits[picked] = 0;
    for (size_t w = 0, run = 0; w < words; run += count_bits(starts[w++]))
        block->open[w] &= ~rows_of_runs(bitmap_word_from(hits, run), starts[w]);
}

// Where open words are few and far between, they are listed, and their runs fetched ahead.
static void match_runs(const Runs *runs, const uint64_t *bitmap, size_t words, Block *block) {
    const uint64_t *before = runs->before + block->first_word;
    const uint64_t *starts = runs->starts + block->first_word;
    while (words > 0 && block->open[words - 1] == 0) // the last words may have no runs
        words--;
    size_t count = 0;
    for (size_t w = 0; w < words; w++)
        count += block->open[w] != 0;
    if (words < WIDEST_STREAMED_GAP * count) {
        match_all_runs(runs, bitmap, words, block);
        return;
    }
    uint32_t open[WORDS_A_BLOCK];
    count = 0;
    for (uint32_t w = 0; w < words; w++) {
        open[count] = w;
        count += block->open[w] != 0;
    }
    for (size_t i = 0; i < count + WORDS_AHEAD; i++) {
        if (i < count) {
            const uint32_t *later = runs->columns + before[open[i]];
            size_t last = count_bits(starts[open[i]]) - 1;
            for (size_t part = 0; part <= 3; part++)
                __builtin_prefetch(later + last * part / 3);
        }
        if (i >= WORDS_AHEAD) {
            size_t w = open[i - WORDS_AHEAD];
            block->open[w] &= ~rows_of_hit_runs(starts[w], runs->columns + before[w], bitmap);
        }
    }
}

// Lists the groups that have a bit set, so that the loops over them do not branch.
static size_t list_groups(const GroupBits *bits, size_t groups, uint32_t *listed) {
    size_t count = 0;
    for (size_t first = 0; first < groups; first += GROUPS_A_TEST) {
        uint64_t left = _bzhi_u32(groups_not_zero(bits + first),
                                  (unsigned)min_size(groups - first, GROUPS_A_TEST));
        for (size_t i = first; left; i += LANES, left >>= LANES) {
            store_chosen(listed + count, (GroupBits)left, numbered_from(i));
            count += count_bits((GroupBits)left);
        }
    }
    return count;
}

// Testing and listing are two loops: as one, its long chain of latencies stalls the processor.
static void match_leading(const uint32_t *leading, const uint64_t *bitmap, size_t end_row,
                          Block *block) {
    const size_t first_row = 64 * block->first_word;
    const size_t rows = end_row - first_row;
    const uint32_t *columns = leading + first_row;
    GroupBits *open = (GroupBits *)block->open;
    uint32_t groups[GROUPS_A_BLOCK + LANES];
    GroupBits hits[GROUPS_A_BLOCK];
    size_t count = list_groups(open, divide_up(rows, LANES), groups);
    for (size_t i = 0; i < min_size(count, GROUPS_AHEAD); i++)
        __builtin_prefetch(columns + (size_t)LANES * groups[i]);
    for (size_t i = 0; i < count; i++) {
        __builtin_prefetch(columns + (size_t)LANES * groups[min_size(i + GROUPS_AHEAD, count - 1)]);
        hits[i] =
            (GroupBits)(in_bitmap(columns + (size_t)LANES * groups[i], bitmap) & open[groups[i]]);
    }

    uint32_t with_hits[GROUPS_A_BLOCK + LANES];
    size_t found = block->found;
    count = list_groups(hits, count, with_hits);
    for (size_t i = 0; i < count; i++) {
        size_t at = (size_t)LANES * groups[with_hits[i]];
        unsigned lanes = hits[with_hits[i]] & first_lanes(rows - at);
        open[at / LANES] ^= (GroupBits)lanes;
        store_chosen(block->rows + found, lanes, numbered_from(first_row + at));
        store_chosen(block->columns + found, lanes, load(columns + at));
        found += count_bits(lanes);
    }
    block->found = found;
}

static size_t advance_scans(Scan *scans, size_t count, const uint64_t *bitmap, Block *block,
                            uint64_t *examined) {
    size_t kept = 0;
    uint64_t read = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t *later = scans[min_size(i + SCANS_AHEAD, count - 1)].next;
        __builtin_prefetch(later);
        __builtin_prefetch(later + LANES - 1);
        Scan scan = scans[i];
        unsigned hits = in_bitmap(scan.next, bitmap) & first_lanes(scan.left);
        if (hits) {
            unsigned lane = (unsigned)__builtin_ctz(hits);
            block->rows[block->found] = scan.row;
            block->columns[block->found++] = scan.next[lane];
            read += lane + 1;
        } else {
            scans[kept] = (Scan){scan.next + LANES, scan.left - LANES, scan.row};
            kept += scan.left > LANES;
            read += min_size(LANES, scan.left);
        }
    }
    *examined += read;
    return kept;
}

static size_t keep_unseen(const uint32_t *columns, size_t count, const uint64_t *bitmap,
                          uint32_t *unseen) {
    GroupBits seen[EDGES_A_CHUNK / LANES];
    for (size_t i = 0; i < count; i += LANES) {
        __builtin_prefetch(columns + i + STREAM_AHEAD);
        seen[i / LANES] = (GroupBits)in_bitmap(columns + i, bitmap);
    }
    size_t kept = 0;
    for (size_t i = 0; i < count; i += LANES) {
        unsigned lanes = ~(unsigned)seen[i / LANES] & first_lanes(count - i);
        store_chosen(unseen + kept, lanes, load(columns + i));
        kept += count_bits(lanes);
    }
    return kept;
}

static void copy_firsts(FirstNeighbours firsts, size_t begin, size_t end, int64_t *parents) {
    size_t i = begin;
    for (; firsts.narrow && i + VALUES_A_LINE <= end; i += VALUES_A_LINE) {
        __builtin_prefetch(firsts.narrow + i + 2 * STREAM_AHEAD, 0, 0);
        for (size_t at = i; at < i + VALUES_A_LINE; at += LANES / 2)
            stream(parents + at, load_widened(firsts.narrow + at));
    }
    for (; firsts.wide && i + LANES / 2 <= end; i += LANES / 2) {
        __builtin_prefetch(firsts.wide + i + 2 * STREAM_AHEAD, 0, 0);
        stream(parents + i, load((const uint32_t *)(firsts.wide + i)));
    }
    vector_scalar.copy_firsts(firsts, i, end, parents);
    _mm_sfence();
}
