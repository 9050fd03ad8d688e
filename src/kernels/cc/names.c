#include "kernels/cc/names.h"

#include "base/atomic.h"
#include "base/memory.h"
#include "base/scratch.h"
#include "comm/ask_owners.h"

// A root's entry in the table becomes its set's name. The bias makes a name negative, so that it
// is told from an id, and is lower than any.
static const int64_t name_bias = INT64_MIN;

typedef struct {
    const Sets *sets;
    Reached reached;
    int64_t *components;
    Courier *courier;
    int64_t hub_root, hub_name;
} Naming;

typedef struct {
    int64_t root, label;
} Candidate;

static size_t own_labels(const Graph *graph) {
    return partition_size(&graph->partition, graph->grid->all.rank);
}

Reached reached_create(const Graph *graph) {
    return (Reached){NO_SET, NEW_ARRAY(uint64_t, bitmap_words(graph->numbering.count)), INT64_MAX};
}

static void receive_candidates(void *context, const void *items, size_t count) {
    const Sets *sets = ((const Naming *)context)->sets;
    for (const Candidate *next = items; count > 0; count--, next++)
        atomic_lower(&sets->own[next->root - sets->own_first], next->label + name_bias);
}

static int64_t root_of(const Sets *sets, size_t number) {
    int64_t entry = LOAD_SHARED(&sets->own[number]);
    return entry < 0 ? sets->own_first + (int64_t)number : entry;
}

// The first number in [number, end) that the search did not reach, or `end`.
static inline size_t next_unreached(const Reached *reached, size_t number, size_t end) {
    for (; number < end; number = round_up(number + 1, 64)) {
        uint64_t left = ~reached->numbers[number / 64] >> number % 64;
        if (left)
            return min_size(number + take_lowest_bit(&left), end);
    }
    return end;
}

// A run of one set's vertices sends only its lowest label.
static uint64_t send_candidates(void *context, size_t begin, size_t end) {
    const Naming job = *(const Naming *)context;
    const Numbering numbering = job.sets->graph->numbering;
    SCRATCH(Candidate, candidates, COURIER_CHUNK);
    size_t count = 0;
    for (size_t number = begin; (number = next_unreached(&job.reached, number, end)) < end;
         number++) {
        Candidate next = {root_of(job.sets, number),
                          numbering.first_label + numbering.places[number]};
        if (count == 0 || candidates[count - 1].root != next.root)
            candidates[count++] = next;
        else if (next.label < candidates[count - 1].label)
            candidates[count - 1] = next;
    }
    if (count)
        courier_send(job.courier, candidates, count);
    return 0;
}

static void name_roots(Naming *job) {
    const Sets *sets = job->sets;
    Courier courier = courier_create(sets->group, &sets->table.partition, sizeof(Candidate),
                                     receive_candidates, job);
    job->courier = &courier;
    courier_for(&courier, sets->graph->numbering.count, send_candidates, job);
    job->courier = NULL;
    courier_destroy(&courier);

    uint64_t number = (uint64_t)(job->hub_root - sets->own_first);
    bool owns_hub_root = number < sets->graph->numbering.count;
    job->hub_name = job->reached.lowest;
    if (owns_hub_root && sets->own[number] < 0)
        atomic_lower(&job->hub_name, sets->own[number] - name_bias);
    group_min(sets->group, &job->hub_name, 1);
    if (owns_hub_root)
        sets->own[number] = job->hub_name + name_bias;
    vertex_table_publish(&sets->table);
}

static uint64_t name_after_hub_or_self(void *context, size_t begin, size_t end) {
    const Naming job = *(const Naming *)context;
    int64_t first = job.sets->graph->numbering.first_label;
    int64_t searched = job.reached.hub == NO_SET ? 0 : -1;
    for (size_t i = begin; i < end; i++) {
        int64_t self = first + (int64_t)i;
        int64_t reached = searched & ((int64_t)((uint64_t)job.components[i] >> 63) - 1);
        job.components[i] = self + (reached & (job.hub_name - self)); // a branch would mispredict
    }
    return 0;
}

static void ask_roots(void *context, Lookups *roots) {
    const Naming job = *(const Naming *)context;
    const size_t end = roots->end;
    for (size_t number = roots->begin; (number = next_unreached(&job.reached, number, end)) < end;
         number++) {
        roots->labels[roots->count] = root_of(job.sets, number);
        roots->notes[roots->count++].index = (uint32_t)(number - roots->begin);
    }
}

static uint64_t take_names(void *context, const Lookups *roots) {
    int64_t *components = ((const Naming *)context)->components;
    const Index *places = ((const Naming *)context)->sets->graph->numbering.places + roots->begin;
    const int64_t *names = roots->values;
    for (size_t i = 0; i < roots->count; i++)
        components[places[roots->notes[i].index]] = names[i] - name_bias;
    return 0;
}

// NOLINTNEXTLINE(readability-non-const-parameter): written through the Naming
void write_names(const Sets *sets, const Reached *reached, int64_t *components) {
    Naming job = {.sets = sets,
                  .reached = *reached,
                  .components = components,
                  .hub_root = sets_root_of(sets, reached->hub)};
    name_roots(&job);
    parallel_for(own_labels(sets->graph), COURIER_CHUNK, name_after_hub_or_self, &job);
    lookup_for(&(LookupLoop){&sets->table, ask_roots, take_names, &job, NULL, false},
               sets->graph->numbering.count);
}
