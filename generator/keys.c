// With N labels, the first N candidates are random, and the next N are the labels in order.
#include "generator/keys.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "generator/stream.h"

#include <stdlib.h>

enum { FIRST_BATCH = 256, LARGEST_BATCH = 1 << 18 };

typedef struct {
    Stream stream;
    int64_t vertices;
    int64_t given;
} Candidates;

// Open addressing; a slot holds a key plus one, or zero.
typedef struct {
    uint64_t *slots;
    int bits;
} KeySet;

static double draw_fraction(Stream *stream) {
    const double unit = 1.0 / STREAM_MODULUS;
    double coarse = stream_draw(stream) * unit;
    return coarse + stream_draw(stream) * (1.0 / ((double)STREAM_MODULUS * STREAM_MODULUS));
}

static int64_t next_candidate(Candidates *candidates) {
    int64_t index = candidates->given++;
    if (index >= candidates->vertices)
        return index - candidates->vertices;
    double sum = draw_fraction(&candidates->stream);
    sum += draw_fraction(&candidates->stream);
    return (int64_t)(sum * (double)candidates->vertices) % candidates->vertices;
}

// False if the key was there already.
static bool key_set_add(const KeySet *set, int64_t key) {
    uint64_t entry = (uint64_t)key + 1;
    size_t slot = entry * 0x9e3779b97f4a7c15 >> (64 - set->bits);
    for (; set->slots[slot]; slot = (slot + 1) % ((size_t)1 << set->bits))
        if (set->slots[slot] == entry)
            return false;
    set->slots[slot] = entry;
    return true;
}

size_t keys_sample(Seeds seeds, int64_t first, int64_t vertices, KeyTest *test, void *context,
                   size_t wanted, int64_t *keys) {
    Jump to_keys = jump_power_of_two(129);
    Candidates candidates = {stream_jump(stream_seeded(seeds), &to_keys), vertices, 0};
    KeySet taken = {.bits = bit_width(min_size(wanted, vertices)) + 1};
    taken.slots = allocate((size_t)1 << taken.bits, sizeof *taken.slots);
    size_t found = 0;
    while (found < wanted && candidates.given < 2 * vertices) {
        size_t batch = min_size(FIRST_BATCH + candidates.given, LARGEST_BATCH);
        batch = min_size(batch, 2 * vertices - candidates.given);
        int64_t *labels = allocate(batch, sizeof *labels);
        uint64_t *eligible = allocate(batch, sizeof *eligible);
        for (size_t i = 0; i < batch; i++)
            labels[i] = first + next_candidate(&candidates);
        test(context, labels, batch, eligible);
        for (size_t i = 0; i < batch && found < wanted; i++)
            if (eligible[i] && key_set_add(&taken, labels[i]))
                keys[found++] = labels[i];
        free(labels);
        free(eligible);
    }
    free(taken.slots);
    return found;
}
