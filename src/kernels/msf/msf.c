// A minimum spanning forest by Borůvka's algorithm (1926).
//
// In a round, each set hooks along the lightest edge that leaves it. Edges of equal weight are
// ordered by their ends, so no two tie, and the only cycles are two sets that chose the same edge.
// The largest set does not choose: the others still halve in number, and most rows go unread.
// Every vertex but the final roots hooks exactly once, and keeps the edge that it hooked along.
#include "kernels/msf/msf.h"

#include "base/atomic.h"
#include "base/memory.h"
#include "comm/ask_owners.h"
#include "kernels/hooking/arc_scan.h"

#include <math.h>

typedef struct {
    int64_t low, high; // the ids of its ends
    float weight;
} Edge;

typedef struct {
    int64_t set, target;
    Edge edge;
} Offer;

typedef struct {
    int64_t target;
    Edge edge;
    int round; // in which it was made, from 1
    bool busy;
} Choice;

typedef struct {
    Sets sets;
    Choice *choices; // by number
    SpanningForest forest;
} Msf;

static bool is_lighter(Edge a, Edge b) {
    if (a.weight != b.weight)
        return a.weight < b.weight;
    return a.low != b.low ? a.low < b.low : a.high < b.high;
}

static Edge edge_at(const Arcs *arcs, size_t i) {
    int64_t other = arcs->neighbours[i];
    return arcs->vertex < other ? (Edge){arcs->vertex, other, arcs->weights[i]}
                                : (Edge){other, arcs->vertex, arcs->weights[i]};
}

static bool offer_lightest(const void *context, const Arcs *arcs, void *message) {
    (void)context;
    Offer best = {arcs->set, NO_SET, {INT64_MAX, INT64_MAX, INFINITY}};
    for (size_t i = 0; i < arcs->count; i++)
        if ((arcs->sets[i] != arcs->set) & (arcs->weights[i] <= best.edge.weight) &&
            is_lighter(edge_at(arcs, i), best.edge))
            best = (Offer){arcs->set, arcs->sets[i], edge_at(arcs, i)};
    *(Offer *)message = best;
    return best.target != NO_SET;
}

static void receive_offers(void *context, const void *items, size_t count) {
    const Msf *msf = context;
    int round = msf->forest.rounds + 1;
    for (const Offer *offer = items; count > 0; count--, offer++) {
        Choice *choice = &msf->choices[offer->set - msf->sets.own_first];
        spin_lock(&choice->busy);
        if (choice->round != round || is_lighter(offer->edge, choice->edge)) {
            choice->target = offer->target;
            choice->edge = offer->edge;
            choice->round = round;
        }
        spin_unlock(&choice->busy);
    }
}

static int64_t chosen_target(void *context, Index number) {
    const Msf *msf = context;
    const Choice *choice = &msf->choices[number];
    return choice->round == msf->forest.rounds ? choice->target : NO_SET;
}

static void hook_until_done(Msf *msf) {
    _Static_assert(sizeof(Offer) <= LARGEST_ARC_MESSAGE, "the scanner's buffer holds the offers");
    const Sets *sets = &msf->sets;
    ArcScanner *scanner = arc_scanner_create(sets);
    Courier courier =
        courier_create(sets->group, &sets->table.partition, sizeof(Offer), receive_offers, msf);
    ArcScan scan = {ARCS_LEAVING, 0, NO_SET, offer_lightest, NULL, &courier};
    while (scan_arcs(scanner, &scan)) {
        msf->forest.rounds++;
        sets_hook(sets, chosen_target, msf);
        scan.skipped_set = sets_likely_largest(sets);
    }
    courier_destroy(&courier);
    arc_scanner_destroy(scanner);
}

// A root may have chosen an edge, but then the set at its other end hooked along it.
static uint64_t drop_choices_of_roots(void *context, size_t begin, size_t end) {
    const Msf *msf = context;
    uint64_t kept = end - begin;
    for (size_t number = begin; number < end; number++) {
        if (msf->sets.own[number] == msf->sets.own_first + (int64_t)number) {
            msf->choices[number].round = 0;
            kept--;
        }
    }
    return kept;
}

static void name_ends(void *context, Lookups *ends) {
    const Choice *choices = ((const Msf *)context)->choices;
    for (size_t number = ends->begin; number < ends->end; number++) {
        if (choices[number].round) {
            ends->notes[ends->count].weight = choices[number].edge.weight;
            ends->labels[ends->count++] = choices[number].edge.low;
            ends->labels[ends->count++] = choices[number].edge.high;
        }
    }
}

static uint64_t append_edges(void *context, const Lookups *ends) {
    TupleList *edges = &((Msf *)context)->forest.edges;
    const int64_t *labels = ends->values;
    size_t place = ADD_SHARED(&edges->count, ends->count / 2);
    for (size_t i = 0; i < ends->count; i += 2, place++) {
        edges->tuples[place] = tuple_make(labels[i], labels[i + 1]);
        edges->weights[place] = ends->notes[i].weight;
    }
    return 0;
}

static void list_edges(Msf *msf) {
    const Sets *sets = &msf->sets;
    size_t numbers = sets->graph->numbering.count;
    size_t count = parallel_for(numbers, COURIER_CHUNK, drop_choices_of_roots, msf);
    msf->forest.edges = (TupleList){
        .weighted = true, .tuples = NEW_ARRAY(Tuple, count), .weights = NEW_ARRAY(float, count)};
    msf->forest.edges.first = (int64_t)group_sum_before(sets->group, count);
    msf->forest.edges.total = (int64_t)group_total(sets->group, count);
    sets_become_labels(sets);
    lookup_for(&(LookupLoop){&sets->table, name_ends, append_edges, msf, NULL, false}, numbers);
}

SpanningForest msf_find(const Graph *graph) {
    Msf msf = {.sets = sets_create(graph), .choices = NEW_ARRAY(Choice, graph->numbering.count)};
    hook_until_done(&msf);
    list_edges(&msf);
    array_destroy(msf.choices);
    sets_destroy(&msf.sets);
    return msf.forest;
}

void spanning_forest_destroy(SpanningForest *forest) {
    array_destroy(forest->edges.tuples);
    array_destroy(forest->edges.weights);
    *forest = (SpanningForest){0};
}

Footprint msf_footprint(const JobShape *shape) {
    double numbers = shape->connected_vertices / shape->ranks;
    return (Footprint){.kept = numbers * (sizeof(Tuple) + sizeof(float)),
                       .passing = sets_bytes(shape) + arc_scanner_bytes(shape, sizeof(Offer)) +
                                  numbers * sizeof(Choice)};
}
