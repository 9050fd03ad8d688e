#include "comm/exchange/repeats.h"

#include "base/gather.h"
#include "base/numbers.h"

#include <string.h>

// The hash table is small and forgets on a collision. A question that is frequent enough to matter
// stays in it.
enum { SLOT_BITS = 12 };

SPECIALIZED size_t merge(char *items, size_t count, size_t size, uint32_t *places) {
    uint32_t slots[1 << SLOT_BITS] = {0}; // the place of an item with this hash
    uint32_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t hash = 0;
        for (size_t at = 0; at < size; at += sizeof(uint32_t)) {
            uint32_t word = 0;
            memcpy(&word, items + i * size + at, min_size(sizeof word, size - at));
            hash = (hash + word) * UINT64_C(0x9e3779b97f4a7c15);
        }
        uint32_t *slot = &slots[hash >> (64 - SLOT_BITS)];
        if (*slot >= kept || memcmp(items + *slot * size, items + i * size, size) != 0) {
            memmove(items + kept * size, items + i * size, size);
            *slot = kept++;
        }
        places[i] = *slot;
    }
    return kept;
}

size_t merge_repeats(char *items, size_t count, size_t size, uint32_t *places) {
    WITH_CONSTANT_SIZE(size, count = merge(items, count, constant_size, places));
    return count;
}

// In place and backwards, which is safe because places[i] <= i.
SPECIALIZED void repeat(char *answers, size_t count, size_t size, const uint32_t *places) {
    for (size_t i = count; i-- > 0;)
        memmove(answers + i * size, answers + places[i] * size, size);
}

void repeat_answers(char *answers, size_t count, size_t size, const uint32_t *places) {
    WITH_CONSTANT_SIZE(size, repeat(answers, count, constant_size, places));
}
