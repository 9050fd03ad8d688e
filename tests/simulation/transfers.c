// Linked into the simulated build only, through MPI's profiling interface.
//
// SimGrid's cost for a message grows with the messages in flight, and one all-to-all on 1,024 ranks
// has a million. So the exchange's MPI_Isend, MPI_Irecv and MPI_Waitall are carried here, between
// ranks that share one address space, and are timed by a formula: a message occupies its sender
// for a fixed overhead, each of the two links for its size, and arrives a latency later. All other
// calls are SimGrid's. scripts/simulate sets the three figures; without them SimGrid does it all.
#include "base/memory.h"

#include <mpi.h>
#include <simgrid/actor.h>
#include <simgrid/engine.h>
#include <simgrid/semaphore.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct Message {
    struct Message *next;
    int tag;
    size_t bytes;
    double arrival;
    char data[];
} Message;

typedef struct {
    Message **from; // by sender, oldest first
    sg_sem_t bell;  // rung for the sender that is awaited
    int awaited;    // -1 if none
    double sent_at; // when the outgoing link is next free
} Node;

typedef struct {
    void *buffer;
    int sender;
    int tag;
} Receive;

// One for all ranks, which SimGrid runs one at a time.
typedef struct {
    Node *nodes;
    double overhead, latency, bandwidth;
} Network;

// NULL when SimGrid is to carry the messages.
static Network *network(void) {
    static Network shared;
    char *figures = getenv("SIMULATED_NETWORK");
    if (!figures)
        return NULL;
    if (!shared.nodes) {
        int ranks = 0;
        MPI_Comm_size(MPI_COMM_WORLD, &ranks);
        shared.overhead = strtod(figures, &figures);
        shared.latency = strtod(figures, &figures);
        shared.bandwidth = strtod(figures, NULL);
        shared.nodes = allocate((size_t)ranks, sizeof(Node));
        for (int rank = 0; rank < ranks; rank++)
            shared.nodes[rank] = (Node){.from = allocate((size_t)ranks, sizeof(Message *)),
                                        .bell = sg_sem_init(0),
                                        .awaited = -1};
    }
    return &shared;
}

static int own_rank(void) {
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    return rank;
}

static int world_rank(MPI_Comm comm, int member) {
    MPI_Group group = MPI_GROUP_NULL;
    MPI_Group world = MPI_GROUP_NULL;
    int rank = 0;
    MPI_Comm_group(comm, &group);
    MPI_Comm_group(MPI_COMM_WORLD, &world);
    MPI_Group_translate_ranks(group, 1, &member, world, &rank);
    MPI_Group_free(&group);
    MPI_Group_free(&world);
    return rank;
}

// The exchange sends only bytes, and finishes on one communicator before it starts on another.
int MPI_Isend(const void *buffer, int count, MPI_Datatype type, int member, int tag, MPI_Comm comm,
              MPI_Request *request) {
    const Network *net = network();
    if (!net)
        return PMPI_Isend(buffer, count, type, member, tag, comm, request);
    int me = own_rank();
    Node *sender = &net->nodes[me];
    Node *receiver = &net->nodes[world_rank(comm, member)];
    sender->sent_at =
        fmax(sender->sent_at, simgrid_get_clock()) + fmax(net->overhead, count / net->bandwidth);

    Message *message = allocate(1, sizeof(Message) + (size_t)count);
    *message = (Message){NULL, tag, (size_t)count, sender->sent_at + net->latency};
    memcpy(message->data, buffer, message->bytes);
    Message **end = &receiver->from[me];
    while (*end)
        end = &(*end)->next;
    *end = message;
    if (receiver->awaited == me) {
        receiver->awaited = -1;
        sg_sem_release(receiver->bell);
    }
    *request = MPI_REQUEST_NULL;
    return MPI_SUCCESS;
}

int MPI_Irecv(void *buffer, int count, MPI_Datatype type, int member, int tag, MPI_Comm comm,
              MPI_Request *request) {
    if (!network())
        return PMPI_Irecv(buffer, count, type, member, tag, comm, request);
    Receive *receive = NEW(Receive);
    *receive = (Receive){buffer, world_rank(comm, member), tag};
    *request = (MPI_Request)receive;
    return MPI_SUCCESS;
}

static Message *await_message(Node *node, const Receive *receive) {
    for (;;) {
        for (Message **link = &node->from[receive->sender]; *link; link = &(*link)->next) {
            Message *message = *link;
            if (message->tag == receive->tag) {
                *link = message->next;
                return message;
            }
        }
        node->awaited = receive->sender;
        sg_sem_acquire(node->bell);
    }
}

int MPI_Waitall(int count, MPI_Request requests[], MPI_Status *statuses) {
    const Network *net = network();
    if (!net)
        return PMPI_Waitall(count, requests, statuses);
    Node *node = &net->nodes[own_rank()];
    double link_free = simgrid_get_clock();
    double done = node->sent_at;
    for (int i = 0; i < count; i++) {
        if (requests[i] == MPI_REQUEST_NULL)
            continue;
        Receive *receive = (Receive *)requests[i];
        Message *message = await_message(node, receive);
        memcpy(receive->buffer, message->data, message->bytes);
        link_free += (double)message->bytes / net->bandwidth;
        done = fmax(done, fmax(link_free, message->arrival));
        free(message);
        free(receive);
    }
    if (done > simgrid_get_clock())
        sg_actor_sleep_for(done - simgrid_get_clock());
    return MPI_SUCCESS;
}
