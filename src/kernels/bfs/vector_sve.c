// The loops of vector.h for SVE of any length. Predicates keep every read inside its row or array.
#include "kernels/bfs/vector.h"

#include <arm_sve.h>

enum { WORDS_AHEAD = 8, STREAM_AHEAD = 256 };

// Half a bitmap word, which fits a lane.
typedef uint32_t __attribute__((may_alias)) HalfWord;

static inline svbool_t lanes_between(size_t begin, size_t end) {
    return svwhilelt_b32_u64(begin, end);
}

// 1 for a column in the bitmap, and 0 for another.
static inline svuint32_t bits_of(svbool_t lanes, svuint32_t columns, const uint64_t *bitmap) {
    const svbool_t all = svptrue_b32();
    svuint32_t words =
        svld1_gather_index(lanes, (const uint32_t *)bitmap, svlsr_x(all, columns, 5));
    return svand_x(all, svlsr_x(all, words, svand_x(all, columns, 31)), 1);
}

static inline svbool_t in_bitmap(svbool_t lanes, svuint32_t columns, const uint64_t *bitmap) {
    return svcmpne(lanes, bits_of(lanes, columns, bitmap), 0);
}

// A bit for each of 1 to 32 columns.
static inline uint32_t pick_half_word(const uint32_t *columns, size_t count,
                                      const uint64_t *bitmap) {
    const svbool_t all = svptrue_b32();
    svuint32_t picked = svdup_u32(0);
    size_t i = 0;
    svbool_t lanes = lanes_between(0, count);
    do {
        svuint32_t bits = bits_of(lanes, svld1(lanes, columns + i), bitmap);
        picked = svorr_x(all, picked, svlsl_x(all, bits, svindex_u32((uint32_t)i, 1)));
        i += svcntw();
        lanes = lanes_between(i, count);
    } while (svptest_first(all, lanes));
    return svorv(all, picked);
}

static void pick_bits(const uint32_t *positions, size_t words, const uint64_t *bitmap,
                      uint64_t *bits) {
    for (size_t half = 0; half < 2 * words; half++) {
        __builtin_prefetch(positions + 32 * half + STREAM_AHEAD);
        ((HalfWord *)bits)[half] = pick_half_word(positions + 32 * half, 32, bitmap);
    }
}

static uint64_t count_words(const uint64_t *words, size_t count) {
    svuint64_t sums = svdup_u64(0);
    for (size_t w = 0; w < count; w += svcntd()) {
        svbool_t lanes = svwhilelt_b64_u64(w, count);
        sums = svadd_m(lanes, sums, svcnt_x(lanes, svld1(lanes, words + w)));
    }
    return svaddv(svptrue_b64(), sums);
}

// A byte stands for a row, and a 64-bit lane for a group of eight. A lane gets the hits from its
// first row's run on, and a row finds its own among them by counting the runs that end before it.
static inline void close_rows_of_runs(uint64_t hits, uint64_t starts, uint8_t *open_groups) {
    const svbool_t all = svptrue_b8();
    const svuint8_t lowest_byte = svand_x(all, svindex_u8(0, 1), 0xf8);
    const svuint8_t earlier_rows = svreinterpret_u8(svdup_u64(0x7f3f1f0f07030100));
    const svuint64_t ends = svdup_u64(starts >> 1);
    for (size_t group = 0; group < 8; group += svcntd()) {
        svbool_t lanes = svwhilelt_b64_u64(group, 8);
        svuint64_t first_rows = svindex_u64(8 * group, 8);
        svuint64_t later_ends = svlsr_x(all, ends, first_rows);
        svuint64_t skipped = svsub_x(all, svcnt_x(all, ends), svcnt_x(all, later_ends));
        svuint8_t near =
            svtbl(svreinterpret_u8(svlsr_x(all, svdup_u64(hits), skipped)), lowest_byte);
        svuint8_t ended =
            svand_x(all, svtbl(svreinterpret_u8(later_ends), lowest_byte), earlier_rows);
        svuint8_t own = svand_x(all, svlsr_x(all, near, svcnt_x(all, ended)), 1);
        // The product's top byte is bit 0 of every byte.
        svuint64_t closed =
            svlsr_x(all, svmul_x(all, svreinterpret_u64(own), 0x0102040810204080), 56);
        svst1b(lanes, open_groups + group,
               svbic_x(all, svld1ub_u64(lanes, open_groups + group), closed));
    }
}

static inline void match_word_of_runs(uint64_t starts, const uint32_t *columns,
                                      const uint64_t *bitmap, uint64_t *open) {
    if (starts == 1) {
        *open &= (uint64_t)bitmap_test(bitmap, columns[0]) - 1;
        return;
    }
    size_t count = (size_t)__builtin_popcountll(starts);
    uint64_t hits = pick_half_word(columns, min_size(count, 32), bitmap);
    if (count > 32)
        hits |= (uint64_t)pick_half_word(columns + 32, count - 32, bitmap) << 32;
    if (hits)
        close_rows_of_runs(hits, starts, (uint8_t *)open);
}

// Open words may be few and far between, so they are listed, and what they need is fetched ahead.
// The list runs on for that with copies of its last entry.
static size_t list_open_words(const Block *block, size_t words, uint32_t *listed) {
    size_t count = 0;
    for (size_t w = 0; w < words; w += svcntw()) {
        svbool_t lanes = lanes_between(w, words);
        svuint32x2_t halves = svld2(lanes, (const uint32_t *)(block->open + w));
        svbool_t open = svcmpne(lanes, svorr_x(lanes, svget2(halves, 0), svget2(halves, 1)), 0);
        svst1(lanes, listed + count, svcompact(open, svindex_u32((uint32_t)w, 1)));
        count += svcntp_b32(svptrue_b32(), open);
    }
    for (size_t i = 0; count > 0 && i < WORDS_AHEAD; i++)
        listed[count + i] = listed[count - 1];
    return count;
}

static void match_runs(const Runs *runs, const uint64_t *bitmap, size_t words, Block *block) {
    const uint64_t *before = runs->before + block->first_word;
    const uint64_t *starts = runs->starts + block->first_word;
    const uint32_t *columns = runs->columns;
    uint32_t listed[WORDS_A_BLOCK + WORDS_AHEAD];
    for (size_t i = 0, count = list_open_words(block, words, listed); i < count; i++) {
        __builtin_prefetch(columns + before[listed[i + WORDS_AHEAD]]);
        size_t w = listed[i];
        match_word_of_runs(starts[w], columns + before[w], bitmap, &block->open[w]);
    }
}

// Lists those of the `open` rows after `first_row` that have a hit, and returns their bits. Each
// vector begins at an open row, so a sparse word takes few.
static inline uint32_t match_half_word(const uint32_t *leading, const uint64_t *bitmap,
                                       size_t first_row, uint32_t open, Block *block,
                                       size_t *found) {
    const size_t width = min_size(svcntw(), VECTOR_SLACK);
    const svbool_t lanes = lanes_between(0, width);
    svuint32_t closed = svdup_u32(0);
    for (uint64_t left = open; left;) {
        size_t at = (size_t)__builtin_ctzll(left);
        svuint32_t places = svindex_u32((uint32_t)at, 1);
        svuint32_t bits = svand_x(lanes, svlsl_x(lanes, svdup_u32(1), places), open);
        svbool_t tried = svcmpne(lanes, bits, 0);
        svuint32_t columns = svld1(tried, leading + first_row + at);
        svbool_t hit = in_bitmap(tried, columns, bitmap);
        left &= UINT64_MAX << width << at;
        closed = svorr_m(hit, closed, bits);
        svst1(lanes, block->rows + *found,
              svcompact(hit, svadd_x(lanes, places, (uint32_t)first_row)));
        svst1(lanes, block->columns + *found, svcompact(hit, columns));
        *found += svcntp_b32(svptrue_b32(), hit);
    }
    return svorv(lanes, closed);
}

static void match_leading(const uint32_t *leading, const uint64_t *bitmap, size_t end_row,
                          Block *block) {
    const size_t first_word = block->first_word;
    uint32_t listed[WORDS_A_BLOCK + WORDS_AHEAD];
    size_t count = list_open_words(block, bitmap_words(end_row) - first_word, listed);
    size_t found = block->found;
    for (size_t i = 0; i < count; i++) {
        const uint32_t *later = leading + 64 * (first_word + listed[i + WORDS_AHEAD]);
        for (size_t line = 0; line < 4; line++)
            __builtin_prefetch(later + 16 * line);
        size_t word = first_word + listed[i];
        uint64_t open = block->open[listed[i]] & bits_below(end_row, word);
        uint64_t low = match_half_word(leading, bitmap, 64 * word, (uint32_t)open, block, &found);
        uint64_t high =
            match_half_word(leading, bitmap, 64 * word + 32, (uint32_t)(open >> 32), block, &found);
        block->open[listed[i]] ^= high << 32 | low;
    }
    block->found = found;
}

static size_t advance_scans(Scan *scans, size_t count, const uint64_t *bitmap, Block *block,
                            uint64_t *examined) {
    const uint32_t width = (uint32_t)svcntw();
    size_t kept = 0;
    uint64_t read = 0;
    for (size_t i = 0; i < count; i++) {
        __builtin_prefetch(scans[min_size(i + SCANS_AHEAD, count - 1)].next);
        Scan scan = scans[i];
        svbool_t lanes = lanes_between(0, scan.left);
        svbool_t hits = in_bitmap(lanes, svld1(lanes, scan.next), bitmap);
        if (svptest_any(lanes, hits)) {
            size_t lane = svcntp_b32(lanes, svbrkb_z(lanes, hits));
            block->rows[block->found] = scan.row;
            block->columns[block->found++] = scan.next[lane];
            read += lane + 1;
        } else {
            scans[kept] = (Scan){scan.next + width, scan.left - width, scan.row};
            kept += scan.left > width;
            read += min_size(width, scan.left);
        }
    }
    *examined += read;
    return kept;
}

static size_t keep_unseen(const uint32_t *columns, size_t count, const uint64_t *bitmap,
                          uint32_t *unseen) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i += svcntw()) {
        svbool_t lanes = lanes_between(i, count);
        svuint32_t some = svld1(lanes, columns + i);
        svbool_t fresh = svcmpeq(lanes, bits_of(lanes, some, bitmap), 0);
        svst1(lanes, unseen + kept, svcompact(fresh, some));
        kept += svcntp_b32(svptrue_b32(), fresh);
    }
    return kept;
}

static void copy_firsts(FirstNeighbours firsts, size_t begin, size_t end, int64_t *parents) {
    const svbool_t all = svptrue_b64();
    size_t i = begin;
    for (; i + 4 * svcntd() <= end; i += 4 * svcntd())
        for (int64_t part = 0; part < 4; part++)
            svstnt1_vnum(all, parents + i, part,
                         firsts.narrow ? svld1sw_vnum_s64(all, firsts.narrow + i, part)
                                       : svld1_vnum(all, firsts.wide + i, part));
    vector_scalar.copy_firsts(firsts, i, end, parents);
}

const VectorCode vector_sve = {pick_bits,     count_words, match_runs, match_leading,
                               advance_scans, keep_unseen, copy_firsts};
