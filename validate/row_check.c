#include "validate/row_check.h"

#include "base/atomic.h"
#include "base/bitmap.h"
#include "base/memory.h"
#include "base/scratch.h"

// All levels from COUNTED_LEVELS - 1 on share the last counter.
enum { COUNTED_LEVELS = 17, WORDS_A_CHUNK = 64 };

typedef struct {
    uint64_t entries[COUNTED_LEVELS];    // in the rows of each level's vertices
    uint64_t in_degrees[COUNTED_LEVELS]; // of each level's vertices
} LevelCounts;

typedef struct {
    Tree *tree;
    const VertexTable *marks;
    const Adjacency *adjacency;
    Courier *courier;
    LevelCounts counts;
    uint64_t counted_level; // whose rows are checked by counting
    uint64_t *asked;        // a bit for each row that is checked by asking
    uint64_t unreached_self_loops;
} RowCheck;

static inline uint64_t own_mark(const RowCheck *job, size_t row) {
    return mark_at(job->marks, job->marks->own, row);
}

static uint64_t count_by_level(void *context, size_t begin, size_t end) {
    RowCheck *job = context;
    const Adjacency *adjacency = job->adjacency;
    LevelCounts counts = {0};
    for (size_t row = begin; row < end; row++) {
        size_t level = min_size(mark_level(own_mark(job, row)), COUNTED_LEVELS - 1);
        counts.entries[level] += adjacency->row_begins[row + 1] - adjacency->row_begins[row];
        counts.in_degrees[level] += adjacency->in_degrees[row];
    }
    for (size_t level = 0; level < COUNTED_LEVELS; level++) {
        if (counts.entries[level])
            ADD_SHARED(&job->counts.entries[level], counts.entries[level]);
        if (counts.in_degrees[level])
            ADD_SHARED(&job->counts.in_degrees[level], counts.in_degrees[level]);
    }
    return counts.entries[0];
}

// Returns how many entries on all ranks have a distant target.
static uint64_t choose_counted_level(RowCheck *job) {
    const LevelCounts *counts = &job->counts;
    group_sum(job->tree->check.group, job->counts.entries, COUNTED_LEVELS);
    group_sum(job->tree->check.group, job->counts.in_degrees, COUNTED_LEVELS);
    job->counted_level = ROOT_LEVEL;
    for (size_t level = ROOT_LEVEL; level + 1 < COUNTED_LEVELS - 1; level++)
        if (counts->entries[level] > counts->entries[job->counted_level])
            job->counted_level = level;
    uint64_t distant = 0;
    for (size_t level = 0; level < COUNTED_LEVELS; level++)
        distant += levels_are_apart(level, job->counted_level) ? counts->in_degrees[level] : 0;
    return distant;
}

static uint64_t ask_in_other_levels(void *context, size_t begin, size_t end) {
    const RowCheck job = *(const RowCheck *)context;
    const uint64_t *row_begins = job.adjacency->row_begins;
    for (size_t word = begin; word < end; word++) {
        uint64_t bits = 0;
        for (size_t row = min_size(64 * word + 64, job.tree->check.own_count); row-- > 64 * word;)
            bits = 2 * bits + ((mark_level(own_mark(&job, row)) != job.counted_level) &
                               (row_begins[row] < row_begins[row + 1]));
        job.asked[word] = bits;
    }
    return 0;
}

static bool row_holds(const Adjacency *adjacency, size_t row, int64_t target) {
    const uint32_t *low_bits = adjacency->low_bits;
    for (size_t i = adjacency->row_begins[row], end = adjacency->row_begins[row + 1]; i < end; i++)
        if (low_bits[i] == (uint32_t)target && adjacency_target(adjacency, i) == target)
            return true;
    return false;
}

// Nearly every parent has more edges than its child, and so is in the child's row. Any other must
// have the child in its own row, and is told to ask about that.
static uint64_t find_parents_in_rows(void *context, size_t begin, size_t end) {
    const RowCheck *job = context;
    const Tree *tree = job->tree;
    SCRATCH(int64_t, parents, COURIER_CHUNK);
    size_t count = 0;
    for (size_t word = begin / 64; word < bitmap_words(end); word++) {
        for (uint64_t left = tree->children[word]; left;) {
            size_t row = 64 * word + take_lowest_bit(&left);
            tree->proven[row] = row_holds(job->adjacency, row, tree->parents[row]);
            parents[count] = tree->parents[row];
            count += !tree->proven[row];
        }
    }
    courier_send(job->courier, parents, count);
    return 0;
}

static void ask_in_parents_rows(void *context, const void *items, size_t count) {
    const RowCheck *job = context;
    for (const int64_t *parent = items; count > 0; count--, parent++)
        bitmap_claim(job->asked, (size_t)(*parent - job->tree->check.own_first));
}

// Goes through the parts of the asked rows that lie in one chunk of entries.
typedef struct {
    size_t next_word, last_row;
    uint64_t bits; // of the rows to come in the word before `next_word`
    size_t row, begin, end;
} RowWalk;

static inline RowWalk walk_begin(const RowCheck *job, const Lookups *chunk) {
    const size_t *rows = &job->adjacency->first_rows[chunk->begin / LOOKUP_CHUNK];
    return (RowWalk){rows[0] / 64 + 1, rows[1],
                     .bits = job->asked[rows[0] / 64] & -bit_of(rows[0])};
}

static inline bool walk_on(const RowCheck *job, const Lookups *chunk, RowWalk *walk) {
    while (!walk->bits && 64 * walk->next_word <= walk->last_row)
        walk->bits = job->asked[walk->next_word++];
    if (!walk->bits)
        return false;
    walk->row = 64 * (walk->next_word - 1) + take_lowest_bit(&walk->bits);
    walk->begin = max_size(job->adjacency->row_begins[walk->row], chunk->begin);
    walk->end = min_size(job->adjacency->row_begins[walk->row + 1], chunk->end);
    return walk->begin < chunk->end;
}

static void name_targets(void *context, Lookups *targets) {
    const RowCheck *job = context;
    const Adjacency adjacency = *job->adjacency;
    int64_t *labels = targets->labels;
    for (RowWalk walk = walk_begin(job, targets); walk_on(job, targets, &walk);)
        for (size_t i = walk.begin; i < walk.end; i++)
            *labels++ = adjacency_target(&adjacency, i);
    targets->count = (size_t)(labels - targets->labels);
}

// Returns how many of the targets are distant.
static uint64_t check_targets(void *context, const Lookups *targets) {
    RowCheck *job = context;
    Check *check = &job->tree->check;
    const VertexTable marks = *job->marks;
    const uint64_t counted_level = job->counted_level;
    Link links[LOOKUP_CHUNK];
    size_t link_count = 0;
    uint64_t distant = 0;
    size_t i = 0;
    for (RowWalk walk = walk_begin(job, targets); walk_on(job, targets, &walk);) {
        const int64_t u = check->own_first + (int64_t)walk.row;
        const uint64_t u_mark = own_mark(job, walk.row);
        for (size_t end = i + walk.end - walk.begin; i < end; i++) {
            uint64_t v_mark = mark_at(&marks, targets->values, i);
            int64_t v = targets->labels[i];
            check_levels(check, u, v, u_mark, v_mark);
            distant += levels_are_apart(mark_level(v_mark), counted_level);
            if (v_mark == mark_of_children(u, u_mark))
                links[link_count++] = (Link){v, u};
            if (u == v && !u_mark)
                ADD_SHARED(&job->unreached_self_loops, 1);
        }
    }
    if (link_count)
        courier_send(job->courier, links, link_count);
    return distant;
}

static uint64_t ask_and_check(RowCheck *job) {
    LookupLoop loop = {job->marks, name_targets, check_targets, job, job->courier, true};
    return group_total(job->tree->check.group, lookup_for(&loop, job->adjacency->entry_count));
}

static void ask_in_all_rows(RowCheck *job) {
    job->counted_level = ROOT_LEVEL - 1; // which no vertex has
    job->unreached_self_loops = 0;
    parallel_for(bitmap_words(job->tree->check.own_count), WORDS_A_CHUNK, ask_in_other_levels, job);
    ask_and_check(job);
}

EdgeCounts check_rows(Tree *tree, const VertexTable *marks, const Adjacency *adjacency,
                      Courier *links) {
    const Check *check = &tree->check;
    const size_t words = bitmap_words(check->own_count);
    RowCheck job = {tree, marks, adjacency, .asked = NEW_ARRAY(uint64_t, words)};
    uint64_t unreached = parallel_for(check->own_count, COURIER_CHUNK, count_by_level, &job);
    uint64_t distant = choose_counted_level(&job);
    parallel_for(words, WORDS_A_CHUNK, ask_in_other_levels, &job);

    Courier to_parents =
        courier_create(check->group, &check->partition, sizeof(int64_t), ask_in_parents_rows, &job);
    job.courier = &to_parents;
    courier_for(&to_parents, check->own_count, find_parents_in_rows, &job);
    courier_destroy(&to_parents);

    job.courier = links;
    if (ask_and_check(&job) != distant)
        ask_in_all_rows(&job);
    array_destroy(job.asked);
    return (EdgeCounts){adjacency->entry_count - unreached,
                        adjacency->self_loops - job.unreached_self_loops};
}

double row_check_bytes(const JobShape *shape) {
    return shape->vertices / shape->ranks / 8 + exchange_bytes(shape, sizeof(int64_t), 0);
}
