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
#include "kernels/bfs/bfs.h"
#include "kernels/cc/hub_search.h"
#include "kernels/hooking/arc_scan.h"

enum { SAMPLED_NEIGHBOURS = 2 };

typedef struct {
    Sets sets;
    ArcScanner *scanner;
    Courier courier;
    int64_t *drops; // by number: the vertex's lowest offer less its own id; 0 without one
    int64_t giant;  // the root of the set whose rows are skipped, or NO_SET
    Reached reached;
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

static int64_t take_lowest_offer(void *context, Index number) {
    const Cc *cc = context;
    int64_t drop = cc->drops[number];
    if (drop == 0)
        return NO_SET;
    cc->drops[number] = 0;
    return cc->sets.own_first + (int64_t)number + drop;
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

static void gather_by_sampling(Cc *cc) {
    cc->giant = NO_SET;
    for (uint32_t position = 0; position < SAMPLED_NEIGHBOURS; position++)
        hook_once(cc, ARCS_SAMPLE, position);
    cc->giant = sets_likely_largest(&cc->sets);
}

static void run_afforest(Cc *cc, Simd simd, int64_t *scratch) {
    uint64_t gathered = gather_near_hub(&cc->sets, simd, scratch, &cc->reached);
    cc->giant = cc->reached.hub;
    if (2 * gathered <= cc->sets.graph->connected_vertices)
        gather_by_sampling(cc);
    else
        arc_scanner_leave_out(cc->scanner, cc->reached.numbers);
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

// Every vertex takes the lowest id among its neighbours', in up to as many rounds as the diameter.
static void run_label_propagation(Cc *cc) {
    ArcScan scan = {ARCS_ALL, 0, NO_SET, offer_label, NULL, &cc->courier};
    for (; scan_arcs(cc->scanner, &scan); cc->rounds++) {
        sets_point(&cc->sets, take_lowest_offer, cc);
        vertex_table_publish(&cc->sets.table);
    }
}

int cc_find(const Graph *graph, Simd simd, CcAlgorithm algorithm, int64_t *components) {
    Cc cc = {.sets = sets_create(graph),
             .drops = NEW_ARRAY(int64_t, graph->numbering.count),
             .reached = reached_create(graph)};
    cc.scanner = arc_scanner_create(&cc.sets);
    cc.courier =
        courier_create(cc.sets.group, &cc.sets.table.partition, sizeof(Offer), receive_offers, &cc);
    if (algorithm == CC_AFFOREST && graph->connected_vertices > 0)
        run_afforest(&cc, simd, components);
    else
        run_label_propagation(&cc);
    courier_destroy(&cc.courier);
    arc_scanner_destroy(cc.scanner);
    array_destroy(cc.drops);
    write_names(&cc.sets, &cc.reached, components);
    array_destroy(cc.reached.numbers);
    sets_destroy(&cc.sets);
    return cc.rounds;
}

Footprint cc_footprint(const JobShape *shape) {
    double drops = shape->connected_vertices / shape->ranks * sizeof(int64_t);
    return (Footprint){.passing = sets_bytes(shape) + arc_scanner_bytes(shape, sizeof(Offer)) +
                                  drops + bfs_footprint(shape).kept};
}
