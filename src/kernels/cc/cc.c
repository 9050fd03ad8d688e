// Connected components by hooking and pointer jumping (Shiloach and Vishkin, 1982), with the
// shortcut of Afforest (Sutton, Ben-Nun and Barak, IPDPS 2018).
//
// In a round, each set hooks onto the lowest set that an edge leads to. A set that is left alone
// in one round hooks in the next, so the rounds are logarithmic. Most edges lie inside one giant
// component, and an edge that leaves it is also seen from outside; so the giant is gathered
// cheaply first, and its rows are never read. A few levels of breadth-first search gather it in a
// graph of small diameter. Where they do not, two sampled neighbours of every vertex do.
#include "kernels/cc/cc.h"

#include "base/atomic.h"
#include "base/memory.h"
#include "comm/lookup.h"
#include "kernels/bfs/bfs.h"
#include "kernels/hooking/arc_scan.h"

enum { SEARCH_LEVELS = 16, SAMPLED_NEIGHBOURS = 2, LABELS_A_CHUNK = 1 << 14 };

typedef struct {
    Sets sets;
    ArcScanner *scanner;
    Courier courier;
    int64_t *drops; // by number: how far below the vertex its lowest offer lies, negated; or 0
    int64_t *components;
    int64_t giant; // the root of the set whose rows are skipped, or NO_SET
    int64_t giant_label;
    int rounds;
} Cc;

typedef struct {
    int64_t vertex, target;
} Offer;

static void receive_offers(void *context, const void *items, size_t count) {
    const Cc *cc = context;
    for (const Offer *offer = items; count > 0; count--, offer++)
        atomic_lower(&cc->drops[offer->vertex - cc->sets.own_first], offer->target - offer->vertex);
}

static int64_t take_lowest_offer(void *context, uint32_t number) {
    const Cc *cc = context;
    int64_t drop = cc->drops[number];
    if (drop == 0)
        return NO_SET;
    cc->drops[number] = 0;
    return cc->sets.own_first + number + drop;
}

// The giant reads no rows, so an edge to it comes first and may hook either end.
static bool offer_hook(const void *context, const Arcs *arcs, void *message) {
    int64_t giant = ((const Cc *)context)->giant;
    int64_t other = INT64_MAX;
    for (size_t i = 0; i < arcs->count && other != giant; i++)
        if (arcs->sets[i] == giant || (arcs->sets[i] != arcs->set && arcs->sets[i] < other))
            other = arcs->sets[i];
    *(Offer *)message = other < arcs->set ? (Offer){arcs->set, other} : (Offer){other, arcs->set};
    return other != INT64_MAX;
}

static bool hook_once(Cc *cc, ArcChoice choice, uint32_t position) {
    ArcScan scan = {choice, position, cc->giant, offer_hook, cc, &cc->courier};
    if (!scan_arcs(cc->scanner, &scan))
        return false;
    sets_hook(&cc->sets, take_lowest_offer, cc);
    cc->rounds++;
    return true;
}

// A vertex of the highest degree class.
static void choose_hub(Cc *cc) {
    const Sets *sets = &cc->sets;
    int64_t own_degree = sets->graph->numbering.count ? (int64_t)sets->graph->degrees[0] : 0;
    int64_t degree = own_degree;
    group_max(sets->group, &degree, 1);
    int64_t hub[] = {INT64_MAX, INT64_MAX}; // ids and labels ascend with their owners
    if (own_degree == degree) {
        hub[0] = sets->own_first;
        hub[1] = graph_label(sets->graph, 0);
    }
    group_min(sets->group, hub, 2);
    cc->giant = hub[0];
    cc->giant_label = hub[1];
}

static uint64_t join_reached(void *context, size_t begin, size_t end) {
    const Cc cc = *(const Cc *)context;
    const uint32_t *places = cc.sets.graph->numbering.places;
    uint64_t reached = 0;
    for (size_t number = begin; number < end; number++) {
        if (cc.components[places[number]] != -1) {
            cc.sets.own[number] = cc.giant;
            reached++;
        }
    }
    return reached;
}

// Makes one set of the vertices near a hub. Returns whether that is most of the graph.
static bool gather_by_search(Cc *cc, Simd simd) {
    const Graph *graph = cc->sets.graph;
    choose_hub(cc);
    Bfs *bfs = bfs_create(graph, simd);
    DirectionRule rule = {DIRECTION_AUTO, DEFAULT_ALPHA, DEFAULT_BETA};
    bfs_search_near(bfs, &rule, cc->giant_label, SEARCH_LEVELS, cc->components);
    bfs_destroy(bfs);
    uint64_t reached = parallel_for(graph->numbering.count, LABELS_A_CHUNK, join_reached, cc);
    vertex_table_publish(&cc->sets.table);
    return 2 * group_total(cc->sets.group, reached) > graph->connected_vertices;
}

static void gather_by_sampling(Cc *cc) {
    cc->giant = NO_SET;
    for (uint32_t position = 0; position < SAMPLED_NEIGHBOURS; position++)
        hook_once(cc, ARCS_SAMPLE, position);
    cc->giant = sets_likely_largest(&cc->sets);
}

static void run_afforest(Cc *cc, Simd simd) {
    if (!gather_by_search(cc, simd))
        gather_by_sampling(cc);
    while (hook_once(cc, ARCS_LEAVING, 0))
        cc->giant = sets_root_of(&cc->sets, cc->giant);
}

static bool offer_label(const void *context, const Arcs *arcs, void *message) {
    (void)context;
    int64_t lowest = arcs->set;
    for (size_t i = 0; i < arcs->count; i++)
        lowest = arcs->sets[i] < lowest ? arcs->sets[i] : lowest;
    *(Offer *)message = (Offer){arcs->vertex, lowest};
    return lowest < arcs->set;
}

// Every vertex takes the lowest id among its neighbours': as many rounds as the graph is wide.
static void run_label_propagation(Cc *cc) {
    ArcScan scan = {ARCS_ALL, 0, NO_SET, offer_label, NULL, &cc->courier};
    for (; scan_arcs(cc->scanner, &scan); cc->rounds++) {
        sets_point(&cc->sets, take_lowest_offer, cc);
        vertex_table_publish(&cc->sets.table);
    }
}

static uint64_t name_after_self(void *context, size_t begin, size_t end) {
    const Cc cc = *(const Cc *)context;
    int64_t first = cc.sets.graph->numbering.first_label;
    for (size_t i = begin; i < end; i++)
        cc.components[i] = first + (int64_t)i;
    return 0;
}

static int64_t label_if_root(void *context, uint32_t number) {
    const Sets *sets = context;
    bool is_root = sets->own[number] == sets->own_first + number;
    return is_root ? graph_label(sets->graph, number) - INT64_MAX : NO_SET;
}

static void name_roots(void *context, Lookups *roots) {
    const Cc cc = *(const Cc *)context;
    size_t count = 0;
    for (size_t number = roots->begin, end = roots->end; number < end; number++) {
        roots->labels[count] = cc.sets.own[number];
        roots->notes[count].index = cc.sets.graph->numbering.places[number];
        count += cc.sets.own[number] >= 0;
    }
    roots->count = count;
}

static uint64_t name_after_roots(void *context, const Lookups *roots) {
    int64_t *components = ((const Cc *)context)->components;
    const int64_t *labels = roots->values;
    for (size_t i = 0, count = roots->count; i < count; i++)
        components[roots->notes[i].index] = labels[i] + INT64_MAX;
    return 0;
}

// Roots put their labels in the table, made negative to tell them from ids.
static void write_components(Cc *cc) {
    const Graph *graph = cc->sets.graph;
    parallel_for(partition_size(&graph->partition, cc->sets.group->rank), LABELS_A_CHUNK,
                 name_after_self, cc);
    sets_point(&cc->sets, label_if_root, &cc->sets);
    vertex_table_publish(&cc->sets.table);
    lookup_for(&(LookupLoop){&cc->sets.table, name_roots, name_after_roots, cc, NULL},
               graph->numbering.count);
}

// NOLINTNEXTLINE(readability-non-const-parameter): written through the Cc
int cc_find(const Graph *graph, Simd simd, CcAlgorithm algorithm, int64_t *components) {
    Cc cc = {.sets = sets_create(graph),
             .drops = NEW_ARRAY(int64_t, graph->numbering.count),
             .components = components};
    cc.scanner = arc_scanner_create(&cc.sets);
    cc.courier =
        courier_create(cc.sets.group, &cc.sets.table.partition, sizeof(Offer), receive_offers, &cc);
    if (algorithm == CC_LABEL_PROPAGATION)
        run_label_propagation(&cc);
    else if (graph->connected_vertices > 0)
        run_afforest(&cc, simd);
    write_components(&cc);
    courier_destroy(&cc.courier);
    arc_scanner_destroy(cc.scanner);
    array_destroy(cc.drops);
    sets_destroy(&cc.sets);
    return cc.rounds;
}

Footprint cc_footprint(const JobShape *shape) {
    double drops = shape->connected_vertices / shape_ranks(shape) * sizeof(int64_t);
    return (Footprint){.passing = sets_bytes(shape) + arc_scanner_bytes(shape, sizeof(Offer)) +
                                  drops + bfs_footprint(shape).kept};
}
