#include "base/piles.h"

#include "base/gather.h"
#include "base/parallel.h"
#include "base/thresholds.h"

#include <string.h>

enum { SMALLEST_PART = 1024, CURSORS_A_LINE = 8, CURSORS_A_CHUNK = 1024 };

static size_t cursors_a_part(const Piles *piles) {
    return round_up(piles->pile_count, CURSORS_A_LINE);
}

Piles piles_lay_out_counters(Room *room, size_t item_size, size_t capacity, size_t pile_count,
                             int threads) {
    Piles piles = {item_size, capacity, pile_count, .most_parts = (size_t)threads};
    piles.begins = ROOM_ARRAY(room, size_t, pile_count + 1);
    piles.cursors = ROOM_ARRAY(room, size_t, (piles.most_parts + 1) * cursors_a_part(&piles));
    return piles;
}

Piles piles_lay_out(Room *room, size_t item_size, size_t capacity, size_t pile_count, int threads) {
    Piles piles = piles_lay_out_counters(room, item_size, capacity, pile_count, threads);
    piles.items = room_array(room, capacity, item_size, false);
    piles.pile_of = ROOM_ARRAY(room, uint32_t, capacity);
    piles.sorted = room_array(room, capacity, item_size, false);
    return piles;
}

// A part must be worth a thread, and its own counter for every pile.
static size_t part_size(const Piles *piles) {
    return max_size(divide_up(piles->count, piles->most_parts), SMALLEST_PART + piles->pile_count);
}

static size_t *part_cursors(const Piles *piles, size_t part) {
    return piles->cursors + part * cursors_a_part(piles);
}

// Each pile's size, and then its beginning.
static size_t *pile_totals(const Piles *piles) {
    return part_cursors(piles, piles->most_parts);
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

// Runs a function of the arguments, `tagging` and `few`, with those two as constants.
#define WITH_KIND(piles, function, ...)                                                            \
    if ((piles)->tagging == ADDS_TAGS)                                                             \
        function(__VA_ARGS__, ADDS_TAGS, false);                                                   \
    else if ((piles)->tagging == TAKES_TAGS)                                                       \
        function(__VA_ARGS__, TAKES_TAGS, false);                                                  \
    else if (within_threshold(FEW_MEMBERS, (piles)->pile_count))                                   \
        function(__VA_ARGS__, UNTAGGED, true);                                                     \
    else                                                                                           \
        function(__VA_ARGS__, UNTAGGED, false)

SPECIALIZED uint32_t pile_of_item(const Piles *piles, size_t i, size_t size, Tagging tagging,
                                  PileTag *tag) {
    if (tagging == UNTAGGED)
        return piles->pile_of[i];
    if (tagging == TAKES_TAGS) {
        memcpy(tag, piles->items + i * (size + sizeof *tag) + size, sizeof *tag);
        return *tag;
    }
    uint32_t quotient = divide_narrow(piles->pile_of[i], piles->tag_unit);
    *tag = (PileTag)quotient;
    return piles->pile_of[i] - quotient * (uint32_t)piles->tag_unit.value;
}

SPECIALIZED void count(const Piles piles, size_t begin, size_t end, Tagging tagging, bool few) {
    size_t *counts = part_cursors(&piles, begin / part_size(&piles));
    memset(counts, 0, piles.pile_count * sizeof *counts);
    for (size_t i = begin; i < end;) {
        uint64_t packed = 0;
        for (size_t stop = min_size(i + UINT16_MAX, end); i < stop; i++) {
            uint32_t pile = pile_of_item(&piles, i, piles.item_size, tagging, &(PileTag){0});
            if (few)
                packed += one_for(pile);
            else
                counts[pile]++;
        }
        if (few)
            add_packed(&piles, counts, packed);
    }
}

static uint64_t count_part(void *context, size_t begin, size_t end) {
    const Piles *piles = context;
    WITH_KIND(piles, count, *piles, begin, end);
    return 0;
}

// Turns the parts' counts of these piles into places within the pile.
static uint64_t add_up_parts(void *context, size_t begin, size_t end) {
    const Piles *piles = context;
    size_t *restrict totals = pile_totals(piles);
    memset(totals + begin, 0, (end - begin) * sizeof *totals);
    for (size_t part = 0; part < divide_up(piles->count, part_size(piles)); part++) {
        size_t *restrict cursors = part_cursors(piles, part);
        for (size_t pile = begin; pile < end; pile++) {
            size_t count = cursors[pile];
            cursors[pile] = totals[pile];
            totals[pile] += count;
        }
    }
    return 0;
}

SPECIALIZED void scatter(const Piles piles, size_t begin, size_t end, size_t size, Tagging tagging,
                         bool few) {
    const size_t size_before = size + (tagging == TAKES_TAGS ? sizeof(PileTag) : 0);
    const size_t size_after = size + (tagging == ADDS_TAGS ? sizeof(PileTag) : 0);
    size_t *cursors = part_cursors(&piles, begin / part_size(&piles));
    for (size_t pile = 0; pile < piles.pile_count; pile++)
        cursors[pile] += pile_totals(&piles)[pile];
    for (size_t i = begin; i < end;) {
        uint64_t packed = 0;
        for (size_t stop = min_size(i + UINT16_MAX, end); i < stop; i++) {
            PileTag tag = 0;
            uint32_t pile = pile_of_item(&piles, i, size, tagging, &tag);
            size_t place = few ? cursors[pile] + count_of(packed, pile) : cursors[pile]++;
            char *to = piles.sorted + place * size_after;
            packed += few ? one_for(pile) : 0;
            if (!piles.forgets_places)
                piles.pile_of[i] = (uint32_t)place;
            if (!few) // too many streams for the processor to follow
                prefetch_for_write(to + 128);
            memcpy(to, piles.items + i * size_before, size);
            if (tagging == ADDS_TAGS)
                memcpy(to + size, &tag, sizeof tag);
        }
        if (few)
            add_packed(&piles, cursors, packed);
    }
}

static uint64_t scatter_part(void *context, size_t begin, size_t end) {
    const Piles *piles = context;
    WITH_CONSTANT_SIZE(piles->item_size,
                       WITH_KIND(piles, scatter, *piles, begin, end, constant_size));
    return 0;
}

void piles_swap(Piles *piles) {
    char *items = piles->items;
    piles->items = piles->sorted;
    piles->sorted = items;
}

void piles_sort(Piles *piles) {
    size_t parts = max_size(divide_up(piles->count, part_size(piles)), 1);
    parallel_for(piles->count, part_size(piles), count_part, piles);
    parallel_for(piles->pile_count,
                 parts > 1 ? round_up(divide_up(CURSORS_A_CHUNK, parts), CURSORS_A_LINE) : SIZE_MAX,
                 add_up_parts, piles);
    size_t *totals = pile_totals(piles);
    size_t place = 0;
    piles->was_in_order = false;
    for (size_t p = 0, pile = piles->first_pile; p < piles->pile_count; p++, pile++) {
        pile = pile < piles->pile_count ? pile : 0;
        size_t size = totals[pile];
        piles->was_in_order |= size == piles->count && piles->tagging == UNTAGGED;
        piles->begins[p] = totals[pile] = place;
        place += size;
    }
    piles->begins[piles->pile_count] = place;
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
