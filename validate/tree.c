#include "validate/tree.h"

#include "base/atomic.h"
#include "base/bitmap.h"
#include "base/memory.h"

enum { VERTICES_A_CHUNK = 1 << 14 };

static void note_bad_parents(Tree *tree, size_t begin, size_t end) {
    for (size_t i = begin; i < end; i++)
        if (tree->parents[i] != -1 && !partition_holds(&tree->check.partition, tree->parents[i]))
            check_note(&tree->check, DEFECT_PARENT_OUTSIDE, tree->check.own_first + (int64_t)i);
}

static uint64_t find_children(void *context, size_t begin, size_t end) {
    Tree *tree = context;
    const Partition partition = tree->check.partition;
    const int64_t *parents = tree->parents;
    uint64_t reached = 0;
    uint64_t unreached = 0;
    for (size_t first = begin; first < end; first += 64) {
        uint64_t word = 0;
        for (size_t i = min_size(first + 64, end); i-- > first;) {
            word = 2 * word + partition_holds(&partition, parents[i]);
            unreached += parents[i] == -1;
        }
        tree->children[first / 64] = word;
        reached += count_bits(word);
    }
    if (reached + unreached != end - begin)
        note_bad_parents(tree, begin, end);
    return reached;
}

bool tree_open(Tree *tree, const Validator *validator, int64_t root, const int64_t *parents) {
    *tree = (Tree){.check = check_begin(validator), .root = root, .parents = parents};
    Check *check = &tree->check;
    if (!partition_holds(&check->partition, root)) {
        check_note(check, DEFECT_ROOT_OUTSIDE, 0);
        return false;
    }
    tree->children = NEW_ARRAY(uint64_t, bitmap_words(check->own_count));
    tree->reached = parallel_for(check->own_count, VERTICES_A_CHUNK, find_children, tree);
    if (tree_owns_root(tree)) {
        size_t place = (size_t)(root - check->own_first);
        tree->children[place / 64] &= ~bit_of(place);
        if (parents[place] != root)
            check_note(check, DEFECT_ROOT_PARENT, root);
    }
    tree->reached = group_total(check->group, tree->reached);
    return check_agree(check);
}

void tree_close(Tree *tree) {
    array_destroy(tree->children);
    array_destroy(tree->proven);
}

// Separate loops let the cache misses overlap. Links that name the wrong parent are too common for
// a branch, so they set a dummy flag.
static void receive_links(void *context, const void *items, size_t count) {
    const Tree *tree = context;
    const Link *links = items;
    const int64_t *parents = tree->parents;
    bool *proven = tree->proven;
    int64_t first = tree->check.own_first;
    for (size_t i = 0; i < count; i++) {
        __builtin_prefetch(&parents[links[i].child - first], 0, 0);
        __builtin_prefetch(&proven[links[i].child - first], 1, 0);
    }
    bool right[EXCHANGE_SLICE];
    for (size_t i = 0; i < count; i++)
        right[i] = parents[links[i].child - first] == links[i].parent;
    bool wasted = false;
    for (size_t i = 0; i < count; i++) {
        bool *const flags[] = {&wasted, &proven[links[i].child - first]};
        STORE_SHARED(flags[right[i]], true);
    }
}

Courier tree_begin_proofs(Tree *tree) {
    tree->proven = NEW_PLACED_ARRAY(bool, tree->check.own_count);
    return courier_create(tree->check.group, &tree->check.partition, sizeof(Link), receive_links,
                          tree);
}

typedef struct {
    Tree *tree;
    Defect defect;
} Unproven;

static uint64_t note_unproven(void *context, size_t begin, size_t end) {
    const Unproven *job = context;
    Tree *tree = job->tree;
    for (size_t word = begin; word < end; word++) {
        for (uint64_t left = tree->children[word]; left;) {
            size_t place = 64 * word + take_lowest_bit(&left);
            if (!tree->proven[place])
                check_note(&tree->check, job->defect, tree->check.own_first + (int64_t)place);
        }
    }
    return 0;
}

void tree_finish_proofs(Tree *tree, Courier *courier, Defect defect) {
    courier_destroy(courier);
    parallel_for(bitmap_words(tree->check.own_count), VERTICES_A_CHUNK / 64, note_unproven,
                 &(Unproven){tree, defect});
}

double tree_bytes(const JobShape *shape) {
    const double bitmaps = 2; // of the children, and of those that marks.c has yet to reach
    return shape->vertices / shape->ranks * (sizeof(bool) + bitmaps / 8);
}
