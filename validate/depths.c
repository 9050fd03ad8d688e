#include "validate/depths.h"

#include "base/atomic.h"
#include "comm/lookup.h"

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
} Jumps;

static bool is_on_its_way(const Jumps *jumps, uint64_t state) {
    return (state > jumps->offset_mask) & ((state & jumps->offset_mask) != jumps->root);
}

static uint64_t start_at_parents(void *context, size_t begin, size_t end) {
    const Jumps jumps = *(const Jumps *)context;
    const Tree *tree = jumps.tree;
    uint64_t on_their_way = 0;
    for (size_t i = begin; i < end; i++) {
        int64_t vertex = tree->check.own_first + (int64_t)i;
        uint64_t hops = (tree->parents[i] != -1) & (vertex != tree->root);
        int64_t ancestor = hops ? tree->parents[i] : vertex;
        jumps.own[i] = hops << jumps.offset_bits | (ancestor - tree->check.partition.first);
        on_their_way += is_on_its_way(&jumps, jumps.own[i]);
    }
    return on_their_way;
}

static void name_ancestors(void *context, Lookups *ancestors) {
    const Jumps jumps = *(const Jumps *)context;
    int64_t first = jumps.tree->check.partition.first;
    size_t count = 0;
    for (size_t i = ancestors->begin; i < ancestors->end; i++) {
        ancestors->labels[count] = first + (int64_t)(jumps.own[i] & jumps.offset_mask);
        ancestors->notes[count].index = (uint32_t)(i - ancestors->begin);
        count += is_on_its_way(&jumps, jumps.own[i]);
    }
    ancestors->count = count;
}

static uint64_t jump(void *context, const Lookups *ancestors) {
    const Jumps jumps = *(const Jumps *)context;
    const uint64_t *theirs = ancestors->values;
    uint64_t on_their_way = 0;
    for (size_t i = 0; i < ancestors->count; i++) {
        uint64_t *mine = &jumps.own[ancestors->begin + ancestors->notes[i].index];
        uint64_t hops = (*mine >> jumps.offset_bits) + (theirs[i] >> jumps.offset_bits);
        hops = hops < jumps.most_hops ? hops : jumps.most_hops;
        STORE_SHARED(mine, hops << jumps.offset_bits | (theirs[i] & jumps.offset_mask));
        on_their_way += is_on_its_way(&jumps, *mine);
    }
    return on_their_way;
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
                   .root = (uint64_t)(tree->root - check->partition.first)};
    LookupLoop round = {&table, name_ancestors, jump, &jumps, NULL};
    uint64_t left = parallel_for(check->own_count, COURIER_CHUNK, start_at_parents, &jumps);
    left = group_total(check->group, left);
    for (uint64_t before = UINT64_MAX; left > 0 && left < before;) {
        before = left;
        vertex_table_publish(&table);
        left = group_total(check->group, lookup_for(&round, check->own_count));
    }
    parallel_for(check->own_count, COURIER_CHUNK, keep_depths, &jumps);
    *deepest = jumps.deepest;
    return table;
}
