// Linked into the simulated build only, through MPI's profiling interface.
//
// SimGrid's cost for a message grows with the messages in flight, and one all-to-all on 1,024 ranks
// has a million. So the exchange's MPI_Isend, MPI_Irecv and MPI_Waitall are carried here, between
// ranks that share one address space, and are timed by a formula: a message occupies its sender
// for a fixed overhead, each of the two links for its size, and arrives a latency later. With
// EVERY_MESSAGE=yes SimGrid carries them instead.
#include "base/memory.h"
#include "tests/simulation/network.h"

#include <mpi.h>
#include <simgrid/actor.h>
#include <simgrid/engine.h>
#include <simgrid/semaphore.h>

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

// A send and its receive. Whichever comes first makes it, and it waits in a list for the other.
typedef struct Message {
    struct Message *next;
    int tag;
    bool sent;
    size_t bytes;
    double arrival;
    void *data, *buffer;
} Message;

typedef struct {
    Message **from;   // by sender, oldest first
    sg_sem_t bell;    // rung for the message that is awaited
    Message *awaited; // or NULL
    double sent_at;   // when the outgoing link is next free
} Node;

// One for all ranks, which SimGrid runs one at a time.
typedef struct {
    Node *nodes;
    LinkSpeed speed;
} Network;

// NULL when SimGrid is to carry the messages.
static Network *network(void) {
    static Network shared;
    const char *every_message = getenv("EVERY_MESSAGE");
    if (every_message && strcmp(every_message, "yes") == 0)
        return NULL;
    if (!shared.nodes) {
        int ranks = 0;
        MPI_Comm_size(MPI_COMM_WORLD, &ranks);
        shared.speed = simulated_speed();
        shared.nodes = allocate((size_t)ranks, sizeof(Node));
        for (int rank = 0; rank < ranks; rank++)
            shared.nodes[rank] =
                (Node){.from = allocate((size_t)ranks, sizeof(Message *)), .bell = sg_sem_init(0)};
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

static Message *match(Node *receiver, int sender, int tag, bool sending) {
    Message **link = &receiver->from[sender];
    while (*link && ((*link)->tag != tag || (*link)->sent == sending))
        link = &(*link)->next;
    Message *message = *link ? *link : NEW(Message);
    *link = *link ? message->next : message;
    message->tag = tag;
    return message;
}

// The exchange sends only bytes, and never has one tag under way on two communicators.
int MPI_Isend(const void *buffer, int count, MPI_Datatype type, int member, int tag, MPI_Comm comm,
              MPI_Request *request) {
    const Network *net = network();
    if (!net)
        return PMPI_Isend(buffer, count, type, member, tag, comm, request);
    int me = own_rank();
    Node *sender = &net->nodes[me];
    Node *receiver = &net->nodes[world_rank(comm, member)];
    sender->sent_at = fmax(sender->sent_at, simgrid_get_clock()) +
                      fmax(net->speed.overhead, count / net->speed.bandwidth);

    Message *message = match(receiver, me, tag, true);
    message->sent = true;
    message->bytes = (size_t)count;
    message->arrival = sender->sent_at + net->speed.latency;
    message->data = memcpy(allocate(message->bytes, 1), buffer, message->bytes);
    if (receiver->awaited == message)
        sg_sem_release(receiver->bell);
    *request = MPI_REQUEST_NULL;
    return MPI_SUCCESS;
}

int MPI_Irecv(void *buffer, int count, MPI_Datatype type, int member, int tag, MPI_Comm comm,
              MPI_Request *request) {
    if (!network())
        return PMPI_Irecv(buffer, count, type, member, tag, comm, request);
    Message *message = match(&network()->nodes[own_rank()], world_rank(comm, member), tag, false);
    message->buffer = buffer;
    *request = (MPI_Request)message;
    return MPI_SUCCESS;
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
        Message *message = (Message *)requests[i];
        node->awaited = message;
        if (!message->sent)
            sg_sem_acquire(node->bell);
        node->awaited = NULL;
        memcpy(message->buffer, message->data, message->bytes);
        link_free += (double)message->bytes / net->speed.bandwidth;
        done = fmax(done, fmax(link_free, message->arrival));
        free(message->data);
        free(message);
    }
    if (done > simgrid_get_clock())
        sg_actor_sleep_for(done - simgrid_get_clock());
    return MPI_SUCCESS;
}
