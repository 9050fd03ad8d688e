// Times messages between nodes. In each of about log2(nodes) rounds every node plays ping-pong with
// another partner, near or far. A bad link slows both ends of a pair, but only its own node in
// every round, so a node's figure is its median over the rounds.
#include "probe/probe.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "comm/transfers.h"
#include "results/statistics.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_ROUNDS = 33, SHORT_TRIPS = 32, LONG_TRIPS = 4 };
enum { FIRST_BYTES = 1 << 18, MOST_BYTES = 1 << 22 };

// Past this a message grows no more and is not sent again, so that a crawling link takes seconds.
static const double longest_test = 0.1;

typedef struct {
    const Group *world;
    int server, returner; // ranks
    char *buffer;
    Transfers transfers;
} Pair;

int link_rounds(int nodes) {
    return nodes == 1 ? 0 : (int)min_int64(nodes, bit_width((uint64_t)nodes - 1) + 2);
}

// Two nodes are partners if their numbers add up to the round's own sum, modulo the nodes.
int link_partner(int nodes, int round, int node) {
    int64_t sum = (int64_t)round * nodes / link_rounds(nodes);
    return (int)((sum + nodes - node) % nodes);
}

static void pass(Pair *pair, int sender, int receiver, void *data, size_t bytes) {
    if (pair->world->rank == sender)
        start_send(pair->world, &pair->transfers, receiver, TAG_BLOCK, data, bytes);
    else
        start_receive(pair->world, &pair->transfers, sender, TAG_BLOCK, data, bytes);
    finish_transfers(pair->world, &pair->transfers);
}

// Half a round trip. Both ends get the server's reading, and so make the same decisions.
static double one_way_seconds(Pair *pair, size_t bytes) {
    double started = MPI_Wtime();
    pass(pair, pair->server, pair->returner, pair->buffer, bytes);
    pass(pair, pair->returner, pair->server, pair->buffer, bytes);
    double seconds = fmax((MPI_Wtime() - started) / 2, 1e-9);
    pass(pair, pair->server, pair->returner, &seconds, sizeof seconds);
    return seconds;
}

static double fastest_of(Pair *pair, size_t bytes, int trips) {
    double fastest = INFINITY;
    double spent = 0;
    for (int trip = 0; trip < trips && spent < longest_test; trip++) {
        double seconds = one_way_seconds(pair, bytes);
        fastest = fmin(fastest, seconds);
        spent += seconds;
    }
    return fastest;
}

static double seconds_a_byte(Pair *pair) {
    size_t bytes = FIRST_BYTES;
    while (bytes < MOST_BYTES && one_way_seconds(pair, bytes) < longest_test / LONG_TRIPS)
        bytes *= 4;
    return fastest_of(pair, bytes, LONG_TRIPS) / (double)bytes;
}

// Of two middle values it takes the lower, because among three nodes each healthy one has two
// partners, and one is the bad node.
static double lower_median(double *values, size_t count) {
    statistics_of(values, count);
    return values[(count - 1) / 2];
}

static uint64_t *first_rank_of_each_node(const Job *job) {
    const Machine *machine = job->machine;
    uint64_t *ranks = allocate((size_t)machine->nodes, sizeof *ranks);
    if (machine->leads_node)
        ranks[machine->node_number] = (uint64_t)job->world.rank;
    group_sum(&job->world, ranks, (size_t)machine->nodes);
    return ranks;
}

void links_measure(const Job *job, double *figures) {
    const Machine *machine = job->machine;
    uint64_t *leaders = first_rank_of_each_node(job);
    Pair pair = {&job->world, .buffer = NEW_PLACED_ARRAY(char, MOST_BYTES)};
    double latencies[MOST_ROUNDS];
    double byte_times[MOST_ROUNDS];
    size_t met = 0;
    for (int round = 0; round < link_rounds(machine->nodes); round++) {
        int partner = link_partner(machine->nodes, round, machine->node_number);
        group_wait(&job->world);
        if (!machine->leads_node || partner == machine->node_number)
            continue;
        pair.server = (int)min_int64(job->world.rank, (int64_t)leaders[partner]);
        pair.returner = (int)max_int64(job->world.rank, (int64_t)leaders[partner]);
        one_way_seconds(&pair, 1); // the first message makes the connection
        latencies[met] = fastest_of(&pair, sizeof(double), SHORT_TRIPS);
        byte_times[met++] = seconds_a_byte(&pair);
    }
    figures[LATENCY] = met ? lower_median(latencies, met) : NAN;
    figures[BANDWIDTH] = met ? 1 / lower_median(byte_times, met) : NAN;
    transfers_destroy(&pair.transfers);
    array_destroy(pair.buffer);
    free(leaders);
}
