// The cost model of split.h. It takes the edges to fall at random among the vertices not yet
// explored, in proportion to their degrees. It uses only + - * /, which every rank's processor
// rounds alike.
#include "kernels/bfs/split.h"

#include <math.h>

const SplitCosts usual_costs = {.swept_vertex = 1,
                                .pulled_arc = 1,
                                .pushed_arc = 5,
                                .source = 100,
                                .scanned_remote_arc = 2,
                                .cut = 200,
                                .ghost = 0.5,
                                .asker = 50,
                                .question = 20,
                                .discovery = 30,
                                .round = 30000};

// The rounds that each part of a level adds, with the reduction that follows it.
enum { ROUNDS_TO_SPLIT = 6, ROUNDS_FOR_GHOSTS = 1, ROUNDS_TO_ASK = 3, ROUNDS_TO_PUSH = 2 };

uint64_t tally_vertices(const Tally *tally) {
    uint64_t sum = 0;
    for (size_t band = 0; band < BANDS; band++)
        sum += tally->vertices[band];
    return sum;
}

Tally tally_without(Tally whole, const Tally *part) {
    uint64_t *words = (uint64_t *)&whole;
    for (size_t i = 0; i < TALLY_WORDS; i++)
        words[i] -= ((const uint64_t *)part)[i];
    return whole;
}

// Unlike fmin and fmax, these are not calls.
static double lesser(double a, double b) {
    return a < b ? a : b;
}

static double greater(double a, double b) {
    return a > b ? a : b;
}

static double ratio(double part, double whole) {
    return whole > 0 ? part / whole : 0;
}

// A tally's edges. Outside band 0 they are estimated by the band's mean degree.
typedef struct {
    double of_band[BANDS], all, replicated;
} Edges;

static Edges edges_of(const Graph *graph, const Tally *tally) {
    const double top = (double)tally->top_edges;
    Edges edges = {{top}, top, (double)tally->replicated_top_edges};
    uint64_t replicated = tally->replicated; // they are the first numbers
    for (size_t band = 1; band < BANDS; band++) {
        const BandSums *sums = &graph->bands.sums[band];
        double degree = ratio((double)sums->edges, (double)sums->vertices);
        replicated -= min_size(tally->vertices[band - 1], replicated);
        edges.of_band[band] = degree * (double)tally->vertices[band];
        edges.all += edges.of_band[band];
        edges.replicated += degree * (double)min_size(tally->vertices[band], replicated);
    }
    return edges;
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

Index split_first_refreshed(const Graph *graph, const Split *split) {
    return graph->bands.begins[first_refreshed_band(split->ghost_tiers)];
}

Index split_first_settled(const Graph *graph, const Split *split) {
    const Ghosts *ghosts = &graph->shortcuts.ghosts;
    size_t first = max_size(ghosts->first_covered, split_first_refreshed(graph, split));
    return (Index)(split->ghost_tiers > 0 ? min_size(first, ghosts->first_covered_by_firsts)
                                          : first);
}

static double cost_of_round(const Graph *graph, const SplitCosts *costs) {
    return graph->grid->all.size > 1 ? costs->round * graph->grid->all.size : 0;
}

bool split_pays(const Graph *graph, const SplitCosts *costs, uint64_t frontier_edges) {
    return (double)frontier_edges * costs->pushed_arc >
           (double)graph->connected_vertices * costs->swept_vertex +
               ROUNDS_TO_SPLIT * cost_of_round(graph, costs);
}

typedef struct {
    const Graph *graph;
    const SplitCosts *costs;
    const Survey *survey;
    double round;     // its cost
    double elsewhere; // the chance that a vertex is another rank's
    Edges unseen;
    double edges, ordinary_edges;     // of the frontier
    double sources, ordinary_sources; // likewise
    double local_hit;                 // the chance that an arc is local and meets the frontier
    double remote_hit;                // the chance that a remote arc meets the frontier
    double share_from[BANDS + 1];     // of all edges, in a band and the later ones
} Model;

static Model model_of(const Graph *graph, const SplitCosts *costs, const Survey *survey) {
    const Tally *frontier = &survey->frontier;
    const Edges edges = edges_of(graph, frontier);
    const uint64_t sources = tally_vertices(frontier);
    Model model = {graph,
                   costs,
                   survey,
                   .round = cost_of_round(graph, costs),
                   .elsewhere = 1 - 1.0 / graph->grid->all.size,
                   .unseen = edges_of(graph, &survey->unseen),
                   .edges = edges.all,
                   .ordinary_edges = edges.all - edges.replicated,
                   .sources = (double)sources,
                   .ordinary_sources = (double)(sources - frontier->replicated)};
    model.local_hit =
        ratio(model.edges - model.ordinary_edges * model.elsewhere, model.edges + model.unseen.all);
    model.remote_hit = ratio(model.ordinary_edges,
                             model.ordinary_edges + model.unseen.all - model.unseen.replicated);
    for (size_t band = BANDS; band-- > 0;)
        model.share_from[band] = model.share_from[band + 1] +
                                 ratio((double)graph->bands.sums[band].edges, (double)graph->arcs);
    return model;
}

// The share of a row that is read to push to this band and the later ones. A weighted row is not in
// order of band, and is read whole.
static double share_read(const Model *model, size_t band) {
    return model->graph->rows.weights ? 1 : model->share_from[band];
}

static double refreshed_ghosts(const Model *model, size_t band, size_t tiers) {
    const BandSums *sums = &model->graph->bands.sums[band];
    return (double)(band >= first_refreshed_band(tiers) ? sums->ghosts
                    : tiers > 0                         ? sums->first_ghosts
                                                        : 0);
}

// The share of all edges that lie at the numbers below this one.
static double share_below(const Model *model, size_t number) {
    const Index *begins = model->graph->bands.begins;
    size_t band = band_of(begins, number);
    double inside =
        ratio((double)(number - begins[band]), (double)(begins[band + 1] - begins[band]));
    return model->share_from[0] - model->share_from[band] +
           inside * (model->share_from[band] - model->share_from[band + 1]);
}

// The cost of pushing along the ordinary frontier's remote edges, to this band and the later ones,
// as far as the share `unsettled` of all edges.
static double cost_of_remote_push(const Model *model, const Split *split, size_t band,
                                  double unsettled) {
    const SplitCosts *costs = model->costs;
    const bool pushes_anyway = split->pull_end < BANDS;
    const bool sends = model->graph->bands.begins[band] < split_first_settled(model->graph, split);
    if (!pushes_anyway && !sends)
        return 0;
    double sent = sends ? unsettled - (model->share_from[0] - model->share_from[band]) : 0;
    return model->ordinary_edges * model->elsewhere *
               (sent * costs->discovery + share_read(model, band) * costs->scanned_remote_arc) +
           (pushes_anyway
                ? 0
                : model->ordinary_sources * costs->source + ROUNDS_TO_PUSH * model->round);
}

// The questions of a band's open vertices, and the cost of asking them.
typedef struct {
    double questions, cost;
} Asking;

// The open vertices are the share `open` of so many. Without ghosts, those that have no local
// neighbour are all open.
static Asking asking_of(const Model *model, size_t band, size_t tiers, double vertices,
                        double edges, double open) {
    const BandSums *sums = &model->graph->bands.sums[band];
    double untried = (double)sums->remote_edges - refreshed_ghosts(model, band, tiers);
    double stranded = tiers == 0 ? lesser((double)sums->first_ghosts, vertices) : 0;
    double questions = greater(open * edges * ratio(untried, (double)sums->edges), stranded);
    double askers = lesser(greater(open * vertices, stranded), questions);
    return (Asking){questions, questions * model->costs->question + askers * model->costs->asker};
}

// Chooses `ask_end`, from what each band would ask, and returns the cost of the ordinary
// frontier's remote edges.
static double settle_remote_edges(const Model *model, const Asking *by_band, Split *split) {
    const double unsettled = share_below(model, split_first_settled(model->graph, split));
    Asking asking = {0, 0};
    double least = 0;
    for (size_t end = 0; end <= split->pull_end; end++) {
        double cost = asking.cost + lesser(asking.questions, 1) * ROUNDS_TO_ASK * model->round +
                      cost_of_remote_push(model, split, end, unsettled);
        if (end == 0 || cost <= least) {
            least = cost;
            split->ask_end = end;
        }
        if (end < BANDS)
            asking = (Asking){asking.questions + by_band[end].questions,
                              asking.cost + by_band[end].cost};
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
    double sent = (model->edges - model->ordinary_edges - (double)frontier->hub_edges) *
                  model->elsewhere * model->share_from[pull_end];
    return ROUNDS_TO_PUSH * model->round + rows * costs->source +
           (pull_end > 0 ? model->sources * costs->cut : 0) + sent * costs->discovery +
           (model->edges - remote) * share_read(model, pull_end) * costs->pushed_arc;
}

// What a band's pull along its local edges costs, and how often a vertex meets the frontier.
typedef struct {
    double cost, hits;
} LocalPull;

static LocalPull local_pull(const Model *model, size_t band) {
    const Tally *unseen = &model->survey->unseen;
    const BandSums *sums = &model->graph->bands.sums[band];
    double edges = model->unseen.of_band[band];
    double hits = ratio(edges, (double)unseen->vertices[band]) * model->local_hit;
    double local = edges * (1 - ratio((double)sums->remote_edges, (double)sums->edges));
    double share_tried = hits > 0 ? (1 - chance_of_none(hits)) / hits : 1;
    return (LocalPull){local * share_tried * model->costs->pulled_arc, hits};
}

static double cost_of_split(const Model *model, const LocalPull *pulls, Split *split) {
    double cost = split->pull_end < BANDS ? cost_of_pushing(model, split->pull_end) : 0;
    cost += split->ghost_tiers > 0 ? ROUNDS_FOR_GHOSTS * model->round : 0;
    const double hops = model->graph->grid->all.lines ? 2 : 1;
    Asking asking[BANDS] = {0};
    for (size_t band = 0; band < split->pull_end; band++) {
        double ghosts = refreshed_ghosts(model, band, split->ghost_tiers);
        cost += pulls[band].cost + ghosts * hops * model->costs->ghost;
        if (model->unseen.of_band[band] == 0 || model->ordinary_sources == 0)
            continue;
        double vertices = (double)model->graph->bands.sums[band].vertices;
        double open = chance_of_none(pulls[band].hits + ghosts / vertices * model->remote_hit);
        // With any ghosts every vertex has a try, which counts where nearly all tries succeed.
        if (split->ghost_tiers > 0)
            open = lesser(open, 1 - model->remote_hit);
        asking[band] =
            asking_of(model, band, split->ghost_tiers, (double)model->survey->unseen.vertices[band],
                      model->unseen.of_band[band], open);
    }
    return model->ordinary_sources > 0 ? cost + settle_remote_edges(model, asking, split) : cost;
}

Split split_before_pull(const Graph *graph, const SplitCosts *costs, const Survey *survey,
                        size_t least_pull_end, size_t most_pull_end) {
    const Model model = model_of(graph, costs, survey);
    LocalPull pulls[BANDS];
    for (size_t band = 0; band < most_pull_end; band++)
        pulls[band] = local_pull(&model, band);
    Split best = {0};
    double least = INFINITY;
    for (size_t end = most_pull_end + 1; end-- > least_pull_end;) {
        size_t most_tiers = end == BANDS && model.ordinary_sources > 0 ? GHOST_TIERS : 0;
        for (size_t tiers = 0; tiers <= most_tiers; tiers++) {
            Split split = {end, end, tiers};
            double cost = cost_of_split(&model, pulls, &split);
            best = cost < least ? split : best;
            least = cost < least ? cost : least;
        }
    }
    return best;
}

Split split_after_pull(const Graph *graph, const SplitCosts *costs, const Survey *survey,
                       const Tally *open, Split split) {
    const Model model = model_of(graph, costs, survey);
    if (model.ordinary_sources == 0)
        return split;
    Edges edges = edges_of(graph, open);
    edges.of_band[0] -= (double)open->hub_edges;
    Asking asking[BANDS];
    for (size_t band = 0; band < BANDS; band++)
        asking[band] = asking_of(&model, band, split.ghost_tiers, (double)open->vertices[band],
                                 edges.of_band[band], 1);
    settle_remote_edges(&model, asking, &split);
    return split;
}
