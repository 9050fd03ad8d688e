// Linked into the simulated build only. SimGrid carries a collective by the quick algorithm that
// scripts/simulate names. The ranks then wait until a real library's would have ended.
#include "tests/simulation/network.h"

#include <mpi.h>
#include <simgrid/actor.h>

static double bytes_of(double count, MPI_Datatype type) {
    int size = 0;
    MPI_Type_size(type, &size);
    return count * size;
}

static double others_of(MPI_Comm comm) {
    int members = 0;
    MPI_Comm_size(comm, &members);
    return members - 1;
}

static double bytes_of_others(const int *counts, MPI_Datatype type, MPI_Comm comm) {
    int rank = 0;
    MPI_Comm_rank(comm, &rank);
    double sum = -counts[rank];
    for (int m = (int)others_of(comm); m >= 0; m--)
        sum += counts[m];
    return bytes_of(sum, type);
}

static void wait_as_library(Collective kind, double bytes, MPI_Comm comm) {
    LinkSpeed speed = simulated_speed();
    int members = (int)others_of(comm) + 1;
    double longer = collective_seconds(&speed, kind, members, bytes) -
                    collective_seconds(&speed, TREE, members, bytes);
    if (longer > 0)
        sg_actor_sleep_for(longer);
}

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): MPI libraries differ
#define COLLECTIVE(name, parameters, arguments, kind, bytes)                                       \
    int MPI_##name parameters {                                                                    \
        int result = PMPI_##name arguments;                                                        \
        wait_as_library(kind, bytes, c);                                                           \
        return result;                                                                             \
    }
#define T MPI_Datatype
COLLECTIVE(Bcast, (void *b, int n, T t, int root, MPI_Comm c), (b, n, t, root, c), BROADCAST,
           bytes_of(n, t))
COLLECTIVE(Allreduce, (const void *s, void *r, int n, T t, MPI_Op o, MPI_Comm c),
           (s, r, n, t, o, c), ALLREDUCE, bytes_of(n, t))
COLLECTIVE(Scan, (const void *s, void *r, int n, T t, MPI_Op o, MPI_Comm c), (s, r, n, t, o, c),
           SCAN, bytes_of(n, t))
COLLECTIVE(Allgather, (const void *s, int sn, T st, void *r, int rn, T rt, MPI_Comm c),
           (s, sn, st, r, rn, rt, c), ALLGATHER, others_of(c) * bytes_of(rn, rt))
COLLECTIVE(Allgatherv,
           (const void *s, int sn, T st, void *r, const int *rn, const int *rd, T rt, MPI_Comm c),
           (s, sn, st, r, rn, rd, rt, c), ALLGATHERV, bytes_of_others(rn, rt, c))
COLLECTIVE(Alltoallv,
           (const void *s, const int *sn, const int *sd, T st, void *r, const int *rn,
            const int *rd, T rt, MPI_Comm c),
           (s, sn, sd, st, r, rn, rd, rt, c), ALLTOALLV, bytes_of_others(rn, rt, c))
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
