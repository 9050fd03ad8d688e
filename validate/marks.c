#include "validate/marks.h"

#include "base/atomic.h"
#include "base/bitmap.h"
#include "base/memory.h"
#include "base/thresholds.h"
#include "validate/depths.h"

enum { WORDS_A_CHUNK = 256, VERTICES_A_CHUNK = 64 * WORDS_A_CHUNK };

typedef struct {
    const Tree *tree;
    const VertexTable *marks;
    uint64_t *waiting; // own vertices whose parent has no mark yet
    int64_t highest;   // the highest mark so far
} Descent;

static uint64_t mark_children(void *context, size_t begin, size_t end) {
    Descent *job = context;
    const int64_t *parents = job->tree->parents;
    const uint8_t *whole = job->marks->whole;
    uint8_t *own = job->marks->own;
    int64_t first = job->marks->partition.first;
    const uint64_t levels_with_children = threshold(MOST_NARROW_LEVELS) - 1;
    uint64_t marked = 0;
    uint64_t highest = 0;
    for (size_t word = begin; word < end; word++) {
        uint64_t ready = 0;
        uint8_t marks[64];
        for (uint64_t left = job->waiting[word]; left;) {
            unsigned bit = take_lowest_bit(&left);
            int64_t parent = parents[64 * word + bit];
            uint8_t mark = LOAD_SHARED(&whole[parent - first]);
            marks[bit] = (uint8_t)mark_of_children(parent, mark);
            ready |= (uint64_t)(mark_level(mark) - ROOT_LEVEL < levels_with_children) << bit;
        }
        job->waiting[word] &= ~ready;
        for (; ready; marked++) {
            unsigned bit = take_lowest_bit(&ready);
            STORE_SHARED(&own[64 * word + bit], marks[bit]);
            highest = marks[bit] > highest ? marks[bit] : highest;
        }
    }
    atomic_raise(&job->highest, (int64_t)highest);
    return marked;
}

// A shortcut for a shallow tree where every rank has all the marks: a few passes hand them down
// from the root. It needs an eighth of the memory of pointer jumping. False if some are left over.
static bool descend(const Tree *tree, Marks *marks) {
    const Check *check = &tree->check;
    size_t words = bitmap_words(check->own_count);
    Descent job = {tree, &marks->table, NEW_ARRAY(uint64_t, words), ROOT_LEVEL << HINT_BITS};
    parallel_copy(job.waiting, tree->children, words * sizeof(uint64_t));
    ((uint8_t *)marks->table.whole)[tree->root - check->partition.first] = ROOT_LEVEL << HINT_BITS;
    uint64_t left = tree->reached - 1;
    for (uint64_t marked = 1; left > 0 && marked > 0; left -= marked) {
        marked = group_total(check->group, parallel_for(words, WORDS_A_CHUNK, mark_children, &job));
        vertex_table_publish(&marks->table);
    }
    array_destroy(job.waiting);
    group_max(check->group, &job.highest, 1);
    marks->level_count = mark_level((uint64_t)job.highest) - ROOT_LEVEL + 1;
    return left == 0;
}

typedef struct {
    const int64_t *parents;
    const int64_t *depths;
    const VertexTable *marks; // may be the table of the depths
} Conversion;

static uint64_t mark_from_depths(void *context, size_t begin, size_t end) {
    const Conversion job = *(const Conversion *)context;
    for (size_t i = begin; i < end; i++) {
        int64_t mark = (job.depths[i] + ROOT_LEVEL) << HINT_BITS | (job.parents[i] & HINT_MASK);
        mark = job.depths[i] < 0 ? 0 : mark;
        if (job.marks->value_size == 1)
            ((uint8_t *)job.marks->own)[i] = (uint8_t)mark;
        else
            ((int64_t *)job.marks->own)[i] = mark;
    }
    return 0;
}

static bool mark_by_jumping(Tree *tree, Marks *marks) {
    Check *check = &tree->check;
    int64_t deepest = 0;
    VertexTable depths = find_depths(tree, &deepest);
    marks->table = depths;
    if (!check_agree(check))
        return false;
    group_max(check->group, &deepest, 1);
    marks->level_count = (size_t)deepest + 1;
    bool narrow = within_threshold(MOST_NARROW_LEVELS, marks->level_count);
    if (narrow)
        marks->table = vertex_table_create(check->group, &check->partition, 1);
    parallel_for(check->own_count, VERTICES_A_CHUNK, mark_from_depths,
                 &(Conversion){tree->parents, depths.own, &marks->table});
    if (narrow)
        vertex_table_destroy(&depths);
    vertex_table_publish(&marks->table);
    return true;
}

bool marks_find(Tree *tree, Marks *marks) {
    if (vertex_table_is_copied(tree->check.group->size)) {
        marks->table = vertex_table_create(tree->check.group, &tree->check.partition, 1);
        if (descend(tree, marks))
            return true;
        vertex_table_destroy(&marks->table);
    }
    return mark_by_jumping(tree, marks);
}
