#include "comm/transfers.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "base/thresholds.h"

#include <stdlib.h>

static MPI_Request *next_request(Transfers *transfers) {
    if (transfers->count == transfers->capacity) {
        transfers->capacity = 2 * transfers->capacity + 64;
        transfers->requests =
            reallocate(transfers->requests, transfers->capacity, sizeof(MPI_Request));
    }
    return &transfers->requests[transfers->count++];
}

void start_send(const Group *group, Transfers *transfers, int member, MessageTag tag,
                const void *data, size_t bytes) {
    count_side(LONGEST_MESSAGE, bytes <= group->message_limit);
    for (size_t done = 0; done < bytes; done += group->message_limit, transfers->messages_sent++)
        MPI_Isend((const char *)data + done, (int)min_size(group->message_limit, bytes - done),
                  MPI_BYTE, member, (int)tag, group->comm, next_request(transfers));
    transfers->bytes_sent += bytes;
}

void start_receive(const Group *group, Transfers *transfers, int member, MessageTag tag, void *data,
                   size_t bytes) {
    for (size_t done = 0; done < bytes; done += group->message_limit)
        MPI_Irecv((char *)data + done, (int)min_size(group->message_limit, bytes - done), MPI_BYTE,
                  member, (int)tag, group->comm, next_request(transfers));
}

void finish_transfers(const Group *group, Transfers *transfers) {
    if (transfers->count == 0)
        return;
    double began = traffic_begin(group);
    MPI_Waitall((int)transfers->count, transfers->requests, MPI_STATUSES_IGNORE);
    traffic_end(group, began, transfers->bytes_sent, transfers->messages_sent);
    *transfers = (Transfers){.requests = transfers->requests, .capacity = transfers->capacity};
}

void transfers_destroy(Transfers *transfers) {
    free(transfers->requests);
}

void transfer_in_turn(const Group *group, int sender, const void *from, int receiver, void *to,
                      size_t bytes) {
    for (size_t done = 0; sender != receiver && done < bytes; done += group->message_limit) {
        int piece = (int)min_size(group->message_limit, bytes - done);
        if (group->rank == sender)
            MPI_Ssend((const char *)from + done, piece, MPI_BYTE, receiver, TAG_IN_TURN,
                      group->comm);
        else if (group->rank == receiver)
            MPI_Recv((char *)to + done, piece, MPI_BYTE, sender, TAG_IN_TURN, group->comm,
                     MPI_STATUS_IGNORE);
    }
}
