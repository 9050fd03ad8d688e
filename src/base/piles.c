#include "base/piles.h"

#include "base/gather.h"
#include "base/numbers.h"
#include "base/parallel.h"
#include "base/thresholds.h"

#include <string.h>

enum { SMALLEST_PART = 4096, CURSORS_A_LINE = 8 };

static size_t cursors_a_part(const Piles *piles) {
    return round_up(piles->pile_count, CURSORS_A_LINE);
}

Piles piles_lay_out(Room *room, size_t item_size, size_t capacity, size_t pile_count, int threads) {
    Piles piles = {item_size, capacity, pile_count, .most_parts = (size_t)threads};
    piles.items = room_array(room, capacity, item_size, false);
    piles.pile_of = ROOM_ARRAY(room, uint32_t, capacity);
    piles.sorted = room_array(room, capacity, item_size, false);
    piles.begins = ROOM_ARRAY(room, size_t, pile_count + 1);
    piles.cursors = ROOM_ARRAY(room, size_t, piles.most_parts * cursors_a_part(&piles));
    return piles;
}

static size_t part_size(const Piles *piles) {
    return max_size(divide_up(piles->count, piles->most_parts), SMALLEST_PART);
}

static size_t *part_cursors(const Piles *piles, size_t part) {
    return piles->cursors + part * cursors_a_part(piles);
}

// With few piles, consecutive items keep hitting the same counter and wait for its store. Their
// counters then live in one register, 16 bits each, for a stretch of items at a time.
static inline uint64_t one_for(uint32_t pile) {
    return (uint64_t)1 << 16 * pile;
}

static inline uint32_t count_of(uint64_t packed, uint32_t pile) {
    return (uint16_t)(packed >> 16 * pile);
}

static void add_packed(const Piles *piles, size_t *counters, uint64_t packed) {
    for (uint32_t pile = 0; pile < piles->pile_count; pile++)
        counters[pile] += count_of(packed, pile);
}

static uint64_t count_part(void *context, size_t begin, size_t end) {
    const Piles *piles = context;
    const uint32_t *pile_of = piles->pile_of;
    size_t *counts = part_cursors(piles, begin / part_size(piles));
    memset(counts, 0, piles->pile_count * sizeof *counts);
    bool few = within_threshold(FEW_MEMBERS, piles->pile_count);
    for (size_t i = begin; i < end && !few; i++)
        counts[pile_of[i]]++;
    for (size_t i = begin; i < end && few;) {
        uint64_t packed = 0;
        for (size_t stop = min_size(i + UINT16_MAX, end); i < stop; i++)
            packed += one_for(pile_of[i]);
        add_packed(piles, counts, packed);
    }
    return 0;
}

SPECIALIZED void scatter(const Piles *piles, size_t begin, size_t end, size_t size, bool few) {
    size_t *cursors = part_cursors(piles, begin / part_size(piles));
    uint32_t *pile_of = piles->pile_of;
    const char *items = piles->items;
    char *sorted = piles->sorted;
    for (size_t i = begin; i < end;) {
        uint64_t packed = 0;
        for (size_t stop = min_size(i + UINT16_MAX, end); i < stop; i++) {
            uint32_t pile = pile_of[i];
            size_t place = few ? cursors[pile] + count_of(packed, pile) : cursors[pile]++;
            packed += few ? one_for(pile) : 0;
            pile_of[i] = (uint32_t)place;
            if (!few) // too many streams for the processor to follow
                prefetch_for_write(sorted + place * size + 128);
            memcpy(sorted + place * size, items + i * size, size);
        }
        if (few)
            add_packed(piles, cursors, packed);
    }
}

static uint64_t scatter_part(void *context, size_t begin, size_t end) {
    const Piles *piles = context;
    if (within_threshold(FEW_MEMBERS, piles->pile_count)) {
        WITH_CONSTANT_SIZE(piles->item_size, scatter(piles, begin, end, constant_size, true));
    } else {
        WITH_CONSTANT_SIZE(piles->item_size, scatter(piles, begin, end, constant_size, false));
    }
    return 0;
}

void piles_swap(Piles *piles) {
    char *items = piles->items;
    piles->items = piles->sorted;
    piles->sorted = items;
}

void piles_sort(Piles *piles) {
    size_t parts = divide_up(piles->count, part_size(piles));
    parallel_for(piles->count, part_size(piles), count_part, piles);
    size_t place = 0;
    for (size_t pile = 0; pile < piles->pile_count; pile++) {
        piles->begins[pile] = place;
        for (size_t part = 0; part < parts; part++) {
            size_t count = part_cursors(piles, part)[pile];
            part_cursors(piles, part)[pile] = place;
            place += count;
        }
    }
    piles->begins[piles->pile_count] = place;
    piles->was_in_order = false;
    for (size_t pile = 0; pile < piles->pile_count; pile++)
        piles->was_in_order |= piles->begins[pile + 1] - piles->begins[pile] == place;
    if (piles->was_in_order)
        piles_swap(piles);
    else
        parallel_for(piles->count, part_size(piles), scatter_part, piles);
}

void piles_unsort(const Piles *piles, const void *sorted_values, size_t size, void *values) {
    if (piles->was_in_order)
        parallel_copy(values, sorted_values, piles->count * size);
    else
        parallel_gather(values, sorted_values, size, piles->pile_of, piles->count);
}
