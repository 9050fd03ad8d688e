// Prints what the cluster clock reads, in hundreds of seconds, for programs whose time is known.
// The caller sets a network so slow that the processor's share is nothing beside it.
#include <mpi.h>
#include <stdio.h>
#include <string.h>

static int rank, ranks;

static void chain_of_messages(void) {
    if (rank > 0)
        MPI_Recv(NULL, 0, MPI_BYTE, rank - 1, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    if (rank + 1 < ranks)
        MPI_Send(NULL, 0, MPI_BYTE, rank + 1, 0, MPI_COMM_WORLD);
}

static void broadcast(void) {
    char bytes[1000] = {0};
    MPI_Bcast(bytes, sizeof bytes, MPI_BYTE, 0, MPI_COMM_WORLD);
}

static void two_broadcasts_at_once(void) {
    char bytes[2][1000] = {{0}};
    MPI_Request requests[2];
    for (int i = 0; i < 2; i++)
        MPI_Ibcast(bytes[i], sizeof bytes[i], MPI_BYTE, i, MPI_COMM_WORLD, &requests[i]);
    MPI_Waitall(2, requests, MPI_STATUSES_IGNORE);
}

// Rank 1 takes the later message first, and so must wait for both.
static void overtaking(void) {
    char bytes[1000] = {0};
    if (rank == 0) {
        MPI_Request request = MPI_REQUEST_NULL;
        MPI_Isend(NULL, 0, MPI_BYTE, 1, 1, MPI_COMM_WORLD, &request);
        MPI_Send(bytes, sizeof bytes, MPI_BYTE, 1, 2, MPI_COMM_WORLD);
        MPI_Wait(&request, MPI_STATUS_IGNORE);
    } else if (rank == 1) {
        MPI_Recv(bytes, sizeof bytes, MPI_BYTE, 0, 2, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    }
}

static void gather(int bytes) {
    static char all[1 << 20];
    MPI_Allgather(MPI_IN_PLACE, 0, MPI_BYTE, all, bytes, MPI_BYTE, MPI_COMM_WORLD);
}

static void short_gather(void) {
    gather(20);
}

static void long_gather(void) {
    gather(1 << 17);
}

static void show(const char *name, void (*program)(void)) {
    MPI_Barrier(MPI_COMM_WORLD);
    double began = MPI_Wtime();
    program();
    double seconds = MPI_Wtime() - began;
    MPI_Allreduce(MPI_IN_PLACE, &seconds, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
    if (rank == 0)
        printf("%s %.0f\n", name, seconds / 100);
}

int main(int count, char **arguments) {
    MPI_Init(&count, &arguments);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    if (count > 1 && strcmp(arguments[1], "unknown") == 0)
        MPI_Waitsome(0, NULL, &count, NULL, MPI_STATUSES_IGNORE);
    show("chain", chain_of_messages);
    show("broadcast", broadcast);
    show("overlap", two_broadcasts_at_once);
    show("overtaking", overtaking);
    show("tree", short_gather);
    show("ring", long_gather);
    if (rank == 1)
        MPI_Recv(NULL, 0, MPI_BYTE, 0, 1, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    return MPI_Finalize();
}
