#include "comm/share.h"

#include "base/memory.h"
#include "base/numbers.h"

#include <string.h>

enum { TAG_TO_FIRST = 100 };

char *share_text(const Group *group, const char *text) {
    int64_t bytes = group->rank == 0 && text ? (int64_t)strlen(text) + 1 : 0;
    group_max(group, &bytes, 1);
    if (bytes == 0)
        return NULL;
    char *copy = allocate((size_t)bytes, 1);
    if (group->rank == 0 && text)
        memcpy(copy, text, (size_t)bytes);
    share_bytes(group, copy, (size_t)bytes);
    return copy;
}

bool share_problem(const Group *group, Problem *problem) {
    int64_t first = problem->status == STATUS_OK ? group->size : group->rank;
    group_min(group, &first, 1);
    if (first < group->size && group->size > 1)
        MPI_Bcast(problem, sizeof *problem, MPI_BYTE, (int)first, group->comm);
    return first == group->size;
}

double share_largest(const Group *group, double value) {
    if (group->size > 1)
        MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, group->comm);
    return value;
}

void share_bytes(const Group *group, void *data, size_t bytes) {
    for (size_t done = 0; group->size > 1 && done < bytes; done += group->message_limit)
        MPI_Bcast((char *)data + done, (int)min_size(bytes - done, group->message_limit), MPI_BYTE,
                  0, group->comm);
}

void share_with_first(const Group *group, int sender, void *data, size_t bytes) {
    if (sender != 0 && group->rank == sender) // synchronous, or early senders would flood rank 0
        MPI_Ssend(data, (int)bytes, MPI_BYTE, 0, TAG_TO_FIRST, group->comm);
    else if (sender != 0 && group->rank == 0)
        MPI_Recv(data, (int)bytes, MPI_BYTE, sender, TAG_TO_FIRST, group->comm, MPI_STATUS_IGNORE);
}
