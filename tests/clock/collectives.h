// What a collective costs, for the cluster clock and the simulator: the time of the algorithm that
// MPICH 4.3 or Open MPI 5.0 picks for it, whichever is slower. Each rank has a node of its own.
#pragma once

typedef struct {
    double latency, overhead; // seconds from rank to rank, and to start a message
    double bandwidth;         // bytes a second
} LinkSpeed;

typedef enum {
    TREE, // any that takes log P steps
    FAN,  // any whose root has a message for each member
    BROADCAST,
    ALLREDUCE,
    SCAN,
    ALLGATHER,
    ALLGATHERV,
    ALLTOALL,
    ALLTOALLV,
} Collective;

// `bytes` are those of the one vector, or of all the other members' blocks.
double collective_seconds(const LinkSpeed *speed, Collective kind, int members, double bytes);
