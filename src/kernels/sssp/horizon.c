// A push stops reading a row where its offers would pass the horizon, a distance; the row is then
// cut. This file decides what becomes of the cut rows when the search reaches the horizon. While
// they are few they are pushed whole. Once they hold a good part of all edges, the other vertices
// pull. In between the horizon recedes, by steps that double.
#include "base/atomic.h"
#include "kernels/sssp/distance.h"
#include "kernels/sssp/state.h"

// Each turn takes a pass over a bitmap. A graph that needs more is deep, and will not pull.
enum { MOST_TURNS = 256 };

// Cut rows with under 1/FEW_ARCS of all arcs are pushed whole; over 1/ENOUGH_ARCS starts the pull.
enum { FEW_ARCS = 4096, ENOUGH_ARCS = 3 };

typedef struct {
    const Sssp *sssp;
    size_t listed;
} Listing;

// Returns their edges.
static uint64_t list_cut_rows(void *context, size_t begin, size_t end) {
    Listing *listing = context;
    const Sssp *sssp = listing->sssp;
    Index numbers[QUEUE_BATCH];
    size_t count = 0;
    uint64_t edges = 0;
    for (size_t word = begin; word < end; word++)
        for (uint64_t bits = sssp->cut[word]; bits;)
            numbers[count++] = (Index)(64 * word + take_lowest_bit(&bits));
    for (size_t i = 0; i < count; i++)
        edges += sssp->graph->degrees[numbers[i]];
    if (count > 0)
        memcpy(sssp->list + ADD_SHARED(&listing->listed, count), numbers, count * sizeof *numbers);
    return edges;
}

static void push_whole_rows(Sssp *sssp, size_t listed, uint64_t listed_on_all_ranks) {
    sssp->horizon = sssp->least_cut = INFINITY;
    parallel_fill(sssp->cut, 0, sssp->graph->numbering.stride / 8);
    push_again(sssp, listed, listed_on_all_ranks);
}

bool horizon_reached(Sssp *sssp, Horizon *horizon) {
    enum { VERTICES, EDGES };
    const Graph *graph = sssp->graph;
    const float reached = sssp->horizon;
    Listing listing = {sssp, 0};
    uint64_t edges =
        parallel_for(graph->numbering.stride / 64, QUEUE_BATCH / 64, list_cut_rows, &listing);
    uint64_t sums[] = {listing.listed, edges};
    group_sum(&graph->grid->all, sums, COUNT_OF(sums));
    if (sums[EDGES] > graph->arcs / ENOUGH_ARCS)
        return true;
    if (++horizon->turns == MOST_TURNS || horizon->step > graph->rows.mean_weight) {
        push_whole_rows(sssp, listing.listed, sums[VERTICES]);
    } else if (sums[EDGES] < graph->arcs / FEW_ARCS) {
        push_whole_rows(sssp, listing.listed, sums[VERTICES]);
        sssp->horizon = reached;
    } else {
        sssp->horizon = beyond(reached, horizon->step);
        horizon->step *= 2;
        push_again(sssp, listing.listed, sums[VERTICES]);
    }
    return false;
}
