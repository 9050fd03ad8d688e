// Guesses how long each row will be. A vertex's degree is known, but not how its arcs divide
// between its local and remote rows, or a hub's among the ranks. They are taken to divide as all
// arcs do: the share of remote arcs comes from a sample of the tuples, and the other shares from
// the degrees.
#include "base/atomic.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "base/scratch.h"
#include "graph/entries.h"

#include <math.h>

enum { ROWS_A_CHUNK = 1 << 13, TUPLES_A_SAMPLE = 64 * TUPLES_A_CHUNK };

// Sums of degrees, and of the sample.
enum { ALL_ENDS, HUBS_ENDS, FRONT_ENDS, SAMPLED_TUPLES, SAMPLED_REMOTE_ARCS, SUMS };

typedef struct {
    const Build *build;
    const Directory *directory;
    uint64_t sums[SUMS];
    double remote_share; // of the arcs that are not a hub's
    double front_share;  // of all ends
    double own_share;    // likewise
    Index *hub_degrees;  // by column
} Guess;

static uint64_t sum_ends(void *context, size_t begin, size_t end) {
    Guess *guess = context;
    const Build *build = guess->build;
    const Columns *columns = &build->graph->columns;
    uint64_t ends[SUMS] = {0};
    for (size_t number = begin; number < end; number++)
        ends[ALL_ENDS] += build->raw_degrees[number];
    for (Index number = (Index)begin; number < min_size(end, columns->hub_numbers); number++) {
        Index column = own_column(columns, number);
        ends[HUBS_ENDS] += guess->hub_degrees[column] = build->raw_degrees[number];
        ends[FRONT_ENDS] += in_front(build->front, column) ? build->raw_degrees[number] : 0;
    }
    for (size_t i = 0; i < SAMPLED_TUPLES; i++)
        ADD_SHARED(&guess->sums[i], ends[i]);
    return 0;
}

static uint64_t sample_remote_arcs(void *context, size_t begin, size_t end) {
    Guess *guess = context;
    SCRATCH(Entries, local, 1);
    SCRATCH(Entries, remote, 1);
    end = min_size(end, begin + TUPLES_A_CHUNK);
    make_entries(guess->build, guess->directory, begin, end, local, remote);
    ADD_SHARED(&guess->sums[SAMPLED_TUPLES], end - begin);
    return remote->count;
}

static Index part_of(Index degree, double share) {
    return share < 1 ? (Index)((uint64_t)(2 * share * (double)degree + 1) / 2) : degree; // rounded
}

// Hubs' local rows are short and come first. Without remote rows, the other local rows' lengths are
// exact, so spare capacity here saves moving all of those.
static Index capacity_of_front(Index degree, double share) {
    const double spare = 0.25;
    const double deviations = 4;
    double mean = share * (double)degree;
    return part_of(degree, share * (1 + spare + deviations / sqrt(fmax(mean, 1))));
}

static uint64_t guess_vertices(void *context, size_t begin, size_t end) {
    const Guess *guess = context;
    const Graph *graph = guess->build->graph;
    const Rows *rows = &graph->rows;
    for (size_t number = begin; number < end; number++) {
        Index degree = guess->build->raw_degrees[number];
        if (number < graph->columns.hub_numbers)
            rows->lengths[number] = (graph_has_remote_rows(graph) ? part_of : capacity_of_front)(
                degree, guess->front_share);
        else if (graph_has_remote_rows(graph)) {
            rows->lengths[rows->first_remote + number] = part_of(degree, guess->remote_share);
            rows->lengths[number] = degree - rows->lengths[rows->first_remote + number];
        } else
            rows->lengths[number] = degree;
    }
    return 0;
}

static uint64_t guess_pieces(void *context, size_t begin, size_t end) {
    const Guess *guess = context;
    const Rows *rows = &guess->build->graph->rows;
    for (size_t hub = begin; hub < end; hub++)
        rows->lengths[rows->first_hub + hub] = part_of(guess->hub_degrees[hub], guess->own_share);
    return 0;
}

void guess_lengths(const Build *build, const Directory *directory) {
    const Graph *graph = build->graph;
    const Group *all = &graph->grid->all;
    Guess guess = {build, directory, .hub_degrees = NEW_ARRAY(Index, graph->columns.hubs)};
    uint64_t *sums = guess.sums;
    parallel_for(graph->numbering.count, ROWS_A_CHUNK, sum_ends, &guess);
    if (graph_has_remote_rows(graph))
        sums[SAMPLED_REMOTE_ARCS] =
            parallel_for(build->tuples->count, TUPLES_A_SAMPLE, sample_remote_arcs, &guess);
    double own_ends = (double)sums[ALL_ENDS];
    group_sum(all, sums, SUMS);
    // Each entry is one rank's, and zero on the others: so the halves of a wide one add up too.
    group_sum_narrow(all, (uint32_t *)guess.hub_degrees,
                     graph->columns.hubs * sizeof(Index) / sizeof(uint32_t));

    double remote_arcs = (double)sums[SAMPLED_REMOTE_ARCS] * (double)build->tuples->total /
                         fmax((double)sums[SAMPLED_TUPLES], 1);
    guess.remote_share = remote_arcs / fmax((double)(sums[ALL_ENDS] - sums[HUBS_ENDS]), 1);
    guess.front_share = (double)sums[FRONT_ENDS] / fmax((double)sums[ALL_ENDS], 1);
    guess.own_share = own_ends / fmax((double)sums[ALL_ENDS], 1);
    parallel_for(graph->numbering.count, ROWS_A_CHUNK, guess_vertices, &guess);
    parallel_for(graph->columns.hubs, ROWS_A_CHUNK, guess_pieces, &guess);
    array_destroy(guess.hub_degrees);
}
