#include "tests/support/mpi_tests.h"

#include "base/bitmap.h"
#include "tests/support/defaults.h"
#include "validate/sieve.h"

#include <stdlib.h>

// Vertex FIRST + 16 * m + i has mark m, so every mark meets every hint.
enum { FIRST = 1000003, VERTICES = 256 * 16 };

#if defined(UNDER_EMULATION)
enum { PAIRS_A_STEP = 13 };
#else
enum { PAIRS_A_STEP = 1 };
#endif

static bool is_child(int child_mark, int64_t parent, int parent_mark) {
    return child_mark / 16 == parent_mark / 16 + 1 && child_mark % 16 == parent % 16;
}

// The tuple lies among self-loops of an unreached vertex.
static bool sift_one(Sieve *sieve, const uint8_t *marks, Tuple tuple, size_t place, Sifted *out) {
    Tuple tuples[2 * SIEVE_BLOCK];
    for (size_t i = 0; i < COUNT_OF(tuples); i++)
        tuples[i] = i == place ? tuple : tuple_make(FIRST, FIRST);
    Window window = {FIRST, VERTICES, marks};
    return sieve(window, tuples, COUNT_OF(tuples), out);
}

static void check_pair(Sieve *sieve, const uint8_t *marks, int64_t u, int64_t v, size_t place) {
    int u_mark = marks[u - FIRST];
    int v_mark = marks[v - FIRST];
    Sifted sifted;
    bool sound = sift_one(sieve, marks, tuple_make(u, v), place, &sifted);
    assert_int_equal(sound, abs(u_mark / 16 - v_mark / 16) <= 1);
    if (!sound)
        return;
    assert_int_equal(sifted.counts.nedge, u_mark != 0);
    assert_int_equal(sifted.counts.self_loops, u_mark != 0 && u == v);
    assert_int_equal(bitmap_test(sifted.u_is_child.words, place), is_child(u_mark, v, v_mark));
    assert_int_equal(bitmap_test(sifted.v_is_child.words, place), is_child(v_mark, u, u_mark));
}

// Every tuple is sound and reached, so that a count that overflows its lane shows.
static void check_full_span(Sieve *sieve, const uint8_t *marks) {
    Tuple tuples[TUPLE_SPAN];
    for (int64_t i = 0; i < TUPLE_SPAN; i++) {
        int64_t u = FIRST + 512 + i * 37 % 512;
        tuples[i] = tuple_make(u, i % 5 == 0 ? u : FIRST + 512 + i * 101 % 509);
    }
    Window window = {FIRST, VERTICES, marks};
    Sifted sifted;
    assert_true(sieve(window, tuples, TUPLE_SPAN, &sifted));
    uint64_t self_loops = 0;
    for (size_t i = 0; i < TUPLE_SPAN; i++) {
        int64_t u = tuple_u(tuples[i]);
        int64_t v = tuple_v(tuples[i]);
        self_loops += u == v;
        assert_int_equal(bitmap_test(sifted.u_is_child.words, i),
                         is_child(marks[u - FIRST], v, marks[v - FIRST]));
        assert_int_equal(bitmap_test(sifted.v_is_child.words, i),
                         is_child(marks[v - FIRST], u, marks[u - FIRST]));
    }
    assert_int_equal(sifted.counts.nedge, TUPLE_SPAN);
    assert_int_equal(sifted.counts.self_loops, self_loops);
}

static void check_sieve(Sieve *sieve) {
    uint8_t marks[VERTICES];
    for (size_t i = 0; i < VERTICES; i++)
        marks[i] = (uint8_t)(i / 16);
    size_t place = 0;
    for (int64_t a = 0; a < 256; a++)
        for (int64_t b = a % PAIRS_A_STEP; b < 256; b += PAIRS_A_STEP)
            check_pair(sieve, marks, FIRST + 16 * a + b / 3 % 16, FIRST + 16 * b + a / 3 % 16,
                       (place += 7) % 512);
    check_full_span(sieve, marks);
    const int64_t outside[] = {0, FIRST - 1, FIRST + VERTICES, UINT32_MAX, FIRST + (1LL << 32)};
    for (size_t i = 0; i < 16 * COUNT_OF(outside); i++) {
        Sifted sifted;
        assert_false(sift_one(sieve, marks, tuple_make(outside[i / 16], FIRST), i, &sifted));
        assert_false(sift_one(sieve, marks, tuple_make(FIRST, outside[i / 16]), i, &sifted));
    }
}

static void every_sieve_on_every_pair_of_marks(void **state) {
    (void)state;
    Sieve *checked = NULL;
    for (Simd simd = SIMD_SCALAR; simd < SIMD_AUTO; simd++) {
        if (simd_available(simd) && sieve_for(simd) != checked) {
            checked = sieve_for(simd);
            check_sieve(checked);
        }
    }
    assert_int_equal(checked == sift_plain, simd_best() == SIMD_SCALAR);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_sieve_on_every_pair_of_marks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
