// The nodes that a job runs on, and its threads.
#pragma once

#include "base/problem.h"
#include "base/simd.h"
#include "comm/group.h"
#include "machine/node.h"

enum { LONGEST_HOST_NAME = 64 };

typedef struct {
    Node node;             // this rank's
    Placement *placements; // of this node's ranks
    int ranks_on_node;
    bool leads_node; // true on one rank of each node
    int node_number; // from 0, in the order of those ranks
    char host[LONGEST_HOST_NAME + 1];

    // Of the whole job.
    int nodes;
    uint64_t hosts_checksum; // of their names, in any order
    int cores;               // in use
    int threads;             // of the rank with the most
    double memory;
    Simd best_simd; // that every rank has
    bool crowded;   // some node runs more threads than they have cpus
    char *warning;  // about the placement on some node, or NULL
} Machine;

// Collective. Unless OMP_NUM_THREADS does, it sets the number of threads: this rank's fair share of
// the node's cores.
Machine *machine_survey(const Group *world);
void machine_destroy(Machine *machine);

// Collective. Refuses threads whose stacks the kernels would overrun.
bool machine_check_stacks(const Group *world, Problem *problem);
