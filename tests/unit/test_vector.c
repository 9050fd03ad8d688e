// The search's inner loops in every instruction set, against their scalar twins.
#include "tests/support/mpi_tests.h"

#include "generator/stream.h"
#include "kernels/bfs/vector.h"

#include <string.h>

enum { COLUMNS = 1 << 12, FIRST_WORD = 3, WORDS = FIRST_WORD + WORDS_A_BLOCK, TRIALS = 50 };

// How many of a bitmap's bits are set, in 64ths.
static const uint32_t densities[] = {0, 1, 8, 32, 56, 64};

typedef struct {
    Stream stream;
    uint64_t bitmap[COLUMNS / 64];
    Index columns[64 * (WORDS + 1)];
    size_t rows; // of the block
    Block expected, actual;
} Trial;

static uint32_t draw_below(Trial *trial, size_t end) {
    return (uint32_t)(stream_draw(&trial->stream) % end);
}

static uint64_t draw_word(Trial *trial, uint32_t density) {
    uint64_t word = 0;
    for (size_t bit = 0; bit < 64; bit++)
        word |= (uint64_t)(draw_below(trial, 64) < density) << bit;
    return word;
}

static uint64_t draw_any_word(Trial *trial) {
    return draw_word(trial, densities[draw_below(trial, COUNT_OF(densities))]);
}

static void start_trial(Trial *trial, size_t number) {
    memset(trial, 0, sizeof *trial);
    trial->stream = stream_seeded((Seeds){number, 7});
    for (size_t w = 0; w < COUNT_OF(trial->bitmap); w++)
        trial->bitmap[w] = draw_word(trial, densities[number % COUNT_OF(densities)]);
    for (size_t i = 0; i < COUNT_OF(trial->columns); i++)
        trial->columns[i] = draw_below(trial, COLUMNS);
    trial->rows = number % 7 == 0 ? ROWS_A_BLOCK : 1 + draw_below(trial, 1 << (5 + number % 7));
    trial->expected.first_word = FIRST_WORD;
    for (size_t w = 0; w < WORDS_A_BLOCK; w++)
        trial->expected.open[w] = draw_any_word(trial);
    trial->actual = trial->expected;
}

static void in_every_set(void (*check)(const VectorCode *code, Trial *trial)) {
    Trial trial;
    for (Simd simd = SIMD_SCALAR; simd < SIMD_AUTO; simd++) {
        if (!simd_available(simd) || simd == SIMD_NEON)
            continue;
        assert_int_equal(vector_code_for(simd) == &vector_scalar, simd == SIMD_SCALAR);
        for (size_t number = 0; simd != SIMD_SCALAR && number < TRIALS; number++) {
            start_trial(&trial, number);
            check(vector_code_for(simd), &trial);
        }
    }
}

// The rows may be listed in any order.
static void assert_same_blocks(const Trial *trial) {
    const Block *blocks[] = {&trial->expected, &trial->actual};
    Index parents[2][64 * WORDS];
    memset(parents, 0xff, sizeof parents);
    for (size_t b = 0; b < 2; b++)
        for (size_t i = 0; i < blocks[b]->found; i++)
            parents[b][blocks[b]->rows[i]] = blocks[b]->columns[i];
    assert_int_equal(trial->actual.found, trial->expected.found);
    assert_memory_equal(parents[1], parents[0], sizeof parents[0]);
    assert_memory_equal(trial->actual.open, trial->expected.open, sizeof trial->actual.open);
}

static void check_words(const VectorCode *code, Trial *trial) {
    size_t words = trial->rows / 64;
    assert_int_equal(code->count_words(trial->actual.open, words),
                     vector_scalar.count_words(trial->expected.open, words));
    vector_scalar.pick_bits(trial->columns, words, trial->bitmap, trial->expected.open);
    code->pick_bits(trial->columns, words, trial->bitmap, trial->actual.open);
    assert_same_blocks(trial);
}

static void check_runs(const VectorCode *code, Trial *trial) {
    uint64_t starts[WORDS];
    uint64_t before[WORDS];
    Runs runs = {0, starts, before, trial->columns};
    for (size_t w = 0; w < WORDS; w++) {
        starts[w] = draw_any_word(trial) | 1;
        before[w] = runs.count;
        runs.count += count_bits(starts[w]);
    }
    vector_scalar.match_runs(&runs, trial->bitmap, bitmap_words(trial->rows), &trial->expected);
    code->match_runs(&runs, trial->bitmap, bitmap_words(trial->rows), &trial->actual);
    assert_same_blocks(trial);
}

// The second position adds to the list of the first.
static void check_leading(const VectorCode *code, Trial *trial) {
    size_t end_row = 64 * FIRST_WORD + trial->rows;
    for (size_t position = 0; position < 2; position++) {
        const Index *leading = trial->columns + position;
        vector_scalar.match_leading(leading, trial->bitmap, end_row, &trial->expected);
        code->match_leading(leading, trial->bitmap, end_row, &trial->actual);
        assert_same_blocks(trial);
    }
}

static uint64_t scan_to_the_end(const VectorCode *code, const Trial *trial, Block *block) {
    Scan scans[150];
    size_t count = min_size(trial->rows, COUNT_OF(scans));
    for (size_t i = 0; i < count; i++)
        scans[i] = (Scan){trial->columns + 41 * i, (Index)i + 1, (Index)i};
    uint64_t examined = 0;
    while (count > 0)
        count = code->advance_scans(scans, count, trial->bitmap, block, &examined);
    return examined;
}

static void check_scans(const VectorCode *code, Trial *trial) {
    assert_int_equal(scan_to_the_end(code, trial, &trial->actual),
                     scan_to_the_end(&vector_scalar, trial, &trial->expected));
    assert_same_blocks(trial);
}

static void check_unseen(const VectorCode *code, Trial *trial) {
    size_t count = min_size(trial->rows - 1, EDGES_A_CHUNK);
    Index *expected = trial->expected.columns;
    Index *actual = trial->actual.columns;
    size_t kept = vector_scalar.keep_unseen(trial->columns, count, trial->bitmap, expected);
    assert_int_equal(code->keep_unseen(trial->columns, count, trial->bitmap, actual), kept);
    assert_memory_equal(actual, expected, kept * sizeof(Index));
    assert_int_equal(actual[count + VECTOR_SLACK], 0);
}

static void check_firsts(const VectorCode *code, Trial *trial) {
    enum { BEGIN = 8 };
    static int32_t narrow[BEGIN + ROWS_A_BLOCK];
    static int64_t wide[BEGIN + ROWS_A_BLOCK];
    for (size_t i = 0; i < COUNT_OF(narrow); i++) {
        narrow[i] = (int32_t)trial->columns[i] - COLUMNS / 2;
        wide[i] = narrow[i] * (((int64_t)1 << 35) + 1);
    }
    const size_t end = BEGIN + trial->rows;
    for (int is_wide = 0; is_wide < 2; is_wide++) {
        _Alignas(64) int64_t parents[BEGIN + ROWS_A_BLOCK + 1] = {0};
        code->copy_firsts((FirstNeighbours){is_wide ? NULL : narrow, is_wide ? wide : NULL}, BEGIN,
                          end, parents);
        for (size_t i = 0; i <= end; i++)
            assert_int_equal(parents[i], i < BEGIN || i == end ? 0 : is_wide ? wide[i] : narrow[i]);
    }
}

static void check_bottom_up(const VectorCode *code, Trial *trial) {
    check_runs(code, trial);
    check_leading(code, trial);
}

static void check_the_others(const VectorCode *code, Trial *trial) {
    check_unseen(code, trial);
    check_words(code, trial);
    check_scans(code, trial);
    check_firsts(code, trial);
}

static void runs_and_leading_neighbours_close_the_same_rows(void **state) {
    (void)state;
    in_every_set(check_bottom_up);
}

static void bits_scans_and_copies_are_the_same(void **state) {
    (void)state;
    in_every_set(check_the_others);
}

// GCC 12 for Arm can get the sign of a short, vectorized sum of comparisons wrong.
static void a_number_finds_its_band(void **state) {
    (void)state;
    static const Bands bands = {.begins = {0, 64, 64, 128, 256, 320, 320, 320, 448, 512}};
    static const size_t expected[] = {0, 2, 3, 3, 4, 7, 7, 8};
    const Bands *volatile hidden = &bands; // from constant folding
    for (volatile size_t word = 0; word < COUNT_OF(expected); word++) {
        assert_int_equal(band_of(hidden->begins, 64 * word), expected[word]);
        assert_int_equal(band_of(hidden->begins, 64 * word + 63), expected[word]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(runs_and_leading_neighbours_close_the_same_rows),
        cmocka_unit_test(bits_scans_and_copies_are_the_same),
        cmocka_unit_test(a_number_finds_its_band),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
