// How much memory a rank may use, and how much it has used.
#pragma once

#include <stdbool.h>

typedef struct {
    double bytes;      // for this rank, what it already holds included
    int sharers;       // the ranks that draw on the same limit
    const char *limit; // reads well after "but ": "the node has"
} MemoryBudget;

// The tightest of the node's available memory, the cgroup's and the process's own limits.
MemoryBudget memory_budget(int ranks_on_node);

double memory_peak(void);

// Whether a file of that name would be kept in memory, as in /dev/shm.
bool memory_holds_file(const char *path);
