#include "validate/tally.h"

#include "base/bitmap.h"
#include "base/thresholds.h"

static void note_levels_apart(Check *check, int64_t u, int64_t v, uint64_t u_mark,
                              uint64_t v_mark) {
    if (u_mark && v_mark)
        check_note(check, DEFECT_LEVELS_APART, u_mark > v_mark ? u : v);
    else
        check_note(check, DEFECT_LEFT_OUT, u_mark ? v : u);
}

static inline void tally_tuple(Check *check, int64_t u, int64_t v, uint64_t u_mark, uint64_t v_mark,
                               Tally *tally) {
    if (mark_level(u_mark) - mark_level(v_mark) + 1 > 2)
        note_levels_apart(check, u, v, u_mark, v_mark);
    tally->counts.nedge += u_mark != 0;
    if (u == v)
        tally->counts.self_loops += u_mark != 0;
    if (u_mark == mark_of_children(v, v_mark))
        tally->links[tally->link_count++] = (Link){u, v};
    else if (v_mark == mark_of_children(u, u_mark))
        tally->links[tally->link_count++] = (Link){v, u};
}

static void clear(Tally *tally) {
    tally->counts = (EdgeCounts){0};
    tally->link_count = 0;
}

void tally_ends(Check *check, const VertexTable *marks, const Lookups *ends, Tally *tally) {
    clear(tally);
    for (size_t i = 0; i < ends->count; i += 2)
        tally_tuple(check, ends->labels[i], ends->labels[i + 1], mark_at(marks, ends->values, i),
                    mark_at(marks, ends->values, i + 1), tally);
}

static bool sift(Windows windows, Simd simd, const Tuple *tuples, size_t count, Sifted *sifted) {
    int64_t end = max_int64(windows.u.first + windows.u.count, windows.v.first + windows.v.count);
    bool fits_vectors = windows.u.count > 0 && windows.v.count > 0 &&
                        within_threshold(HIGHEST_VECTOR_LABEL, (uint64_t)(end - 1));
    return sieve_for(fits_vectors ? simd : SIMD_SCALAR)(windows, tuples, count, sifted);
}

static void take_sifted(const Sifted *sifted, const Tuple *tuples, size_t count, Tally *tally) {
    size_t link_count = 0;
    for (size_t word = 0; word < count / 64; word++) {
        uint64_t v_is_child = sifted->v_is_child.words[word];
        for (uint64_t left = sifted->u_is_child.words[word] | v_is_child; left;) {
            unsigned bit = take_lowest_bit(&left);
            int64_t u = tuple_u(tuples[64 * word + bit]);
            int64_t v = tuple_v(tuples[64 * word + bit]);
            int64_t swap = (u ^ v) * (int64_t)(v_is_child >> bit & 1); // a branch is a coin toss
            tally->links[link_count++] = (Link){u ^ swap, v ^ swap};
        }
    }
    tally->counts = sifted->counts;
    tally->link_count = link_count;
}

void tally_span(Check *check, Simd simd, Windows windows, TupleSpan span, Tally *tally) {
    clear(tally);
    Sifted sifted;
    size_t done = span.count / SIEVE_BLOCK * SIEVE_BLOCK;
    if (sift(windows, simd, span.tuples, done, &sifted))
        take_sifted(&sifted, span.tuples, done, tally);
    else
        done = 0;
    for (; done < span.count; done++) {
        int64_t u = tuple_u(span.tuples[done]);
        int64_t v = tuple_v(span.tuples[done]);
        if (window_holds(windows.u, u) && window_holds(windows.v, v))
            tally_tuple(check, u, v, windows.u.marks[u - windows.u.first],
                        windows.v.marks[v - windows.v.first], tally);
        else
            check_note(check, DEFECT_TUPLE_OUTSIDE, window_holds(windows.u, u) ? v : u);
    }
}
