// Three simple loops beat one clever one: the first has many cache misses in flight, and compilers
// turn the second into vector code on any processor.
#include "validate/sieve.h"

#include "base/bitmap.h"
#include "validate/marks.h"

#include <string.h>

enum { BLOCK = 256, PREFETCH_TUPLES = 256 };

// One end of a block of tuples.
typedef struct {
    uint8_t marks[BLOCK];
    uint8_t label_bytes[BLOCK]; // the lowest of each label
} Ends;

static bool read_marks(const Partition *partition, const uint8_t *marks, const Tuple *tuples,
                       Ends *restrict us, Ends *restrict vs) {
    uint64_t first = (uint64_t)partition->first;
    uint64_t count = (uint64_t)partition->count;
    for (size_t i = 0; i < BLOCK; i++) {
        __builtin_prefetch((const char *)&tuples[i] + PREFETCH_TUPLES * sizeof(Tuple));
        uint64_t u = (uint64_t)tuple_u(tuples[i]);
        uint64_t v = (uint64_t)tuple_v(tuples[i]);
        if (u - first >= count || v - first >= count)
            return false;
        us->marks[i] = marks[u - first];
        vs->marks[i] = marks[v - first];
        us->label_bytes[i] = (uint8_t)u;
        vs->label_bytes[i] = (uint8_t)v;
    }
    return true;
}

static uint64_t choose(const Ends *us, const Ends *vs, uint8_t *restrict keep) {
    uint16_t reached_and_passed = 0;
    for (size_t i = 0; i < BLOCK; i++) {
        uint8_t u = us->marks[i];
        uint8_t v = vs->marks[i];
        uint8_t apart = (uint8_t)((u >> HINT_BITS) - (v >> HINT_BITS) + 1);
        keep[i] = (apart > 2) | (us->label_bytes[i] == vs->label_bytes[i]) |
                  (u == (uint8_t)mark_of_children(vs->label_bytes[i], v)) |
                  (v == (uint8_t)mark_of_children(us->label_bytes[i], u));
        reached_and_passed += (uint8_t)((u != 0) & !keep[i]);
    }
    return reached_and_passed;
}

// Packs 64 bytes, each 0 or 1, into as many bits.
static uint64_t pack_flags(const uint8_t *flags) {
    _Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the first byte is the lowest");
    uint64_t bits = 0;
    for (size_t i = 0; i < 64; i += 8) {
        uint64_t eight = 0;
        memcpy(&eight, flags + i, sizeof eight);
        bits |= eight * 0x0102040810204080 >> 56 << i;
    }
    return bits;
}

void sift_tuples(const Partition *partition, const uint8_t *marks, TupleSpan span, Sifted *sifted) {
    size_t done = 0;
    size_t count = 0;
    Ends us;
    Ends vs;
    uint8_t keep[BLOCK];
    sifted->reached_and_passed = 0;
    while (done + BLOCK <= span.count &&
           read_marks(partition, marks, span.tuples + done, &us, &vs)) {
        sifted->reached_and_passed += choose(&us, &vs, keep);
        for (size_t i = 0; i < BLOCK; i += 64, done += 64)
            for (uint64_t bits = pack_flags(keep + i); bits;)
                sifted->kept[count++] = (uint16_t)(done + take_lowest_bit(&bits));
    }
    while (done < span.count)
        sifted->kept[count++] = (uint16_t)done++;
    sifted->count = count;
}
