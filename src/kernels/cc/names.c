#include "kernels/cc/names.h"

#include "base/memory.h"
#include "comm/lookup.h"

enum { LABELS_A_CHUNK = 1 << 14 };

static size_t own_labels(const Graph *graph) {
    return partition_size(&graph->partition, graph->grid->all.rank);
}

Names names_create(const Graph *graph, int64_t *components) {
    return (Names){graph, components, NO_SET, -1,
                   NEW_ARRAY(uint64_t, bitmap_words(own_labels(graph)))};
}

static uint64_t name_after_self(void *context, size_t begin, size_t end) {
    const Names names = *(const Names *)context;
    int64_t first = names.graph->numbering.first_label;
    for (size_t i = begin; i < end; i++)
        names.components[i] = first + (int64_t)i;
    return 0;
}

void names_start_alone(const Names *names) {
    parallel_for(own_labels(names->graph), LABELS_A_CHUNK, name_after_self, (void *)names);
}

static uint64_t name_after_hub_or_self(void *context, size_t begin, size_t end) {
    const Names names = *(const Names *)context;
    int64_t first = names.graph->numbering.first_label;
    for (; begin < end; begin += 64) {
        uint64_t word = 0;
        for (size_t i = begin; i < min_size(begin + 64, end); i++) {
            int64_t reached = names.components[i] != -1;
            int64_t self = first + (int64_t)i;
            names.components[i] = self + reached * (names.hub_label - self); // with no branch
            word |= (uint64_t)reached << i % 64;
        }
        names.near_hub[begin / 64] = word;
    }
    return 0;
}

void names_start_from_search(const Names *names) {
    parallel_for(own_labels(names->graph), LABELS_A_CHUNK, name_after_hub_or_self, (void *)names);
}

// A root's entry in the table becomes its set's name, made negative to tell it from an id.
typedef struct {
    Names names;
    const Sets *sets;
    int64_t hub_root;
} Finish;

static const int64_t name_bias = INT64_MIN;

static uint64_t post_names_at_roots(void *context, size_t begin, size_t end) {
    const Finish job = *(const Finish *)context;
    int64_t *own = job.sets->own;
    int64_t first = job.sets->own_first;
    for (size_t number = begin; number < end; number++) {
        if (own[number] != first + (int64_t)number)
            continue;
        int64_t label = graph_label(job.names.graph, (uint32_t)number);
        int64_t name = own[number] == job.hub_root ? job.names.hub_label : label;
        job.names.components[label - job.names.graph->numbering.first_label] = name;
        own[number] = name + name_bias;
    }
    return 0;
}

static void ask_roots(void *context, Lookups *roots) {
    const Finish job = *(const Finish *)context;
    const uint32_t *places = job.names.graph->numbering.places;
    for (size_t number = roots->begin, end = roots->end; number < end; number++) {
        if (!bitmap_test(job.names.near_hub, places[number]) && job.sets->own[number] >= 0) {
            roots->labels[roots->count] = job.sets->own[number];
            roots->notes[roots->count++].index = places[number];
        }
    }
}

static uint64_t take_names(void *context, const Lookups *roots) {
    int64_t *components = ((const Finish *)context)->names.components;
    const int64_t *names = roots->values;
    for (size_t i = 0; i < roots->count; i++)
        components[roots->notes[i].index] = names[i] - name_bias;
    return 0;
}

void names_finish(Names *names, const Sets *sets) {
    size_t numbers = names->graph->numbering.count;
    Finish job = {*names, sets, sets_root_of(sets, names->hub)};
    parallel_for(numbers, LABELS_A_CHUNK, post_names_at_roots, &job);
    vertex_table_publish(&sets->table);
    lookup_for(&(LookupLoop){&sets->table, ask_roots, take_names, &job, NULL}, numbers);
    array_destroy(names->near_hub);
    *names = (Names){0};
}
