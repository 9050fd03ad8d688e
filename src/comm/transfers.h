// Messages of any size between two members: use it when both know that one is coming, and how long.
#pragma once

#include "comm/group.h"

typedef enum { TAG_ITEMS = 2, TAG_TO_RELAY, TAG_ANSWERS, TAG_BLOCK, TAG_IN_TURN } MessageTag;

// Several messages, started together and finished together. It starts as {0}, and may be used again
// once finished.
typedef struct {
    MPI_Request *requests;
    size_t count, capacity;
    uint64_t bytes_sent, messages_sent;
} Transfers;

// Neither does anything for 0 bytes.
void start_send(const Group *group, Transfers *transfers, int member, MessageTag tag,
                const void *data, size_t bytes);
void start_receive(const Group *group, Transfers *transfers, int member, MessageTag tag, void *data,
                   size_t bytes);

void finish_transfers(const Group *group, Transfers *transfers);
void transfers_destroy(Transfers *transfers);

// One synchronous message: the send waits for its receive, so early senders cannot flood a rank.
// Any member may call it: only the two that it concerns act, and only if they differ.
void transfer_in_turn(const Group *group, int sender, const void *from, int receiver, void *to,
                      size_t bytes);
