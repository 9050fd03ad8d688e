// Builds the Ghosts of layout.h.
#include "base/atomic.h"
#include "base/gather.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "graph/build.h"

enum { NUMBERS_A_CHUNK = 1 << 12 };

// The remote arcs that get ghosts, in the order of their rows.
typedef struct {
    const Build *build;
    int64_t first_covered[2]; // by all ghosts, and by the first neighbours
    HaloEntry *wanted;
    uint32_t *owners;
    Index *places;
} Arcs;

static uint64_t count_arcs(void *context, size_t begin, size_t end) {
    Arcs *arcs = context;
    const Graph *graph = arcs->build->graph;
    const Index *remote = graph->rows.lengths + graph->rows.first_remote;
    size_t first_covered = 0;
    size_t by_firsts = 0;
    for (size_t number = begin; number < end; number++) {
        Index ghosts = ghost_count(graph, number);
        arcs->build->ghosts_before[number] = ghosts;
        if (!count_side(GHOST_DEPTH, ghosts == remote[number]))
            first_covered = number + 1;
        if (remote[number] > first_is_ghost(&graph->rows, number, ghosts))
            by_firsts = number + 1;
    }
    atomic_raise(&arcs->first_covered[0], (int64_t)round_up(first_covered, 64));
    atomic_raise(&arcs->first_covered[1], (int64_t)round_up(by_firsts, 64));
    return 0;
}

// A neighbour with a low number has a high degree, and so is likely to be reached early.
static void bring_best_to_front(Index *numbers, uint32_t *owners, size_t count, size_t front) {
    for (size_t i = 0; i < front; i++) {
        size_t best = i;
        Index lowest = numbers[i];
        for (size_t j = i + 1; j < count; j++) {
            best = numbers[j] < lowest ? j : best;
            lowest = numbers[j] < lowest ? numbers[j] : lowest;
        }
        uint32_t owner = owners[best];
        numbers[best] = numbers[i];
        owners[best] = owners[i];
        numbers[i] = lowest;
        owners[i] = owner;
    }
}

static uint64_t list_arcs(void *context, size_t begin, size_t end) {
    const Arcs *arcs = context;
    const Graph *graph = arcs->build->graph;
    const Rows *rows = &graph->rows;
    const uint64_t *before = arcs->build->ghosts_before;
    const uint64_t *starts = rows->starts + rows->first_remote;
    for (size_t number = begin; number < end; number++) {
        uint64_t later = starts[min_size(number + PREFETCH_DISTANCE, end - 1)];
        __builtin_prefetch(rows->targets + later);
        __builtin_prefetch(rows->owners + (later - rows->first_remote_arc));
        size_t count = before[number + 1] - before[number];
        Index *numbers = rows->targets + starts[number];
        uint32_t *owners = rows->owners + (starts[number] - rows->first_remote_arc);
        if (!rows->weights)
            bring_best_to_front(numbers, owners, rows->lengths[rows->first_remote + number], count);
        uint32_t tier = (uint32_t)(BANDS - band_of(graph->bands.begins, number));
        for (size_t i = 0, at = before[number]; i < count; i++, at++) {
            bool is_first = i == 0 && first_is_ghost(rows, number, count);
            arcs->wanted[at] = halo_entry(numbers[i], owners[i], is_first ? 0 : tier);
            arcs->owners[at] = owners[i];
            arcs->places[at] = numbers[i];
        }
    }
    return 0;
}

// Also makes a ghost the first neighbour of a vertex that has no local one.
static uint64_t name_ghosts(void *context, size_t begin, size_t end) {
    const Arcs *arcs = context;
    const Build *build = arcs->build;
    const Graph *graph = build->graph;
    const Ghosts *ghosts = &graph->shortcuts.ghosts;
    const uint64_t *before = build->ghosts_before;
    for (size_t i = before[begin]; i < before[end]; i++) {
        ghosts->labels[build->ghost_columns[i]] =
            label_at(&graph->partition, arcs->owners[i], arcs->places[i]);
        build->ghost_columns[i] += ghosts->first_column;
    }
    for (size_t number = begin; number < end; number++)
        if (first_is_ghost(&graph->rows, number, before[number + 1] - before[number]))
            build->firsts[number] = build->ghost_columns[before[number]];
    return 0;
}

void make_ghosts(Build *build) {
    Graph *graph = build->graph;
    const Group *all = &graph->grid->all;
    const size_t numbers = graph->numbering.count;
    Ghosts *ghosts = &graph->shortcuts.ghosts;
    ghosts->first_column = (Index)(64 * graph_column_words(graph));
    if (!graph_has_remote_rows(graph))
        return;
    ghosts->depth = (Index)ghost_depth(graph->rows.weights != NULL);
    Arcs arcs = {.build = build};
    build->ghosts_before = NEW_ARRAY(uint64_t, numbers + 1);
    parallel_for(numbers, NUMBERS_A_CHUNK, count_arcs, &arcs);
    group_max(all, arcs.first_covered, COUNT_OF(arcs.first_covered));
    ghosts->first_covered = (Index)arcs.first_covered[0];
    ghosts->first_covered_by_firsts = (Index)arcs.first_covered[1];

    size_t count = parallel_prefix_sum(build->ghosts_before, numbers + 1);
    arcs.wanted = NEW_ARRAY(HaloEntry, count);
    arcs.owners = NEW_ARRAY(uint32_t, count);
    arcs.places = NEW_ARRAY(Index, count);
    parallel_for(numbers, NUMBERS_A_CHUNK, list_arcs, &arcs);
    build->ghost_columns = NEW_ARRAY(Index, count);
    ghosts->halo = halo_create(all, arcs.wanted, count, GHOST_TIERS, build->ghost_columns);
    array_destroy(arcs.wanted);
    fetch_entries(all, graph->numbering.places, arcs.owners, arcs.places, count, arcs.places);
    ghosts->labels = NEW_ARRAY(int64_t, 64 * halo_words(ghosts->halo));
    parallel_for(numbers, NUMBERS_A_CHUNK, name_ghosts, &arcs);
    array_destroy(arcs.owners);
    array_destroy(arcs.places);
}
