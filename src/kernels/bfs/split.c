// The cost model of split.h. It takes the edges to fall at random among the vertices not yet
// explored, in proportion to their degrees. It uses only + - * /, which every rank's processor
// rounds alike.
#include "kernels/bfs/split.h"

const SplitCosts usual_costs = {.swept_vertex = 1,
                                .pulled_arc = 1,
                                .pushed_arc = 4,
                                .source = 100,
                                .scanned_remote_arc = 2,
                                .ghost = 1,
                                .question = 20,
                                .discovery = 40};

static double sum_of_bands(const uint64_t *values) {
    double sum = 0;
    for (size_t band = 0; band < BANDS; band++)
        sum += (double)values[band];
    return sum;
}

uint64_t tally_vertices(const Tally *tally) {
    uint64_t sum = 0;
    for (size_t band = 0; band < BANDS; band++)
        sum += tally->vertices[band];
    return sum;
}

// Estimates of edges are rounded, so a part's may exceed the whole's.
Tally tally_without(Tally whole, const Tally *part) {
    uint64_t *words = (uint64_t *)&whole;
    for (size_t i = 0; i < TALLY_WORDS; i++)
        words[i] -= min_size(((const uint64_t *)part)[i], words[i]);
    return whole;
}

static double ratio(double part, double whole) {
    return whole > 0 ? part / whole : 0;
}

// The chance that none of many tries succeeds, if so many are expected to: about exp(-expected).
static double chance_of_none(double expected) {
    double chance = 1 / (1 + expected / 8);
    for (int squarings = 0; squarings < 3; squarings++)
        chance *= chance;
    return chance;
}

// The first band whose ghosts are all among so many tiers.
static size_t first_refreshed_band(size_t tiers) {
    return min_size(GHOST_TIERS - tiers, BANDS);
}

Index split_first_settled(const Graph *graph, const Split *split) {
    return (Index)max_size(graph->shortcuts.ghosts.first_covered,
                           graph->bands.begins[first_refreshed_band(split->ghost_tiers)]);
}

Index split_ghosts_tried(const Graph *graph, const Split *split, Index number) {
    Index ghosts = ghost_count(graph, number);
    if (number >= graph->bands.begins[first_refreshed_band(split->ghost_tiers)])
        return ghosts;
    return split->ghost_tiers > 0 && ghosts > 0 && graph->rows.lengths[number] == 0;
}

typedef struct {
    const Graph *graph;
    const SplitCosts *costs;
    const Survey *survey;
    double elsewhere;                 // the chance that a vertex is another rank's
    double edges, ordinary_edges;     // of the frontier
    double sources, ordinary_sources; // likewise
    double local_hit;                 // the chance that an arc is local and meets the frontier
    double remote_hit;                // the chance that a remote arc meets the frontier
} Model;

static Model model_of(const Graph *graph, const SplitCosts *costs, const Survey *survey) {
    const Tally *frontier = &survey->frontier;
    Model model = {graph,
                   costs,
                   survey,
                   .elsewhere = 1 - 1.0 / graph->grid->all.size,
                   .edges = sum_of_bands(frontier->edges),
                   .sources = sum_of_bands(frontier->vertices)};
    model.ordinary_edges = model.edges - (double)frontier->replicated_edges;
    model.ordinary_sources = model.sources - (double)frontier->replicated;
    double unseen = sum_of_bands(survey->unseen.edges);
    model.local_hit =
        ratio(model.edges - model.ordinary_edges * model.elsewhere, model.edges + unseen);
    model.remote_hit = ratio(model.ordinary_edges, model.ordinary_edges + unseen -
                                                       (double)survey->unseen.replicated_edges);
    return model;
}

static double share_of_edges(const Model *model, size_t first_band, size_t end_band) {
    uint64_t edges = 0;
    for (size_t band = first_band; band < end_band; band++)
        edges += model->graph->bands.sums[band].edges;
    return ratio((double)edges, (double)model->graph->arcs);
}

// The share of a row that is read to push to this band and the later ones. A weighted row is not in
// order of band, and is read whole.
static double share_read(const Model *model, size_t band) {
    return model->graph->rows.weights ? 1 : share_of_edges(model, band, BANDS);
}

static double refreshed_ghosts(const Model *model, size_t band, size_t tiers) {
    const BandSums *sums = &model->graph->bands.sums[band];
    return (double)(band >= first_refreshed_band(tiers) ? sums->ghosts
                    : tiers > 0                         ? sums->first_ghosts
                                                        : 0);
}

// Chooses `ask_end`, if the vertices left open have so many edges, and returns the cost of the
// ordinary frontier's remote edges.
static double settle_remote_edges(const Model *model, const double *open_edges, Split *split) {
    const Bands *bands = &model->graph->bands;
    const SplitCosts *costs = model->costs;
    const size_t settled = split_first_settled(model->graph, split);
    // Sources that push anyway have their rows found already.
    const bool found = split->pull_end < BANDS;
    double pushes[BANDS + 1] = {0}; // the share of arcs sent to the band and all after it
    for (size_t band = BANDS; band-- > 0;) {
        size_t begin = bands->begins[band];
        size_t end = bands->begins[band + 1];
        double unsettled = (double)(min_size(max_size(settled, begin), end) - begin);
        pushes[band] = pushes[band + 1] + ratio(unsettled, (double)(end - begin)) *
                                              share_of_edges(model, band, band + 1);
    }
    double asks = 0;
    double least = 0;
    for (size_t end = 0; end <= split->pull_end; end++) {
        double cost =
            asks + model->ordinary_edges * model->elsewhere * pushes[end] * costs->discovery;
        if (found || pushes[end] > 0)
            cost += model->ordinary_edges * model->elsewhere * share_read(model, end) *
                        costs->scanned_remote_arc +
                    (found ? 0 : model->ordinary_sources * costs->source);
        if (end == 0 || cost <= least) {
            least = cost;
            split->ask_end = end;
        }
        if (end < BANDS)
            asks += costs->question * open_edges[end] *
                    ratio((double)bands->sums[end].remote_edges -
                              refreshed_ghosts(model, end, split->ghost_tiers),
                          (double)bands->sums[end].edges);
    }
    return least;
}

// The cost of reading the frontier's rows, and of pushing by local arcs or from replicated
// vertices.
static double cost_of_pushing(const Model *model, size_t pull_end) {
    const SplitCosts *costs = model->costs;
    const Tally *frontier = &model->survey->frontier;
    double rows = model->sources + (double)frontier->hubs * model->graph->grid->all.size;
    double remote = graph_has_remote_rows(model->graph)
                        ? (model->edges - (double)frontier->hub_edges) * model->elsewhere
                        : 0;
    double sent = (double)(frontier->replicated_edges - frontier->hub_edges) * model->elsewhere *
                  share_of_edges(model, pull_end, BANDS);
    return rows * costs->source + sent * costs->discovery +
           (model->edges - remote) * share_read(model, pull_end) * costs->pushed_arc;
}

static double cost_of_split(const Model *model, Split *split) {
    const Tally *unseen = &model->survey->unseen;
    double cost = split->pull_end < BANDS ? cost_of_pushing(model, split->pull_end) : 0;
    double open_edges[BANDS] = {0};
    for (size_t band = 0; band < split->pull_end; band++) {
        const BandSums *sums = &model->graph->bands.sums[band];
        double edges = (double)unseen->edges[band];
        double hits = ratio(edges, (double)unseen->vertices[band]) * model->local_hit;
        double local = edges * (1 - ratio((double)sums->remote_edges, (double)sums->edges));
        double ghosts = refreshed_ghosts(model, band, split->ghost_tiers);
        double share_tried = hits > 0 ? (1 - chance_of_none(hits)) / hits : 1;
        cost += local * share_tried * model->costs->pulled_arc + ghosts * model->costs->ghost;
        open_edges[band] = edges * chance_of_none(hits + ratio(ghosts, (double)sums->vertices) *
                                                             model->remote_hit);
    }
    return cost + settle_remote_edges(model, open_edges, split);
}

Split split_before_pull(const Graph *graph, const SplitCosts *costs, const Survey *survey,
                        size_t least_pull_end, size_t most_pull_end) {
    const Model model = model_of(graph, costs, survey);
    Split best = {.pull_end = most_pull_end};
    double least = cost_of_split(&model, &best);
    for (size_t end = least_pull_end; end <= most_pull_end; end++) {
        size_t most_tiers = end == BANDS && model.ordinary_sources > 0 ? GHOST_TIERS : 0;
        for (size_t tiers = 0; tiers <= most_tiers; tiers++) {
            Split split = {.pull_end = end, .ghost_tiers = tiers};
            double cost = cost_of_split(&model, &split);
            best = cost < least ? split : best;
            least = cost < least ? cost : least;
        }
    }
    return best;
}

Split split_after_pull(const Graph *graph, const SplitCosts *costs, const Survey *survey,
                       const Tally *open, Split split) {
    const Model model = model_of(graph, costs, survey);
    double open_edges[BANDS];
    for (size_t band = 0; band < BANDS; band++)
        open_edges[band] = (double)(open->edges[band] - (band == 0 ? open->hub_edges : 0));
    settle_remote_edges(&model, open_edges, &split);
    return split;
}
