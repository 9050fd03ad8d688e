#include "validate/depths.h"

#include "base/atomic.h"
#include "base/memory.h"
#include "validate/tuple_scan.h"

#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

// The tiers are the nested ruling sets. A vertex is in tier t, and all below, if its hash ends in t
// * TIER_BITS zero bits. Only the root is in the top tier.
enum { TIER_BITS = 3, TOP_TIER = 64 / TIER_BITS };

// A vertex's state is one word, so that threads may read it while it changes: the hops in the
// high bits, and in the low bits the ancestor's offset in the partition. An unreached vertex is
// its own ancestor, no hops away.
typedef struct {
    Tree *tree;
    uint64_t *own;
    int offset_bits;
    uint64_t offset_mask;
    uint64_t most_hops; // sums stop here; a tree reaches it only in a graph of 2^32 vertices
    uint64_t root;
    int64_t deepest;

    // The vertices that jump, by their place in this rank's run, and the tier that they stop at.
    size_t *places; // NULL for all
    size_t count;
    int stop;
} Jumps;

static inline bool is_in_tier(uint64_t offset, int tier) {
    return tier < TOP_TIER &&
           XXH3_64bits(&offset, sizeof offset) % ((uint64_t)1 << TIER_BITS * tier) == 0;
}

static bool is_on_its_way(const Jumps *jumps, uint64_t state) {
    return (state > jumps->offset_mask) & ((state & jumps->offset_mask) != jumps->root);
}

static inline bool must_jump(const Jumps *jumps, uint64_t state) {
    bool may_stop = is_in_tier(state & jumps->offset_mask, jumps->stop);
    return is_on_its_way(jumps, state) & !may_stop;
}

static inline size_t place_of(const Jumps *jumps, size_t i) {
    return jumps->places ? jumps->places[i] : i;
}

static uint64_t start_at_parents(void *context, size_t begin, size_t end) {
    const Jumps jumps = *(const Jumps *)context;
    const Tree *tree = jumps.tree;
    for (size_t i = begin; i < end; i++) {
        int64_t vertex = tree->check.own_first + (int64_t)i;
        uint64_t hops = (tree->parents[i] != -1) & (vertex != tree->root);
        int64_t ancestor = hops ? tree->parents[i] : vertex;
        jumps.own[i] = hops << jumps.offset_bits | (ancestor - tree->check.partition.first);
    }
    return 0;
}

static void name_ancestors(void *context, Lookups *ancestors) {
    const Jumps jumps = *(const Jumps *)context;
    int64_t first = jumps.tree->check.partition.first;
    size_t count = 0;
    for (size_t i = ancestors->begin; i < ancestors->end; i++) {
        uint64_t state = jumps.own[place_of(&jumps, i)];
        ancestors->labels[count] = first + (int64_t)(state & jumps.offset_mask);
        ancestors->notes[count].index = (uint32_t)(i - ancestors->begin);
        count += must_jump(&jumps, state);
    }
    ancestors->count = count;
}

static uint64_t jump(void *context, const Lookups *ancestors) {
    const Jumps jumps = *(const Jumps *)context;
    const uint64_t *theirs = ancestors->values;
    uint64_t on_their_way = 0;
    for (size_t i = 0; i < ancestors->count; i++) {
        uint64_t *mine = &jumps.own[place_of(&jumps, ancestors->begin + ancestors->notes[i].index)];
        uint64_t hops = (*mine >> jumps.offset_bits) + (theirs[i] >> jumps.offset_bits);
        hops = hops < jumps.most_hops ? hops : jumps.most_hops;
        STORE_SHARED(mine, hops << jumps.offset_bits | (theirs[i] & jumps.offset_mask));
        on_their_way += must_jump(&jumps, *mine);
    }
    return on_their_way;
}

// Jumps until no vertex is left on its way, a round brings none to its stop, or `most_rounds` are
// over.
static void jump_until_stuck(const VertexTable *table, Jumps *jumps, uint64_t most_rounds) {
    LookupLoop round = {table, name_ancestors, jump, jumps, NULL, false};
    uint64_t left = UINT64_MAX;
    for (uint64_t before = 0; left > 0 && left != before && most_rounds > 0; most_rounds--) {
        before = left;
        vertex_table_publish(table);
        left = group_total(&table->group, lookup_for(&round, jumps->count));
    }
}

typedef struct {
    const Jumps *lower;
    size_t *places; // NULL to count them
    size_t count;
} Tier;

static uint64_t list_tier(void *context, size_t begin, size_t end) {
    Tier *tier = context;
    const Jumps jumps = *tier->lower;
    uint64_t first = (uint64_t)(jumps.tree->check.own_first - jumps.tree->check.partition.first);
    size_t places[LOOKUP_CHUNK];
    size_t count = 0;
    for (size_t i = begin; i < end; i++) {
        size_t place = places[count] = place_of(&jumps, i);
        count += is_in_tier(first + place, jumps.stop) && is_on_its_way(&jumps, jumps.own[place]);
    }
    if (tier->places)
        memcpy(tier->places + ADD_SHARED(&tier->count, count), places, count * sizeof *places);
    return count;
}

// Points each vertex of this tier straight at the root, if its parents lead there. On entry, their
// ancestors are in this tier too.
static void contract(const VertexTable *table, Jumps jumps, int tier) {
    jumps.stop = tier + 1;
    jump_until_stuck(table, &jumps, UINT64_MAX);
    Tier next = {.lower = &jumps};
    size_t count = parallel_for(jumps.count, LOOKUP_CHUNK, list_tier, &next);
    if (group_any(&table->group, count)) {
        Jumps higher = jumps;
        higher.places = next.places = NEW_ARRAY(size_t, count);
        higher.count = parallel_for(jumps.count, LOOKUP_CHUNK, list_tier, &next);
        contract(table, higher, tier + 1);
        array_destroy(higher.places);
    }
    jumps.stop = TOP_TIER;
    jump_until_stuck(table, &jumps, 1);
}

static uint64_t keep_depths(void *context, size_t begin, size_t end) {
    const Jumps jumps = *(const Jumps *)context;
    Check *check = &jumps.tree->check;
    int64_t deepest = 0;
    for (size_t i = begin; i < end; i++) {
        uint64_t state = jumps.own[i];
        uint64_t hops = state >> jumps.offset_bits;
        if (is_on_its_way(&jumps, state))
            check_note(check, DEFECT_NO_WAY_TO_ROOT, check->own_first + (int64_t)i);
        else if (hops == jumps.most_hops)
            check_note(check, DEFECT_TOO_DEEP, check->own_first + (int64_t)i);
        int64_t depth = (state & jumps.offset_mask) == jumps.root ? (int64_t)hops : -1;
        deepest = depth > deepest ? depth : deepest;
        jumps.own[i] = (uint64_t)depth;
    }
    atomic_raise(&((Jumps *)context)->deepest, deepest);
    return 0;
}

VertexTable find_depths(Tree *tree, int64_t *deepest) {
    const Check *check = &tree->check;
    VertexTable table = vertex_table_create(check->group, &check->partition, sizeof(uint64_t));
    int bits = bit_width((uint64_t)check->partition.count);
    Jumps jumps = {.tree = tree,
                   .own = table.own,
                   .offset_bits = bits,
                   .offset_mask = ((uint64_t)1 << bits) - 1,
                   .most_hops = UINT64_MAX >> bits,
                   .root = (uint64_t)(tree->root - check->partition.first),
                   .count = check->own_count,
                   .stop = TOP_TIER};
    parallel_for(check->own_count, COURIER_CHUNK, start_at_parents, &jumps);
    contract(&table, jumps, 0);
    parallel_for(check->own_count, COURIER_CHUNK, keep_depths, &jumps);
    *deepest = jumps.deepest;
    return table;
}

double depths_bytes(const JobShape *shape) {
    double in_tiers = shape->vertices / shape->ranks / ((1 << TIER_BITS) - 1);
    return scan_bytes(shape, sizeof(uint64_t), 0) + in_tiers * sizeof(size_t);
}
