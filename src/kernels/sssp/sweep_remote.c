// The edges of a sweep that take messages: a hub's pieces make it offers, and a vertex asks its
// remote neighbours.
#include "base/atomic.h"
#include "base/gather.h"
#include "base/scratch.h"
#include "kernels/sssp/distance.h"
#include "kernels/sssp/sweep.h"

#include <math.h>

enum { ROWS_AHEAD = 16, NARROW_WINDOW = 8, WIDE_WINDOW = 16, WINDOW_GROWTH = 8 };

static void receive_gains(void *context, const void *items, size_t count) {
    const Sssp *sssp = context;
    SCRATCH(Offer, offers, EXCHANGE_SLICE);
    count = improve_vertices(sssp, memcpy(offers, items, count * sizeof *offers), count);
    for (size_t i = 0; i < count; i++)
        bitmap_claim(sssp->pull.changed, offers[i].number);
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

// A pass asks about the next `window` arcs of each listed vertex, and lists those whose following
// arc could still shorten their path. A first sweep has one pass, which leaves those open instead.
typedef struct {
    Sssp *sssp;
    size_t skipped, window; // arcs of each row
    bool only_pass;
    Index *askers, *survivors;
    size_t asker_count, done, survivor_count;
    size_t posted;    // questions of this round
    bool may_survive; // one of this round's askers may need another pass
} Pass;

static uint64_t write_questions(void *context, size_t begin, size_t end) {
    Pass *pass = context;
    const Sssp *sssp = pass->sssp;
    const Pull pull = sssp->pull;
    const Rows rows = sssp->graph->rows;
    const Columns columns = sssp->graph->columns;
    const uint64_t *starts = rows.starts + rows.first_remote;
    const Index *lengths = rows.lengths + rows.first_remote;
    const Index *askers = pass->askers + pass->done;
    const size_t skipped = pass->skipped;
    const size_t window = pass->window;
    SCRATCH(Asked, asked, EDGES_A_CHUNK);
    SCRATCH(Index, targets, EDGES_A_CHUNK);
    uint32_t owners[EDGES_A_CHUNK];
    size_t count = 0;
    bool may_survive = false;
    for (size_t i = begin; i < end; i++) {
        uint64_t later = starts[askers[min_size(i + ROWS_AHEAD, end - 1)]] + skipped;
        __builtin_prefetch(rows.targets + later);
        __builtin_prefetch(rows.weights + later);
        __builtin_prefetch(rows.owners + (later - rows.first_remote_arc));
        Index number = askers[i];
        float distance = sssp->distances[own_column(&columns, number)];
        uint64_t arc = starts[number] + skipped;
        uint64_t last = starts[number] + lengths[number] - 1;
        uint64_t stop = arc + window;
        bool matters = pull.lowest + weight_floor(rows.weights[arc]) < distance;
        do { // only a later turn branches on a weight
            const float nexts[] = {INFINITY, weight_floor(rows.weights[min_size(arc + 1, last)])};
            const float next = nexts[arc < last];
            targets[count] = rows.targets[arc];
            owners[count] = rows.owners[arc - rows.first_remote_arc];
            uint32_t sign = (uint32_t)(targets[count] >= pull.slice_begin) << 31;
            asked[count] = (Asked){number, owners[count],
                                   float_of(bits_of(fabsf(rows.weights[arc])) | sign), next};
            count += matters;
            matters = pull.lowest + next < distance;
        } while ((++arc < stop) & matters);
        may_survive |= matters;
    }
    if (may_survive)
        STORE_SHARED(&pass->may_survive, true);
    Slots slots = exchange_reserve(pull.questions, count);
    memcpy(slots.items, targets, count * sizeof *targets);
    memcpy(slots.members, owners, count * sizeof *owners);
    memcpy(pull.asked + slots.first, asked, count * sizeof *asked);
    return count;
}

static void begin_next_pass(Pass *pass) {
    *pass = (Pass){pass->sssp,
                   pass->skipped + pass->window,
                   min_size(WINDOW_GROWTH * pass->window, EDGES_A_CHUNK),
                   false,
                   pass->survivors,
                   pass->askers,
                   .asker_count = pass->survivor_count};
}

// Returns whether this rank may need another round.
static bool fill_round(Pass *pass) {
    const Exchange *questions = pass->sssp->pull.questions;
    if (pass->done == pass->asker_count && pass->survivor_count > 0)
        begin_next_pass(pass);
    pass->posted = 0;
    pass->may_survive = false;
    size_t count = 0;
    while ((count = exchange_fill(questions, pass->asker_count - pass->done, pass->window))) {
        size_t chunk = max_size(chunk_of_edges(count * pass->window) / pass->window, 1);
        pass->posted += parallel_for(count, chunk, write_questions, pass);
        pass->done += count;
    }
    bool survivors = pass->survivor_count > 0 || pass->may_survive;
    return pass->done < pass->asker_count || (!pass->only_pass && survivors);
}

static void answer_questions(void *context, const void *items, size_t count, void *answers) {
    const Sssp *sssp = context;
    const Columns columns = sssp->graph->columns;
    const Index *numbers = items;
    for (size_t i = 0; i < count; i++)
        ((Answer *)answers)[i] = (Answer){sssp->graph->numbering.places[numbers[i]],
                                          sssp->distances[own_column(&columns, numbers[i])]};
}

// Sets bits of a shared bitmap, with one atomic for all that come in a row for one word.
typedef struct {
    uint64_t *bitmap;
    size_t word;
    uint64_t bits;
} Marker;

static inline void flush_marks(const Marker *marker) {
    if (marker->bits)
        __atomic_fetch_or(&marker->bitmap[marker->word], marker->bits, __ATOMIC_RELAXED);
}

static inline void mark_if(Marker *marker, bool wanted, Index number) {
    if (number / 64 != marker->word) {
        flush_marks(marker);
        *marker = (Marker){marker->bitmap, number / 64, 0};
    }
    marker->bits |= (uint64_t)wanted << number % 64;
}

// A vertex's questions lie together, and belong to the chunk that holds the first.
static size_t start_of_next_asker(const Pass *pass, size_t question) {
    const Asked *asked = pass->sssp->pull.asked;
    while (question > 0 && question < pass->posted &&
           asked[question].number == asked[question - 1].number)
        question++;
    return question;
}

// Distances are compared as bits, for which compilers choose without a branch.
static uint64_t read_answers(void *context, size_t begin, size_t end) {
    Pass *pass = context;
    const Sssp *sssp = pass->sssp;
    const Pull pull = sssp->pull;
    const Columns columns = sssp->graph->columns;
    const Partition partition = sssp->graph->partition;
    const bool only_pass = pass->only_pass;
    const Index *own_places = sssp->graph->numbering.places;
    SCRATCH(Index, places, EDGES_A_CHUNK);
    SCRATCH(int64_t, parents, EDGES_A_CHUNK);
    SCRATCH(Index, survivors, EDGES_A_CHUNK);
    size_t gained = 0;
    size_t survivor_count = 0;
    Marker changed = {.bitmap = pull.changed};
    Marker open = {.bitmap = pull.open};
    end = start_of_next_asker(pass, end);
    for (size_t i = start_of_next_asker(pass, begin); i < end;) {
        const Index number = pull.asked[i].number;
        float *distance = &sssp->distances[own_column(&columns, number)];
        uint32_t best = bits_of(*distance);
        int64_t parent = -1;
        uint32_t doubt = bits_of(INFINITY); // the lightest edge to a neighbour that may yet change
        do {
            const Asked asked = pull.asked[i];
            const Answer answer = pull.answers[i];
            const float weight = fabsf(asked.weight);
            const uint32_t offer = bits_of(answer.distance + weight);
            const int64_t label = label_at(&partition, asked.owner, answer.place);
            const bool stays = !signbit(asked.weight) | (answer.distance <= pull.settled);
            const uint32_t edge = bits_of(weight) | -(uint32_t)stays;
            parent ^= (parent ^ label) & -(int64_t)(offer < best);
            best = offer < best ? offer : best;
            doubt = edge < doubt ? edge : doubt;
        } while (++i < end && pull.asked[i].number == number);
        const bool survives = pull.lowest + pull.asked[i - 1].next < float_of(best);
        const bool gains = best < bits_of(*distance);
        mark_if(&changed, gains, number);
        mark_if(&open, (pull.settled + float_of(doubt) < float_of(best)) | (survives & only_pass),
                number);
        *distance = float_of(best);
        places[gained] = own_places[number];
        parents[gained] = parent;
        gained += gains;
        survivors[survivor_count] = number;
        survivor_count += survives & !only_pass;
    }
    for (size_t i = 0; i < gained; i++) {
        prefetch_for_write(&sssp->parents[places[min_size(i + PREFETCH_DISTANCE, gained - 1)]]);
        sssp->parents[places[i]] = parents[i];
    }
    flush_marks(&changed);
    flush_marks(&open);
    if (survivor_count > 0)
        memcpy(pass->survivors + ADD_SHARED(&pass->survivor_count, survivor_count), survivors,
               survivor_count * sizeof *survivors);
    return 0;
}

// Every rank takes the rounds of the one that needs most. The near queue is empty in a pull, and
// lends its buffer.
void sweep_remote_rows(Sssp *sssp, SweepKind kind, bool lightest_known) {
    const Pull *pull = &sssp->pull;
    if (!pull->questions)
        return;
    Pass pass = {.sssp = sssp,
                 .skipped = lightest_known,
                 .window = lightest_known ? NARROW_WINDOW : WIDE_WINDOW,
                 .only_pass = kind == FIRST_SWEEP,
                 .askers = sssp->list,
                 .survivors = sssp->near.numbers,
                 .asker_count = pull->listed};
    for (bool more = true; more;) {
        more =
            exchange_ask(pull->questions, fill_round(&pass), answer_questions, sssp, pull->answers);
        sssp->work.edges += pass.posted;
        parallel_for(pass.posted, chunk_of_edges(pass.posted), read_answers, &pass);
    }
}
