// The number of edges is unknown until the end, so rank 0 first deals chunks of them to the ranks
// in turn. Then each part of a chunk moves to the rank whose final run contains it. The moves are
// ordered so that each rank frees its chunks as fast as its run fills.
#include "formats/input/dealer.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "comm/transfers.h"

#include <stdlib.h>
#include <string.h>

enum { CHUNK_EDGES = 1 << 14 };

typedef struct {
    Edges edges;
    size_t moved;
} Chunk;

struct Dealer {
    Reading *reading;
    size_t total; // edges handed out
    Chunk *chunks;
    size_t chunk_count; // on this rank
};

// Every rank may call it; only the sender and the receiver act.
static void move_edges(const Group *group, int sender, const Edges *from, size_t first,
                       int receiver, const Edges *to, size_t place, size_t count) {
    for (int part = 0; part < 1 + to->weighted; part++) {
        size_t size = part ? sizeof(float) : 2 * sizeof(uint64_t);
        const char *source = part ? (char *)from->weights : (char *)from->ends;
        char *target = part ? (char *)to->weights : (char *)to->ends;
        if (group->rank == sender && sender == receiver)
            memcpy(target + place * size, source + first * size, count * size);
        else if (group->rank == sender)
            transfer_in_turn(group, sender, source + first * size, receiver, NULL, count * size);
        else if (group->rank == receiver)
            transfer_in_turn(group, sender, NULL, receiver, target + place * size, count * size);
    }
}

static const Edges *add_chunk(Dealer *dealer, size_t count) {
    dealer->chunks = reallocate(dealer->chunks, dealer->chunk_count + 1, sizeof(Chunk));
    Chunk *chunk = &dealer->chunks[dealer->chunk_count++];
    *chunk = (Chunk){.edges.weighted = dealer->reading->edges.weighted};
    edges_resize(&chunk->edges, count);
    return &chunk->edges;
}

// Each chunk is announced by its count, and the end by 0.
static void announce(const Group *group, int receiver, uint64_t count) {
    transfer_in_turn(group, 0, &count, receiver, NULL, sizeof count);
}

static void hand_out(Dealer *dealer, size_t fewest) {
    const Group *group = dealer->reading->group;
    Edges *edges = &dealer->reading->edges;
    size_t done = 0;
    while (edges->count - done >= fewest) {
        size_t count = min_size(edges->count - done, CHUNK_EDGES);
        int receiver = (int)(dealer->total / CHUNK_EDGES % (size_t)group->size);
        if (receiver != 0)
            announce(group, receiver, count);
        move_edges(group, 0, edges, done, receiver, receiver ? edges : add_chunk(dealer, count), 0,
                   count);
        done += count;
        dealer->total += count;
    }
    edges->count -= done;
    if (done > 0)
        memmove(edges->ends, edges->ends + 2 * done, 2 * edges->count * sizeof(uint64_t));
    if (done > 0 && edges->weighted)
        memmove(edges->weights, edges->weights + done, edges->count * sizeof(float));
}

static void receive_chunks(Dealer *dealer) {
    const Group *group = dealer->reading->group;
    for (uint64_t count = 0;;) {
        transfer_in_turn(group, 0, NULL, group->rank, &count, sizeof count);
        if (count == 0)
            return;
        const Edges *chunk = add_chunk(dealer, count);
        move_edges(group, 0, chunk, 0, group->rank, chunk, 0, count);
    }
}

// Moves to `receiver` its part of the `step`th chunk that its run overlaps.
static void fill_run(Dealer *dealer, int receiver, size_t step) {
    const Group *group = dealer->reading->group;
    const Edges *run = &dealer->reading->edges;
    size_t ranks = (size_t)group->size;
    size_t run_begin = share_begin(dealer->total, ranks, receiver);
    size_t index = run_begin / CHUNK_EDGES + step;
    size_t begin = max_size(index * CHUNK_EDGES, run_begin);
    size_t end =
        min_size((index + 1) * CHUNK_EDGES, share_begin(dealer->total, ranks, receiver + 1));
    if (begin >= end)
        return;
    int sender = (int)(index % ranks);
    Chunk *chunk = group->rank == sender ? &dealer->chunks[index / ranks] : NULL;
    move_edges(group, sender, chunk ? &chunk->edges : run, begin % CHUNK_EDGES, receiver, run,
               begin - run_begin, end - begin);
    if (chunk && (chunk->moved += end - begin) == chunk->edges.capacity)
        edges_destroy(&chunk->edges);
}

Dealer *dealer_create(Reading *reading) {
    Dealer *dealer = NEW(Dealer);
    dealer->reading = reading;
    return dealer;
}

bool dealer_pass_on(Dealer *dealer) {
    Reading *reading = dealer->reading;
    size_t ranks = (size_t)reading->group->size;
    if (!edges_fit((dealer->total + reading->edges.count) / ranks, reading->edges.weighted,
                   reading->request, reading->problem))
        return false;
    if (ranks > 1)
        hand_out(dealer, CHUNK_EDGES);
    return true;
}

static void form_runs(Dealer *dealer) {
    const Group *group = dealer->reading->group;
    Edges *run = &dealer->reading->edges;
    size_t ranks = (size_t)group->size;
    share_bytes(group, &dealer->total, sizeof dealer->total);
    edges_destroy(run);
    edges_resize(run, share_begin(dealer->total, ranks, group->rank + 1) -
                          share_begin(dealer->total, ranks, group->rank));
    run->count = run->capacity;
    for (size_t step = 0; step <= dealer->total / ranks / CHUNK_EDGES + 1; step++)
        for (int receiver = 0; receiver < group->size; receiver++)
            fill_run(dealer, receiver, step);
}

void dealer_finish(Dealer *dealer) {
    const Group *group = dealer->reading->group;
    if (group->size > 1) {
        if (group->rank == 0)
            hand_out(dealer, 1);
        else
            receive_chunks(dealer);
        for (int receiver = 1; group->rank == 0 && receiver < group->size; receiver++)
            announce(group, receiver, 0);
        form_runs(dealer);
    }
    free(dealer->chunks);
    free(dealer);
}
