#include "base/memory.h"
#include "base/numbers.h"
#include "io/text_file.h"
#include "tests/support/mpi_tests.h"
#include "tests/support/test_files.h"
#include "tests/support/test_graphs.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const unsigned savings[] = {
    SAVE_PLAIN,
    SAVE_CR,
    SAVE_CRLF | SAVE_MARK,
    SAVE_GZIP | SAVE_CRLF,
    SAVE_UTF16,
    SAVE_UTF16 | SAVE_BIG_ENDIAN,
    SAVE_UTF16 | SAVE_MARK | SAVE_CRLF,
    SAVE_UTF16 | SAVE_MARK | SAVE_BIG_ENDIAN | SAVE_GZIP,
    SAVE_UTF32 | SAVE_MARK,
    SAVE_UTF32 | SAVE_MARK | SAVE_BIG_ENDIAN,
};

static void expect_loaded(const char *path, const char *expected) {
    Problem problem = {0};
    char *text = text_file_load(path, 1 << 20, &problem);
    assert_string_equal(problem.message, "");
    assert_string_equal(text, expected);
    free(text);
}

static void expect_refused(const char *path, const char *cause) {
    Problem problem = {0};
    assert_null(text_file_load(path, 1 << 20, &problem));
    assert_int_equal(problem.status, STATUS_USAGE);
    assert_contains(problem.message, cause);
}

static void every_way_of_saving_loads_alike(void **state) {
    (void)state;
    const char text[] = "[run]\n\nscale = 20";
    for (size_t i = 0; i < COUNT_OF(savings); i++) {
        expect_loaded(test_file("text", text, strlen(text), savings[i]).text,
                      "[run]\n\nscale = 20\n");
        expect_loaded(test_file("text", "", 0, savings[i]).text, "");
    }
    expect_loaded(test_file("text", "Z\xfcrich", 6, SAVE_UTF16 | SAVE_MARK).text, "Zürich\n");
}

// The first read ends after 65,536 bytes.
static void a_character_may_straddle_two_reads(void **state) {
    (void)state;
    enum { LETTERS = 32766 };
    static char wide[2 * LETTERS + 6] = "\xff\xfe";
    static char expected[LETTERS + 6];
    for (size_t i = 0; i < LETTERS; i++)
        wide[2 + 2 * i] = expected[i] = 'a';
    memcpy(wide + 2 + 2 * LETTERS, (char[]){'\x3d', '\xd8', '\x00', '\xde'}, 4);
    memcpy(expected + LETTERS, "\U0001f600\n", 6);
    expect_loaded(test_file("text", wide, sizeof wide, SAVE_PLAIN).text, expected);
}

static void a_pipe_loads(void **state) {
    (void)state;
    int ends[2];
    char path[32];
    assert_int_equal(pipe(ends), 0);
    assert_int_equal(write(ends[1], "a\r\nb", 4), 4);
    close(ends[1]);
    snprintf(path, sizeof path, "/dev/fd/%d", ends[0]);
    expect_loaded(path, "a\nb\n");
    close(ends[0]);
}

static void what_is_no_text_is_refused(void **state) {
    (void)state;
    static char large[(1 << 20) + 1];
    memset(large, 'a', sizeof large);
    expect_refused(test_file("text", large, sizeof large, SAVE_GZIP).text, "longer than the limit");
    assert_int_equal(truncate(test_path("text").text, 100), 0);
    expect_refused(test_path("text").text, "the gzip data is truncated");
    large[100000] = 0;
    expect_refused(test_file("text", large, 200000, SAVE_PLAIN).text, "NUL bytes");
    expect_refused(test_file("text", "ab\0\0\0\0\0\0\0", 9, SAVE_PLAIN).text, "not a text file");
    expect_refused(test_file("text", "\xff\xfez\0z", 5, SAVE_PLAIN).text, "damaged UTF-16LE");
    expect_refused(test_file("text", "BZh91AY&SY", 10, SAVE_PLAIN).text, "bzip2 data");
    expect_refused(test_file("text", "PK\x03\x04", 4, SAVE_PLAIN).text, "zip archive");
    expect_refused(test_path("absent").text, "No such file");
    expect_refused(test_path(".").text, "Is a directory");
}

static void utf8_is_told_from_other_bytes(void **state) {
    (void)state;
    static const char *const bad[] = {"Z\xfcrich",        "\xc3", "\xc0\x80", "\xed\xa0\x80",
                                      "\xf4\x90\x80\x80", "\x80"};
    assert_true(text_is_utf8("Zürich 東京 \U0001f600"));
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_false(text_is_utf8(bad[i]));
}

// The first line and then the blocks of all shares must be the text again.
static void expect_shares(const char *path, const char *text, size_t length, int shares) {
    size_t done = (size_t)(strchr(text, '\n') + 1 - text);
    for (int share = 0; share < shares; share++) {
        Problem problem = {0};
        Text part;
        TextFile *file = text_file_open(path, &problem);
        assert_true(text_file_peek_line(file, &part, &problem));
        assert_int_equal(part.end - part.begin, strcspn(text, "\n"));
        text_file_skip_line(file);
        assert_true(text_file_keep_share(file, share, shares, &problem));
        for (; text_file_next_block(file, &part, &problem);
             done += (size_t)(part.end - part.begin)) {
            assert_true(done + (size_t)(part.end - part.begin) <= length && part.end[-1] == '\n');
            assert_true(memcmp(part.begin, text + done, (size_t)(part.end - part.begin)) == 0);
        }
        assert_string_equal(problem.message, "");
        text_file_close(file);
    }
    assert_int_equal(done, length);
}

static void shares_hold_every_line_once(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (size_t round = 0; round < 44; round++) {
        size_t length = round < 40 ? round + 2 : 300000;
        char *text = allocate(length + 1, 1);
        for (size_t i = 0; i < length; i++)
            text[i] = "abc\n"[test_random(&seed) % (round == 43 && i < 200000 ? 3 : 4)];
        memcpy(text + length - 2, "z\n", 3);
        for (size_t i = 0; i < COUNT_OF(savings); i++) {
            TestPath path = test_file("text", text, length - round % 2, savings[i]);
            bool plain = !(savings[i] & (SAVE_GZIP | SAVE_UTF16 | SAVE_UTF32));
            for (int shares = 1; shares < (plain ? 12 : 2); shares += 2 * shares)
                expect_shares(path.text, text, length, shares);
        }
        free(text);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_way_of_saving_loads_alike),
        cmocka_unit_test(a_character_may_straddle_two_reads),
        cmocka_unit_test(a_pipe_loads),
        cmocka_unit_test(what_is_no_text_is_refused),
        cmocka_unit_test(utf8_is_told_from_other_bytes),
        cmocka_unit_test(shares_hold_every_line_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
