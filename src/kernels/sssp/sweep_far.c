// The edges of a sweep that take messages: a hub's pieces make it offers, and a vertex asks its far
// neighbours.
#include "base/atomic.h"
#include "base/gather.h"
#include "base/scratch.h"
#include "kernels/sssp/distance.h"
#include "kernels/sssp/sweep.h"

#include <math.h>

static void take_gains(const Sssp *sssp, Offer *offers, size_t count) {
    count = improve_vertices(sssp, offers, count);
    for (size_t i = 0; i < count; i++)
        bitmap_claim(sssp->pull.changed, offers[i].number);
}

static void receive_gains(void *context, const void *items, size_t count) {
    SCRATCH(Offer, offers, EXCHANGE_SLICE);
    take_gains(context, memcpy(offers, items, count * sizeof *offers), count);
}

static uint64_t offer_best_of_pieces(void *context, size_t begin, size_t end) {
    const EdgeRound *round = context;
    const Sssp *sssp = round->context;
    const Graph *graph = sssp->graph;
    const Rows rows = graph->rows;
    const float *distances = sssp->distances;
    const float lowest = sssp->pull.lowest;
    const float settled = sssp->pull.settled;
    SCRATCH(Offer, offers, QUEUE_BATCH);
    SCRATCH(Index, hubs, QUEUE_BATCH);
    uint32_t owners[QUEUE_BATCH];
    size_t open = 0;
    for (size_t hub = round->first + begin; hub < round->first + end; hub++) {
        hubs[open] = (Index)hub;
        open += (distances[hub] > settled) &
                (lowest + graph->shortcuts.lightest_of_pieces[hub] < distances[hub]);
    }
    size_t count = 0;
    uint64_t edges = 0;
    for (size_t i = 0; i < open; i++) {
        uint64_t later =
            rows.starts[rows.first_hub + hubs[min_size(i + PREFETCH_DISTANCE, open - 1)]];
        __builtin_prefetch(rows.targets + later);
        __builtin_prefetch(rows.weights + later);
        uint64_t sooner =
            rows.starts[rows.first_hub + hubs[min_size(i + PREFETCH_DISTANCE / 2, open - 1)]];
        __builtin_prefetch(&distances[rows.targets[sooner]]);
        __builtin_prefetch(&distances[rows.targets[sooner + 1]]);
        size_t row = rows.first_hub + hubs[i];
        float best = distances[hubs[i]];
        Index parent = NO_VERTEX;
        for (uint64_t arc = rows.starts[row], stop = arc + rows.lengths[row];
             arc < stop && lowest + weight_floor(rows.weights[arc]) < best; arc++, edges++) {
            float length = distances[rows.targets[arc]] + rows.weights[arc];
            parent = length < best ? rows.targets[arc] : parent;
            best = nearer(length, best);
        }
        if (parent != NO_VERTEX) {
            Owned hub = column_vertex(&graph->columns, hubs[i]);
            owners[count] = hub.owner;
            offers[count++] = (Offer){hub.number, best, column_label(graph, parent)};
        }
    }
    exchange_post(sssp->offers, offers, owners, count);
    return edges;
}

void sweep_hubs(Sssp *sssp) {
    const size_t hubs = sssp->graph->columns.hubs;
    for (EdgeRound round = {sssp, 0}; round.first < hubs;) {
        size_t count = min_size(hubs - round.first, exchange_capacity(sssp->offers));
        sssp->work.edges += parallel_for(count, QUEUE_BATCH, offer_best_of_pieces, &round);
        round.first += count;
        exchange_deliver(sssp->offers, false, receive_gains, sssp);
    }
}

// Question i, and its answer, are for edge `first + i` of the loaded rows.
typedef struct {
    Sssp *sssp;
    uint64_t first;
    Slots slots;
} Asking;

static uint64_t write_questions(void *context, size_t begin, size_t end) {
    const Asking *asking = context;
    const Rows rows = asking->sssp->graph->rows;
    Index *numbers = asking->slots.items;
    size_t at = begin;
    PieceWalk walk = piece_walk(&asking->sssp->sources, asking->first + begin, asking->first + end);
    for (Piece piece; next_piece(&walk, &piece);) {
        for (uint64_t arc = piece.start; arc < piece.start + piece.count; arc++, at++) {
            numbers[at] = rows.targets[arc];
            asking->slots.members[at] = rows.owners[arc - rows.first_far_arc];
        }
    }
    return end - begin;
}

static void answer_questions(void *context, const void *items, size_t count, void *answers) {
    const Sssp *sssp = context;
    const Columns columns = sssp->graph->columns;
    const Index *numbers = items;
    for (size_t i = 0; i < count; i++)
        ((Answer *)answers)[i] = (Answer){sssp->graph->numbering.places[numbers[i]],
                                          sssp->distances[own_column(&columns, numbers[i])]};
}

static uint64_t read_answers(void *context, size_t begin, size_t end) {
    const Asking *asking = context;
    Sssp *sssp = asking->sssp;
    const Pull pull = sssp->pull;
    const Rows rows = sssp->graph->rows;
    const Answer *answer = pull.answers + begin;
    SCRATCH(Offer, offers, EDGES_A_CHUNK);
    size_t count = 0;
    PieceWalk walk = piece_walk(&sssp->sources, asking->first + begin, asking->first + end);
    for (Piece piece; next_piece(&walk, &piece);) {
        Source source = sssp->sources.vertices[piece.source];
        Offer best = {source.vertex.number, source.distance, -1};
        float doubt = INFINITY;
        for (uint64_t arc = piece.start; arc < piece.start + piece.count; arc++, answer++) {
            float length = answer->distance + rows.weights[arc];
            float doubts[] = {INFINITY, rows.weights[arc]}; // a table in place of a branch
            int64_t label = label_at(&sssp->graph->partition, rows.owners[arc - rows.first_far_arc],
                                     answer->place);
            best.parent = length < best.distance ? label : best.parent;
            best.distance = nearer(length, best.distance);
            doubt = nearer(
                doubts[(answer->distance > pull.settled) & (rows.targets[arc] >= pull.slice_begin)],
                doubt);
        }
        offers[count] = best;
        count += best.distance < source.distance;
        if (pull.settled + doubt < best.distance)
            bitmap_claim(pull.open, best.number);
    }
    take_gains(sssp, offers, count);
    return 0;
}

// Every rank takes the rounds of the one that needs most.
void sweep_far_rows(Sssp *sssp) {
    const Pull *pull = &sssp->pull;
    size_t loaded = 0;
    uint64_t edges = 0;
    Asking asking = {.sssp = sssp};
    for (bool more = pull->questions != NULL; more;) {
        if (asking.first == edges) {
            size_t count = min_size(pull->listed - loaded, sssp->sources.batch);
            sources_begin(&sssp->sources,
                          &(SourceList){sssp->list + loaded, count, FAR_ROWS, count, 0,
                                        sssp->distances, .part = {SHORTENING_FROM, pull->lowest}});
            edges = sources_load(&sssp->sources, 0);
            loaded += count;
            asking.first = 0;
        }
        size_t count = min_size(edges - asking.first, exchange_capacity(pull->questions));
        asking.slots = exchange_reserve(pull->questions, count);
        sssp->work.edges += parallel_for(count, chunk_of_edges(count), write_questions, &asking);
        more = exchange_ask(pull->questions, asking.first + count < edges || loaded < pull->listed,
                            answer_questions, sssp, pull->answers);
        parallel_for(count, chunk_of_edges(count), read_answers, &asking);
        asking.first += count;
    }
}
