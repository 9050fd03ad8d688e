#include "validate/tally.h"

#include "base/bitmap.h"
#include "base/thresholds.h"

static inline void tally_tuple(Check *check, int64_t u, int64_t v, uint64_t u_mark, uint64_t v_mark,
                               Tally *tally) {
    check_levels(check, u, v, u_mark, v_mark);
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

static bool sift(Window window, Simd simd, const Tuple *tuples, size_t count, Sifted *sifted) {
    bool fits_vectors =
        within_threshold(HIGHEST_VECTOR_LABEL, (uint64_t)(window.first + window.count - 1));
    return sieve_for(fits_vectors ? simd : SIMD_SCALAR)(window, tuples, count, sifted);
}

static void take_sifted(const Sifted *sifted, const Tuple *tuples, size_t count, Tally *tally) {
    size_t link_count = 0;
    for (size_t word = 0; word < count / 64; word++) {
        uint64_t v_is_child = sifted->v_is_child.words[word];
        for (uint64_t left = sifted->u_is_child.words[word] | v_is_child; left;) {
            unsigned bit = take_lowest_bit(&left);
            int64_t u = tuple_u(tuples[64 * word + bit]);
            int64_t v = tuple_v(tuples[64 * word + bit]);
            int64_t swap = (u ^ v) * (int64_t)(v_is_child >> bit & 1); // a branch would mispredict
            tally->links[link_count++] = (Link){u ^ swap, v ^ swap};
        }
    }
    tally->counts = sifted->counts;
    tally->link_count = link_count;
}

void tally_span(Check *check, Simd simd, Window window, TupleSpan span, Tally *tally) {
    clear(tally);
    Sifted sifted;
    size_t done = span.count / SIEVE_BLOCK * SIEVE_BLOCK;
    if (sift(window, simd, span.tuples, done, &sifted))
        take_sifted(&sifted, span.tuples, done, tally);
    else
        done = 0;
    for (; done < span.count; done++) {
        int64_t u = tuple_u(span.tuples[done]);
        int64_t v = tuple_v(span.tuples[done]);
        if (window_holds(window, u) && window_holds(window, v))
            tally_tuple(check, u, v, window.marks[u - window.first], window.marks[v - window.first],
                        tally);
        else
            check_note(check, DEFECT_TUPLE_OUTSIDE, window_holds(window, u) ? v : u);
    }
}
