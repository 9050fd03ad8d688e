#include "graph/estimate.h"

#include "base/thresholds.h"
#include "graph/bins.h"
#include "graph/entries.h"

#include <math.h>

// The best-connected vertices, up to a count or down to a degree, and their share of all ends.
typedef struct {
    double vertices, share;
} Top;

static Top top_vertices(const JobShape *shape, double most_vertices, double least_degree) {
    Top top = {0, 0};
    for (int i = 0; i < shape->degrees.count && shape->degrees.mean[i] > least_degree; i++) {
        double vertices = fmin(shape->degrees.vertices[i], most_vertices - top.vertices);
        top.vertices += vertices;
        top.share += vertices * shape->degrees.mean[i] / (2 * shape->tuples);
    }
    top.share = fmin(top.share, 1);
    return top;
}

// How many of a rank's vertices have this degree. A degree is Poisson about its class's mean.
static double with_degree(const JobShape *shape, size_t degree) {
    double vertices = 0;
    for (int i = 0; i < shape->degrees.count; i++) {
        double mean = shape->degrees.mean[i];
        if (mean > 0)
            vertices += shape->degrees.vertices[i] *
                        exp((double)degree * log(mean) - mean - lgamma((double)degree + 1));
    }
    return vertices / shape->ranks;
}

// The ghosts of one rank, if each neighbour is remote with the same chance.
static double expected_ghosts(const JobShape *shape, double numbers, double share_remote) {
    const size_t depth = ghost_depth(shape->weighted);
    const size_t highest = shape->weighted ? depth : 16 * depth; // higher degrees count as this
    double ghosts = 0;
    for (size_t degree = 1; degree <= highest; degree++) {
        double vertices = with_degree(shape, degree);
        numbers -= vertices;
        if (degree == highest && !shape->weighted)
            vertices += fmax(numbers, 0);
        size_t filled = min_size(degree, depth);
        double chance = pow(share_remote, (double)degree); // of just so many local neighbours
        for (size_t local = 0; local < filled && share_remote > 0; local++) {
            ghosts += vertices * chance * (double)(filled - local);
            chance *=
                (double)(degree - local) / (double)(local + 1) * (1 - share_remote) / share_remote;
        }
    }
    return ghosts;
}

GraphSizes graph_sizes(const JobShape *shape) {
    double ranks = shape->ranks;
    double numbers = shape->connected_vertices / ranks;
    double replicated_each = replicated_numbers(numbers, shape->ranks);
    bool remote_rows = replicated_each < numbers - 64;
    uint64_t longest = longest_plain_row(2 * shape->tuples, shape->ranks);
    Top hubs = top_vertices(shape, replicated_each * ranks, (double)longest);
    double replicated_share =
        remote_rows ? top_vertices(shape, replicated_each * ranks, 0).share : 1;
    double share_remote = (1 - replicated_share) * (1 - 1 / ranks);
    double arcs = 2 * shape->tuples / ranks;
    GraphSizes sizes = {
        .numbers = numbers,
        .replicated = remote_rows ? replicated_each * ranks : shape->connected_vertices,
        .hubs = hubs.vertices > 0 ? 64 * ranks * ceil(hubs.vertices / ranks / 64) : 0,
        .arcs = arcs * (1 + hubs.share * fmin(share_in_fronts(longest), hubs.share)),
        .remote_arcs = arcs * (1 - hubs.share) * share_remote};
    sizes.columns = sizes.replicated + (remote_rows ? numbers - replicated_each : 0);
    sizes.ghosts = remote_rows ? expected_ghosts(shape, numbers, share_remote) : 0;
    bool few = !remote_rows || remote_arcs_are_few(sizes.remote_arcs, arcs);
    sizes.lightest = shape->weighted && !few ? numbers : 0;
    sizes.rows = numbers * (remote_rows ? 2 : 1) + sizes.hubs;
    return sizes;
}

bool graph_fits(const JobShape *shape) {
    const double imbalance = 1.01; // between the fullest rank and the mean, at such sizes
    return indices_needed(ceil(shape->vertices / shape->ranks),
                          imbalance * shape->connected_vertices / shape->ranks,
                          shape->ranks) <= (double)NO_VERTEX + 1;
}

// What a Kronecker graph keeps of its arcs once repeats are dropped: 96% at SCALE 22, 98% at 26.
static double share_distinct(const JobShape *shape) {
    const double repeats_at_22 = 0.044;
    const double exponent = -0.27;    // of a power law through those two
    const double most_repeats = 0.22; // where the law fails, on tiny graphs
    return 1 - fmin(repeats_at_22 * pow(shape->vertices / (1 << 22), exponent), most_repeats);
}

// A leg of a halo adds half a word of padding for each partner and tier.
static double padded(double entries, size_t tiers, int partners) {
    return entries > 0 ? entries + 64.0 / 2 * (double)tiers * partners : 0;
}

// A halo's list of wanted entries for each leg of a refresh, and so many bytes for each entry that
// it writes.
static double halo_bytes(const JobShape *shape, double entries, size_t tiers, size_t entry_bytes) {
    bool relayed = grid_relays(shape->ranks, shape->grid_columns);
    double last_leg = padded(entries, tiers, relayed ? shape->grid_columns : shape->ranks);
    double first_leg = relayed ? padded(last_leg, tiers, shape_grid_rows(shape)) : 0;
    return (first_leg + last_leg) * sizeof(Index) + last_leg * (double)entry_bytes;
}

static double halos_bytes(const JobShape *shape, const GraphSizes *sizes) {
    return halo_bytes(shape, sizes->ghosts, GHOST_TIERS, sizeof(int64_t)) +
           halo_bytes(shape, sizes->lightest, SLICES + 1, 0) +
           sizes->lightest * (sizeof(LightestArc) + sizeof(int64_t));
}

static double shortcuts_bytes(const JobShape *shape, const GraphSizes *sizes) {
    const double share_of_runs = shape->ranks > 2 ? 0.6 : 0.2; // measured on Kronecker graphs
    double entries = sizes->numbers * share_of_runs;
    double longer = sizes->numbers;
    for (size_t i = 1; i < leading_count(shape->weighted); i++) {
        longer -= with_degree(shape, i);
        entries += fmax(longer, 0);
    }
    double label_size = shape->vertices - 1 <= (double)threshold(HIGHEST_NARROW_LABEL)
                            ? sizeof(int32_t)
                            : sizeof(int64_t);
    const double a_word = 2 * sizeof(uint64_t);                // `starts` and `before` of Runs
    double lengths = sizes->remote_arcs > 0 ? entries / 8 : 0; // `more_local_than`
    return entries * sizeof(Index) + lengths + shape->vertices / shape->ranks * label_size +
           sizes->numbers / 64 * a_word + halos_bytes(shape, sizes);
}

Footprint graph_footprint(const JobShape *shape) {
    GraphSizes sizes = graph_sizes(shape);
    size_t entry_size = entry_words(shape->weighted, false) * sizeof(Index);
    double arc_bytes = sizes.arcs * (double)(sizeof(Index) + shape->weighted * sizeof(float)) +
                       sizes.remote_arcs * sizeof(uint32_t);
    double names = (sizes.numbers + shape->vertices / shape->ranks) * sizeof(Index) +
                   sizes.rows * (sizeof(uint64_t) + sizeof(Index));
    double shared = shape->ranks > 1 ? (sizes.columns + sizes.numbers) * sizeof(Index) : 0;
    double finished =
        names + shared + arc_bytes * share_distinct(shape) + shortcuts_bytes(shape, &sizes);
    double while_filling = names + arc_bytes + directory_bytes(shape, sizes.replicated) +
                           bins_bytes(sizes.arcs - sizes.remote_arcs, shape->threads, entry_size) +
                           exchange_bytes(shape, entry_size, 0);
    // The entries that may be set aside, and the rows' spare capacity to take them in.
    double spill = shape->ranks > 1 ? (double)most_spilled((size_t)sizes.arcs) : 0;
    while_filling += spill * (double)(2 * entry_size - sizeof(Index));
    if (sizes.remote_arcs > 0)
        while_filling += bins_bytes(sizes.remote_arcs, shape->threads, entry_size + sizeof(Index)) +
                         exchange_bytes(shape, entry_size + sizeof(Index), 0) +
                         spill * (double)(2 * entry_size + sizeof(uint32_t));
    double firsts = sizes.numbers * sizeof(Index);
    double moved = shape->weighted * (sizes.arcs / PARTS_OF_THE_ARCS * sizeof(Index) +
                                      sizes.numbers * (sizeof(uint64_t) + sizeof(Index)) -
                                      shortcuts_bytes(shape, &sizes));
    return (Footprint){finished, fmax(while_filling - finished, firsts + fmax(moved, 0))};
}
