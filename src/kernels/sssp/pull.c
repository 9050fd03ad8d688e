// Pull: every unsettled vertex takes the best that its neighbours offer. A sweep goes from the
// best-connected vertices down, the way that most shortest paths run, and so gets most distances
// right at once. A second visits only the vertices that read a neighbour too early. Then only the
// edges of the few that changed in that one can still shorten a path, and those push.
#include "kernels/sssp/distance.h"
#include "kernels/sssp/sweep.h"

#include <math.h>

enum { WORDS_A_CHUNK = QUEUE_BATCH / 64, MOST_PAIRS = 8 };

// A trial sweep covers one in so many of the numbers.
enum { TRIAL = 8 };

// How many of the graph's slices a sweep takes at a time.
static const size_t slices_a_step[] = {[FIRST_SWEEP] = 1, [LAST_SWEEP] = 3};

static uint64_t mark_reached(void *context, size_t begin, size_t end) {
    const Sssp *sssp = context;
    for (size_t word = begin; word < end; word++) {
        const float *distances = own_distance(sssp, (Index)(64 * word));
        uint64_t reached = 0;
        for (size_t i = 0; i < 64; i++)
            reached |= (uint64_t)(distances[i] < INFINITY) << i;
        sssp->pull.changed[word] = reached;
    }
    return 0;
}

// Gives every rank the distances that the pushes have found for the replicated vertices.
static void share_reached(Sssp *sssp) {
    const size_t words = sssp->graph->columns.replicated_numbers / 64;
    if (sssp->graph->grid->all.size == 1)
        return;
    parallel_for(words, 8 * (size_t)WORDS_A_CHUNK, mark_reached, sssp);
    share_changes(sssp, 0, words);
}

static uint64_t open_unsettled(void *context, size_t begin, size_t end) {
    const Sssp *sssp = context;
    const Graph *graph = sssp->graph;
    const float settled = sssp->pull.settled;
    for (size_t word = begin; word < end; word++) {
        const float *distances = own_distance(sssp, (Index)(64 * word));
        uint64_t open = 0;
        for (size_t i = 0; i < 64; i++)
            open |= (uint64_t)(distances[i] > settled) << i;
        sssp->pull.open[word] = open & bits_below(graph->numbering.count, word) &
                                ~bits_below(graph->columns.hub_numbers, word);
    }
    return 0;
}

// The words from here on hold only leaves, which pass nothing on and are swept once, last.
static size_t first_leaf_word(const Graph *graph) {
    return bitmap_words(graph->shortcuts.first_leaf);
}

// Returns whether the graph has a halo for this.
static bool refresh_lightest(const Sssp *sssp, size_t tier) {
    const Halo *halo = sssp->graph->shortcuts.lightest.halo;
    if (halo)
        halo_refresh_floats(halo, tier, ordinary_distances(sssp), sssp->pull.halo_scratch,
                            sssp->pull.beyond_lightest);
    return halo != NULL;
}

// Ranks share the replicated vertices' new distances after each slice.
static void sweep(Sssp *sssp, size_t end_word, SweepKind kind, Tracer *tracer) {
    const Graph *graph = sssp->graph;
    const size_t words = graph->numbering.stride / 64;
    const size_t leaves = first_leaf_word(graph);
    parallel_fill(sssp->pull.changed, 0, words * sizeof(uint64_t));
    sweep_hubs(sssp);
    size_t first = graph->columns.hub_numbers / 64;
    share_changes(sssp, 0, first);
    for (size_t slice = 0; first < end_word; slice += slices_a_step[kind]) {
        size_t end = min_size(slice_end(graph, slice), end_word);
        bool lightest_known = kind == FIRST_SWEEP && refresh_lightest(sssp, slice);
        sweep_local_rows(sssp, min_size(first, leaves), min_size(end, leaves), lightest_known);
        sweep_remote_rows(sssp, kind, lightest_known);
        share_changes(sssp, first, end);
        first = end;
    }
    work_end_step(&sssp->work, tracer, DIRECTION_BOTTOM_UP, sssp->pull.settled);
}

// An estimate: neighbouring numbers have about the same degree.
static uint64_t edges_of_changed(void *context, size_t begin, size_t end) {
    const Sssp *sssp = context;
    uint64_t edges = 0;
    for (size_t word = begin; word < end; word++)
        if (sssp->pull.changed[word])
            edges +=
                (uint64_t)count_bits(sssp->pull.changed[word]) * sssp->graph->degrees[64 * word];
    return edges;
}

static bool pushing_costs_more(Sssp *sssp) {
    const uint64_t edges_for_a_vertex = 4; // what a pair of sweeps costs
    const Graph *graph = sssp->graph;
    uint64_t edges =
        parallel_for(first_leaf_word(graph), 64 * (size_t)WORDS_A_CHUNK, edges_of_changed, sssp);
    return group_total(&graph->grid->all, edges) > edges_for_a_vertex * graph->connected_vertices;
}

static void open_words(Sssp *sssp, size_t words) {
    parallel_for(words, 8 * (size_t)WORDS_A_CHUNK, open_unsettled, sssp);
}

static uint64_t queue_changed(void *context, size_t begin, size_t end) {
    Sssp *sssp = context;
    Index numbers[QUEUE_BATCH];
    size_t count = 0;
    for (size_t word = begin; word < end; word++)
        for (uint64_t bits = sssp->pull.changed[word]; bits;)
            numbers[count++] = (Index)(64 * word + take_lowest_bit(&bits));
    queue_add(&sssp->far, numbers, count, sssp->pull.settled);
    return 0;
}

void pull_edges(Sssp *sssp, float least_cut, Tracer *tracer) {
    const Graph *graph = sssp->graph;
    const size_t words = graph->numbering.stride / 64;
    Pull *pull = &sssp->pull;
    pull->lowest = least_cut;
    pull->settled = sssp->horizon;
    sssp->horizon = sssp->least_cut = INFINITY;
    sssp->bucket_end = 0;
    queue_clear(&sssp->near);
    queue_clear(&sssp->far);
    queue_clear(&sssp->hubs);
    share_reached(sssp);
    // A trial sweep of the best-connected comes first: paths among them run every way, and most
    // other paths depend on them.
    open_words(sssp, words / TRIAL);
    sweep(sssp, words / TRIAL, FIRST_SWEEP, tracer);
    int pairs = 0;
    do {
        open_words(sssp, words);
        sweep(sssp, words, FIRST_SWEEP, tracer);
        sweep(sssp, words, LAST_SWEEP, tracer);
    } while (++pairs < MOST_PAIRS && pushing_costs_more(sssp));
    parallel_for(first_leaf_word(graph), WORDS_A_CHUNK, queue_changed, sssp);
    bool lightest_known = refresh_lightest(sssp, SLICES);
    sweep_local_rows(sssp, first_leaf_word(graph), words, lightest_known);
    if (!lightest_known)
        sweep_remote_rows(sssp, LAST_SWEEP, false);
    lower_ceilings(sssp);
    work_end_step(&sssp->work, tracer, DIRECTION_BOTTOM_UP, pull->settled);
}
