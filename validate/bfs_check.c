// The depths come from the parents, so rule 2 holds once rule 1 does. One pass over the tuples then
// checks rules 3 and 4 from the marks (marks.h), and sends the few tuples that may prove rule 5 to
// the child's owner. row_check.h does the same with fewer messages, where the validator has its own
// rows.
#include "validate/bfs_check.h"

#include "base/atomic.h"
#include "base/bitmap.h"
#include "base/memory.h"
#include "base/scratch.h"
#include "validate/depths.h"
#include "validate/edge_count.h"
#include "validate/row_check.h"
#include "validate/tally.h"
#include "validate/tuple_scan.h"

#include <math.h>
#include <stdlib.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

enum { WORDS_A_CHUNK = 256, SHALLOW_LEVELS = 16 };

typedef struct {
    Tree tree;
    const Validator *validator;
    Marks marks;
    Courier courier;
    BfsFacts facts;
} BfsCheck;

static uint64_t hand_in(BfsCheck *bfs, const Tally *tally) {
    courier_send(&bfs->courier, tally->links, tally->link_count);
    if (tally->counts.self_loops)
        ADD_SHARED(&bfs->facts.edges.self_loops, tally->counts.self_loops);
    return tally->counts.nedge;
}

static uint64_t check_ends(void *context, const Lookups *ends) {
    BfsCheck *bfs = context;
    SCRATCH(Tally, tally, 1);
    tally_ends(&bfs->tree.check, &bfs->marks.table, ends, tally);
    return hand_in(bfs, tally);
}

static uint64_t check_span(void *context, size_t begin, size_t end) {
    _Static_assert((int)COURIER_CHUNK <= (int)TUPLE_SPAN, "a chunk is read as one span");
    BfsCheck *bfs = context;
    Check *check = &bfs->tree.check;
    SCRATCH(TupleBuffer, buffer, 1);
    TupleSpan span = tuple_list_read(check->tuples, begin, end, false, buffer);
    SCRATCH(Tally, tally, 1);
    Window all = {check->partition.first, check->partition.count, bfs->marks.table.whole};
    tally_span(check, bfs->validator->simd, all, span, tally);
    return hand_in(bfs, tally);
}

static void check_tuples(BfsCheck *bfs) {
    Check *check = &bfs->tree.check;
    const VertexTable *table = &bfs->marks.table;
    EdgeCounts *edges = &bfs->facts.edges;
    bfs->courier = tree_begin_proofs(&bfs->tree);
    if (bfs->validator->adjacency) {
        *edges = check_rows(&bfs->tree, table, bfs->validator->adjacency, &bfs->courier);
    } else if (table->whole && table->value_size == 1) {
        edges->nedge = courier_for(&bfs->courier, check->tuples->count, check_span, bfs);
        tuple_list_end_pass(check->tuples, false);
    } else {
        TupleScan by_asking = {
            .table = table, .visit = check_ends, .context = bfs, .courier = &bfs->courier};
        edges->nedge = scan_tuples(check, &by_asking);
    }
    tree_finish_proofs(&bfs->tree, &bfs->courier, DEFECT_PARENT_NOT_NEIGHBOUR);
    *edges = total_edges(check->group, *edges);
}

static uint64_t hash_depth(int64_t vertex, uint64_t depth) {
    const uint64_t pair[] = {(uint64_t)vertex, depth};
    return XXH3_64bits(pair, sizeof pair);
}

// Threads would fight over the few counters of a shallow tree, so they count those apart.
static uint64_t count_levels(void *context, size_t begin, size_t end) {
    const BfsCheck *bfs = context;
    const VertexTable *table = &bfs->marks.table;
    uint64_t shallow[SHALLOW_LEVELS] = {0};
    uint64_t checksum = 0;
    for (size_t word = begin; word < end; word++) {
        for (uint64_t left = bfs->tree.children[word]; left;) {
            size_t place = 64 * word + take_lowest_bit(&left);
            uint64_t depth = mark_level(mark_at(table, table->own, place)) - ROOT_LEVEL;
            checksum += hash_depth(bfs->tree.check.own_first + (int64_t)place, depth);
            if (depth < SHALLOW_LEVELS)
                shallow[depth]++;
            else
                ADD_SHARED(&bfs->facts.level_sizes[depth], 1);
        }
    }
    for (size_t depth = 0; depth < SHALLOW_LEVELS; depth++)
        if (shallow[depth])
            ADD_SHARED(&bfs->facts.level_sizes[depth], shallow[depth]);
    return checksum;
}

static void describe_levels(BfsCheck *bfs) {
    const Check *check = &bfs->tree.check;
    BfsFacts *facts = &bfs->facts;
    facts->reached = bfs->tree.reached;
    facts->level_count = bfs->marks.level_count;
    facts->level_sizes = allocate(facts->level_count, sizeof *facts->level_sizes);
    uint64_t own = parallel_for(bitmap_words(check->own_count), WORDS_A_CHUNK, count_levels, bfs);
    facts->depth_checksum = group_total(check->group, own) + hash_depth(bfs->tree.root, 0);
    group_sum(check->group, facts->level_sizes, facts->level_count);
    facts->level_sizes[0] = 1;
}

static bool examine(Validator *validator, int64_t root, const int64_t *parents, bool validating,
                    BfsFacts *facts, Failure *failure) {
    BfsCheck bfs = {.validator = validator};
    bool good = tree_open(&bfs.tree, validator, root, parents) && marks_find(&bfs.tree, &bfs.marks);
    if (good && validating)
        check_tuples(&bfs);
    else if (good)
        bfs.facts.edges = count_edges(&bfs.tree, validator);
    good = good && check_agree(&bfs.tree.check);
    if (good)
        describe_levels(&bfs);
    else
        *failure = check_search_failure(&bfs.tree.check, root);
    *facts = good ? bfs.facts : (BfsFacts){0};
    vertex_table_destroy(&bfs.marks.table);
    tree_close(&bfs.tree);
    return good;
}

bool validate_bfs(Validator *validator, int64_t root, const int64_t *parents, BfsFacts *facts,
                  Failure *failure) {
    return examine(validator, root, parents, true, facts, failure);
}

bool measure_bfs(Validator *validator, int64_t root, const int64_t *parents, BfsFacts *facts,
                 Failure *failure) {
    return examine(validator, root, parents, false, facts, failure);
}

Footprint validate_bfs_footprint(const JobShape *shape) {
    bool deep = shape->may_be_deep;
    bool jumps = deep || !vertex_table_is_copied(shape->ranks);
    double marks = scan_bytes(shape, deep ? sizeof(uint64_t) : 1, sizeof(Link));
    if (shape->tiled && !vertex_table_is_copied(shape->ranks))
        marks += row_check_bytes(shape);
    double depths = jumps ? depths_bytes(shape) + vertex_table_bytes(shape, shape->vertices, 1) : 0;
    return (Footprint){.passing = tree_bytes(shape) + fmax(marks, depths)};
}
