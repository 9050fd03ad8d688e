#include "validate/adjacency.h"

#include "base/atomic.h"
#include "base/gather.h"
#include "base/memory.h"
#include "base/scratch.h"
#include "comm/ask_owners.h"
#include "generator/generator.h"
#include "tuples/digest.h"
#include "validate/check.h"

#include <stdlib.h>
#include <string.h>

// A rank may hold a tenth more than its share of the entries, plus this many.
enum { SPARE_ENTRIES = 1 << 18 };
enum { ROWS_A_CHUNK = 1 << 12, RECENT_LABELS = 64 };

typedef struct {
    int64_t source, target;
} Entry;

typedef struct {
    Check check;
    Adjacency *adjacency;
    Courier courier;
    uint64_t *counts;     // that the courier's labels are added to
    uint64_t target_hash; // of all targets, less the same by the in-degrees
} Builder;

// Returns how many it kept: those inside the partition.
static size_t read_entries(const Builder *builder, size_t begin, size_t end, Entry *entries) {
    const TupleList *list = builder->check.tuples;
    SCRATCH(TupleBuffer, buffer, 1);
    TupleSpan span = tuple_list_read(list, begin, end, false, buffer);
    memmove(buffer->tuples, span.tuples, span.count * sizeof(Tuple));
    if (list->origin->generator)
        generator_orient(list->origin->generator, buffer->tuples, span.count);
    size_t count = 0;
    for (size_t i = 0; i < span.count; i++) {
        Entry entry = entries[count] =
            (Entry){tuple_u(buffer->tuples[i]), tuple_v(buffer->tuples[i])};
        count += partition_holds(&builder->check.partition, entry.source) &&
                 partition_holds(&builder->check.partition, entry.target);
    }
    return count;
}

static uint64_t send_sources(void *context, size_t begin, size_t end) {
    Builder *builder = context;
    SCRATCH(Entry, entries, COURIER_CHUNK);
    SCRATCH(int64_t, labels, COURIER_CHUNK);
    size_t count = read_entries(builder, begin, end, entries);
    for (size_t i = 0; i < count; i++)
        labels[i] = entries[i].source;
    courier_send(&builder->courier, labels, count);
    return count;
}

static uint64_t send_entries(void *context, size_t begin, size_t end) {
    Builder *builder = context;
    SCRATCH(Entry, entries, COURIER_CHUNK);
    courier_send(&builder->courier, entries, read_entries(builder, begin, end, entries));
    return 0;
}

static uint64_t send_targets(void *context, size_t begin, size_t end) {
    Builder *builder = context;
    SCRATCH(int64_t, labels, COURIER_CHUNK);
    for (size_t i = begin; i < end; i++)
        labels[i - begin] = adjacency_target(builder->adjacency, i);
    courier_send(&builder->courier, labels, end - begin);
    return 0;
}

// One hub's label may be half of what its owner receives, and the threads would fight over its
// counter. So the repeats of a slice are added up first.
static void count_labels(void *context, const void *items, size_t count) {
    const Builder *builder = context;
    const int64_t *labels = items;
    uint64_t *counts = builder->counts;
    struct {
        size_t place;
        uint64_t times;
    } recent[RECENT_LABELS] = {0};
    for (size_t i = 0; i < count; i++) {
        size_t place = (size_t)(labels[i] - builder->check.own_first);
        size_t slot = place % RECENT_LABELS;
        prefetch_for_write(&counts[place]);
        if (recent[slot].place != place && recent[slot].times) {
            ADD_SHARED(&counts[recent[slot].place], recent[slot].times);
            recent[slot].times = 0;
        }
        recent[slot].place = place;
        recent[slot].times++;
    }
    for (size_t slot = 0; slot < RECENT_LABELS; slot++)
        if (recent[slot].times)
            ADD_SHARED(&counts[recent[slot].place], recent[slot].times);
}

// Meanwhile row_begins[row + 1] is where the row's next entry goes.
static void place_entries(void *context, const void *items, size_t count) {
    const Builder *builder = context;
    const Adjacency *adjacency = builder->adjacency;
    const Entry *entries = items;
    uint64_t *next = adjacency->row_begins + 1;
    uint64_t places[EXCHANGE_SLICE];
    for (size_t i = 0; i < count; i++) {
        prefetch_for_write(&next[entries[min_size(i + PREFETCH_DISTANCE, count - 1)].source -
                                 builder->check.own_first]);
        places[i] = ADD_SHARED(&next[entries[i].source - builder->check.own_first], 1);
    }
    for (size_t i = 0; i < count; i++) {
        // Only a second pass that differs from the first goes past the end, and it fails.
        size_t place = min_size(places[i], adjacency->entry_count);
        adjacency->low_bits[place] = (uint32_t)entries[i].target;
        adjacency->high_bits[place] = (uint16_t)(entries[i].target >> 32);
    }
}

static uint64_t run_courier(Builder *builder, size_t count, ChunkFunction *send,
                            size_t message_size, Receiver *receive) {
    builder->courier = courier_create(builder->check.group, &builder->check.partition, message_size,
                                      receive, builder);
    uint64_t sum = courier_for(&builder->courier, count, send, builder);
    courier_destroy(&builder->courier);
    return sum;
}

// False if the rows are not to be filled.
static bool measure_rows(Builder *builder) {
    const Check *check = &builder->check;
    Adjacency *adjacency = builder->adjacency;
    adjacency->row_begins = NEW_PLACED_ARRAY(uint64_t, check->own_count + 1);
    builder->counts = adjacency->row_begins + 1;
    size_t inside =
        run_courier(builder, check->tuples->count, send_sources, sizeof(int64_t), count_labels);
    tuple_list_end_pass(check->tuples, false);
    adjacency->entry_count = parallel_prefix_sum(builder->counts, check->own_count);
    size_t share = (size_t)(check->tuples->total / check->group->size);
    return !group_any(check->group,
                      inside < check->tuples->count ||
                          adjacency->entry_count > share + share / 10 + SPARE_ENTRIES);
}

static uint64_t hash_label(int64_t label) {
    return XXH3_64bits(&label, sizeof label);
}

// Finds each chunk's first row, counts self-loops, and returns the rows' digest.
static uint64_t review_rows(void *context, size_t begin, size_t end) {
    Builder *builder = context;
    Adjacency *adjacency = builder->adjacency;
    uint64_t digest = 0;
    uint64_t target_hash = 0;
    uint64_t self_loops = 0;
    for (size_t row = begin; row < end; row++) {
        int64_t source = builder->check.own_first + (int64_t)row;
        target_hash -= adjacency->in_degrees[row] * hash_label(source);
        for (size_t i = adjacency->row_begins[row]; i < adjacency->row_begins[row + 1]; i++) {
            int64_t target = adjacency_target(adjacency, i);
            digest += edge_digest(source, target);
            target_hash += hash_label(target);
            self_loops += source == target;
            if (i % LOOKUP_CHUNK == 0)
                adjacency->first_rows[i / LOOKUP_CHUNK] = row;
        }
    }
    ADD_SHARED(&builder->target_hash, target_hash);
    ADD_SHARED(&adjacency->self_loops, self_loops);
    return digest;
}

// False if the rows or the in-degrees are not those of the list's tuples.
static bool fill_rows(Builder *builder, Progress *progress) {
    const Check *check = &builder->check;
    Adjacency *adjacency = builder->adjacency;
    const size_t entries = adjacency->entry_count;
    const size_t chunks = divide_up(entries, LOOKUP_CHUNK);
    adjacency->low_bits = NEW_PLACED_ARRAY(uint32_t, entries + 1);
    adjacency->high_bits = NEW_PLACED_ARRAY(uint16_t, entries + 1);
    run_courier(builder, check->tuples->count, send_entries, sizeof(Entry), place_entries);
    tuple_list_end_pass(check->tuples, false);
    progress_update(progress, 3.0 / 4);
    builder->counts = adjacency->in_degrees = NEW_PLACED_ARRAY(uint64_t, check->own_count);
    run_courier(builder, entries, send_targets, sizeof(int64_t), count_labels);
    adjacency->first_rows = NEW_ARRAY(size_t, chunks + 1);
    adjacency->first_rows[chunks] = check->own_count - 1;
    uint64_t digest = parallel_for(check->own_count, ROWS_A_CHUNK, review_rows, builder);
    uint64_t differences[] = {digest - check->tuples->origin->digest.edges, builder->target_hash};
    group_sum(check->group, differences, COUNT_OF(differences));
    return differences[0] == 0 && differences[1] == 0;
}

bool adjacency_create(Adjacency **made, const Validator *validator, Progress *progress,
                      Problem *problem) {
    Builder builder = {check_begin(validator), .adjacency = NEW(Adjacency)};
    progress_begin(progress, "ordering the tuples for validation");
    bool fits = measure_rows(&builder);
    progress_update(progress, 1.0 / 4);
    bool good = !fits || fill_rows(&builder, progress) || problem_tuples_changed(problem);
    progress_end(progress);
    *made = fits && good ? builder.adjacency : NULL;
    if (!*made)
        adjacency_destroy(builder.adjacency);
    return good;
}

void adjacency_destroy(Adjacency *adjacency) {
    if (!adjacency)
        return;
    array_destroy(adjacency->row_begins);
    array_destroy(adjacency->low_bits);
    array_destroy(adjacency->high_bits);
    array_destroy(adjacency->first_rows);
    array_destroy(adjacency->in_degrees);
    free(adjacency);
}

Footprint adjacency_footprint(const JobShape *shape) {
    double an_entry = sizeof(uint32_t) + sizeof(uint16_t) + (double)sizeof(size_t) / LOOKUP_CHUNK;
    double a_row = 2 * sizeof(uint64_t);
    return (Footprint){(an_entry * shape->tuples + a_row * shape->vertices) / shape->ranks,
                       exchange_bytes(shape, sizeof(Entry), 0)};
}
