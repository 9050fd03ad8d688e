// Where a rank's run begins, when runs of any length lie in rank order.
#pragma once

#include "comm/group.h"

// Collective.
static inline uint64_t sum_of_earlier_ranks(const Group *group, uint64_t value) {
    uint64_t through_own = value;
    if (group->size > 1)
        MPI_Scan(&value, &through_own, 1, MPI_UINT64_T, MPI_SUM, group->comm);
    return through_own - value;
}
