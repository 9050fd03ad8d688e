// Builds the Lightest of layout.h.
#include "base/gather.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "graph/build.h"

#include <math.h>

enum { NUMBERS_A_CHUNK = 1 << 12 };

// The lightest arcs of the vertices that have a remote row, in the order of those.
typedef struct {
    const Graph *graph;
    uint64_t *before; // by number: the arcs of earlier vertices
    HaloEntry *wanted;
    uint32_t *owners;
    Index *places, *positions;
} Listing;

static uint64_t count_arcs(void *context, size_t begin, size_t end) {
    const Listing *job = context;
    const Rows *rows = &job->graph->rows;
    for (size_t number = begin; number < end; number++)
        job->before[number] = rows->lengths[rows->first_remote + number] > 0;
    return 0;
}

static uint64_t list_arcs(void *context, size_t begin, size_t end) {
    const Listing *job = context;
    const Graph *graph = job->graph;
    const Rows *rows = &graph->rows;
    const uint64_t *starts = rows->starts + rows->first_remote;
    const size_t first_leaf_word = bitmap_words(graph->shortcuts.first_leaf);
    LightestArc *arcs = graph->shortcuts.lightest.arcs;
    for (size_t number = begin, slice = 0; number < end; number++) {
        uint64_t later = starts[min_size(number + PREFETCH_DISTANCE, end - 1)];
        __builtin_prefetch(rows->targets + later);
        __builtin_prefetch(rows->weights + later);
        __builtin_prefetch(rows->owners + (later - rows->first_remote_arc));
        while (number / 64 >= slice_end(graph, slice))
            slice++;
        const Index length = rows->lengths[rows->first_remote + number];
        arcs[number] = (LightestArc){0, INFINITY, INFINITY};
        if (length == 0)
            continue;
        const uint64_t arc = starts[number];
        const Owned target = arc_target(rows, &graph->columns, arc);
        const bool earlier = slice > 0 && target.number / 64 < slice_end(graph, slice - 1);
        arcs[number].weight = copysignf(rows->weights[arc], earlier ? 1 : -1);
        arcs[number].next = length > 1 ? weight_floor(rows->weights[arc + 1]) : INFINITY;
        const size_t i = job->before[number];
        job->wanted[i] = halo_entry(target.number, target.owner,
                                    number / 64 < first_leaf_word ? (uint32_t)slice : SLICES);
        job->owners[i] = target.owner;
        job->places[i] = target.number;
    }
    return 0;
}

static uint64_t name_targets(void *context, size_t begin, size_t end) {
    const Listing *job = context;
    const Lightest *lightest = &job->graph->shortcuts.lightest;
    for (size_t number = begin; number < end; number++) {
        const size_t i = job->before[number];
        if (job->before[number + 1] == i)
            continue;
        lightest->arcs[number].position = job->positions[i];
        lightest->labels[number] = label_at(&job->graph->partition, job->owners[i], job->places[i]);
    }
    return 0;
}

void make_lightest(Graph *graph) {
    const Group *all = &graph->grid->all;
    const size_t numbers = graph->numbering.count;
    uint64_t remote_arcs = 0;
    for (size_t band = 0; band < BANDS; band++)
        remote_arcs += graph->bands.sums[band].remote_edges;
    if (count_side(FEW_REMOTE_ARCS, remote_arcs_are_few((double)remote_arcs, (double)graph->arcs)))
        return;
    Lightest *lightest = &graph->shortcuts.lightest;
    Listing job = {graph, .before = NEW_ARRAY(uint64_t, numbers + 1)};
    parallel_for(numbers, NUMBERS_A_CHUNK, count_arcs, &job);
    const size_t count = parallel_prefix_sum(job.before, numbers + 1);
    job.wanted = NEW_ARRAY(HaloEntry, count);
    job.owners = NEW_ARRAY(uint32_t, count);
    job.places = NEW_ARRAY(Index, count);
    job.positions = NEW_ARRAY(Index, count);
    lightest->arcs = NEW_ARRAY(LightestArc, numbers);
    parallel_for(numbers, NUMBERS_A_CHUNK, list_arcs, &job);
    lightest->halo = halo_create(all, job.wanted, count, SLICES + 1, job.positions);
    array_destroy(job.wanted);
    fetch_entries(all, graph->numbering.places, job.owners, job.places, count, job.places);
    lightest->labels = NEW_ARRAY(int64_t, numbers);
    parallel_for(numbers, NUMBERS_A_CHUNK, name_targets, &job);
    array_destroy(job.before);
    array_destroy(job.owners);
    array_destroy(job.places);
    array_destroy(job.positions);
}
