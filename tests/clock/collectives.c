// The limits are from MPICH's maint/tuning/coll/mpir/generic.json and Open MPI's
// ompi/mca/coll/tuned/coll_tuned_decision_fixed.c. Where one library is never the slower, its own
// are left out.
#include "tests/clock/collectives.h"

#include <math.h>
#include <stdbool.h>

// Steps that follow each other, further messages that a rank starts, and bytes on the busiest link.
typedef struct {
    double steps, messages, bytes;
} Cost;

// Open MPI gathers in log P steps among fewer than `members`, if a block is shorter than this.
typedef struct {
    double members, block;
} Limit;

static const Limit allgather_limits[] = {{32, INFINITY}, {64, 1024},   {256, 512},
                                         {512, 1024},    {1024, 2048}, {INFINITY, 4096}};
static const Limit allgatherv_limits[] = {{8, 256},    {32, 262144}, {64, 8192},
                                          {128, 4096}, {512, 1024},  {INFINITY, 4096}};

static bool is_power_of_two(int members) {
    return (members & (members - 1)) == 0;
}

// Past its limit, MPICH takes a ring. Open MPI mostly exchanges with neighbours, in half the steps
// if the members are even.
static double steps_to_gather(Collective kind, int members, double block, double tree) {
    if (block * members >= (is_power_of_two(members) ? 524288 : 81920))
        return members - 1;
    const Limit *limit = kind == ALLGATHER ? allgather_limits : allgatherv_limits;
    while (members >= limit->members)
        limit++;
    if (block < limit->block)
        return tree;
    bool ring = kind == ALLGATHERV && members >= 8 && members < 512 && members / 128 != 1;
    return ring || members % 2 ? members - 1 : members / 2;
}

static Cost cost_of(Collective kind, int members, double bytes) {
    const double others = members - 1;
    const double block = bytes / others;
    const double tree = ceil(log2(members));
    switch (kind) {
    case FAN:
        return (Cost){1, others - 1, bytes};
    case BROADCAST: // MPICH scatters a long vector, and gathers it again
        if (members < 8 || bytes <= 12288)
            break;
        return (Cost){tree + (is_power_of_two(members) && bytes <= 524288 ? tree : others), 0,
                      2 * bytes};
    case ALLREDUCE: // recursive doubling, or else there and back: for a long vector, or many ranks
        return bytes < 8 * members && members < 128 ? (Cost){tree, 0, tree * bytes}
                                                    : (Cost){2 * tree, 0, 2 * bytes};
    case SCAN: // Open MPI passes it from rank to rank
        return (Cost){others, 0, others * bytes};
    case ALLGATHER:
    case ALLGATHERV:
        return (Cost){steps_to_gather(kind, members, block, tree), 0, bytes};
    case ALLTOALL: // Bruck's algorithm, all messages at once, or one partner after another
        if (members >= 8 && block <= 256)
            return (Cost){tree, 0, tree * block * members / 2};
        return block <= 32768 ? (Cost){1, others - 1, bytes} : (Cost){others, 0, bytes};
    case ALLTOALLV: // Open MPI chooses by the members alone
        return members < 4 || members / 64 == 1 || (members >= 256 && members < 1024)
                   ? (Cost){others, 0, bytes}
                   : (Cost){1, others - 1, bytes};
    case TREE:
        break;
    }
    return (Cost){tree, 0, bytes};
}

double collective_seconds(const LinkSpeed *speed, Collective kind, int members, double bytes) {
    if (members == 1)
        return 0;
    Cost cost = cost_of(kind, members, bytes);
    return cost.steps * (speed->latency + speed->overhead) + cost.messages * speed->overhead +
           cost.bytes / speed->bandwidth;
}
