// Linked into the simulated build only. Bruck's all-to-all, which MPI libraries use for short
// blocks: log P steps. SimGrid's own version also sends P messages from each rank to itself, which
// take no simulated time but most of the simulator's.
#include "base/memory.h"

#include <mpi.h>
#include <stdlib.h>
#include <string.h>

enum { TAG_STEP = 100 };

typedef struct {
    MPI_Comm comm;
    int rank, size;
    size_t block;
    char *blocks; // block i has i places to travel
    char *out, *in;
} Bruck;

// The blocks whose journey has this bit move on by that many places.
static void take_step(const Bruck *bruck, int bit) {
    size_t bytes = 0;
    for (int i = bit; i < bruck->size; i = (i + 1) | bit, bytes += bruck->block)
        memcpy(bruck->out + bytes, bruck->blocks + i * bruck->block, bruck->block);
    MPI_Sendrecv(bruck->out, (int)bytes, MPI_BYTE, (bruck->rank + bit) % bruck->size, TAG_STEP,
                 bruck->in, (int)bytes, MPI_BYTE, (bruck->rank - bit + bruck->size) % bruck->size,
                 TAG_STEP, bruck->comm, MPI_STATUS_IGNORE);
    bytes = 0;
    for (int i = bit; i < bruck->size; i = (i + 1) | bit, bytes += bruck->block)
        memcpy(bruck->blocks + i * bruck->block, bruck->in + bytes, bruck->block);
}

int MPI_Alltoall(const void *out, int out_count, MPI_Datatype out_type, void *in, int in_count,
                 MPI_Datatype in_type, MPI_Comm comm) {
    if (out == MPI_IN_PLACE)
        return PMPI_Alltoall(out, out_count, out_type, in, in_count, in_type, comm);
    int rank = 0;
    int size = 0;
    int item = 0;
    MPI_Comm_rank(comm, &rank);
    MPI_Comm_size(comm, &size);
    MPI_Type_size(out_type, &item);
    size_t block = (size_t)item * (size_t)out_count;
    char *buffer = allocate(3 * (size_t)size, block);
    Bruck bruck = {
        comm, rank, size, block, buffer, buffer + size * block, buffer + 2 * size * block};

    for (int i = 0; i < size; i++)
        memcpy(buffer + i * block, (const char *)out + (rank + i) % size * block, block);
    for (int bit = 1; bit < size; bit *= 2)
        take_step(&bruck, bit);
    for (int i = 0; i < size; i++)
        memcpy((char *)in + (rank - i + size) % size * block, buffer + i * block, block);
    free(buffer);
    return MPI_SUCCESS;
}
