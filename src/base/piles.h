// Items put in piles by a threaded, stable counting sort. An exchange's outbox is one, with a pile
// for each member, and so is each pass of a radix sort.
#pragma once

#include "base/numbers.h"
#include "base/room.h"

#include <stdint.h>

// Where two sorts follow each other, the first can write an item's pile in the second behind it.
typedef uint16_t PileTag;

typedef enum {
    UNTAGGED,
    ADDS_TAGS,  // `pile_of` is tag * tag_unit + pile, and the sorted items have tags
    TAKES_TAGS, // the items have tags in place of `pile_of`, and lose them
} Tagging;

typedef struct {
    size_t item_size, capacity, pile_count; // the size leaves a tag out
    char *items;
    uint32_t *pile_of; // each item; after the sort: where each item went in `sorted`
    char *sorted;
    size_t *begins;  // pile (first_pile + p) % pile_count is sorted[begins[p] .. begins[p + 1])
    size_t *cursors; // one for each part of the items and pile
    size_t most_parts;
    size_t count;
    size_t first_pile;
    Tagging tagging;
    Divisor tag_unit;
    bool forgets_places; // which saves writing `pile_of`, and rules piles_unsort out
    bool was_in_order;   // all were for one pile, so the sort moved nothing
} Piles;

// The second leaves `items`, `pile_of` and `sorted` to the caller.
Piles piles_lay_out(Room *room, size_t item_size, size_t capacity, size_t pile_count, int threads);
Piles piles_lay_out_counters(Room *room, size_t item_size, size_t capacity, size_t pile_count,
                             int threads);
void piles_sort(Piles *piles);
void piles_swap(Piles *piles); // `items` with `sorted`

// Takes values that line up with `sorted` back to the order of `items`; for up to 2^32 items.
void piles_unsort(const Piles *piles, const void *sorted_values, size_t size, void *values);

static inline size_t piles_sorted_size(const Piles *piles) {
    return piles->item_size + (piles->tagging == ADDS_TAGS ? sizeof(PileTag) : 0);
}
