// A node's processors, and how its ranks share them. A "cpu" is a hardware thread, by the
// operating system's number; a core has one or more.
#pragma once

#include "base/bitmap.h"

enum { MOST_CPUS = 4096 };

typedef struct {
    uint64_t words[MOST_CPUS / 64];
} CpuSet;

// The part of the node that this job's cgroup allows.
typedef struct {
    CpuSet cpus;
    uint16_t core_of[MOST_CPUS];
    int cores;
    int usable_cores; // fewer than `cores` under a cgroup's quota
    int numa_domains;
    double memory;
    char cpu_model[128];
} Node;

typedef struct {
    CpuSet cpus; // where the rank's threads may run
    int threads;
} Placement;

void node_describe(Node *node);

// node_describe's fallback without hwloc: reads the cores, NUMA domains and model of these cpus
// into a zeroed node. `root` is "", or for a test a directory that holds its own proc/ and sys/.
void node_read_linux(Node *node, const char *root, const CpuSet *cpus);

// One thread for each core that the rank may run on, a core that several may use counting as a
// fraction. Reads only the placements' cpus.
int fair_thread_count(const Node *node, const Placement *ranks, int count, int rank);

// The cores that the ranks' threads keep busy.
int cores_in_use(const Node *node, const Placement *ranks, int count);

// Whether some threads must take turns on a cpu.
bool threads_crowd(const Placement *ranks, int count);

// What wastes the node and how to mend it, for the caller to free; NULL if nothing does.
char *placement_warning(const Node *node, const Placement *ranks, int count);

// "0-3,8". The caller frees it.
char *cpu_set_text(const CpuSet *set);
