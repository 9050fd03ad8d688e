// What the parts of the pull phase share.
//
// A vertex is open while it must still pull. A sweep takes the open vertices a slice of numbers at
// a time. One stays open if a neighbour in its own or a later slice, which may yet change, could
// bring it nearer.
#pragma once

#include "kernels/sssp/state.h"

// sweep_local.c, on this rank alone. The open vertices among the numbers in words [first, end) read
// their local rows, and with `lightest_known` their lightest remote arcs, whose distances the halo
// has just brought. Lists those that must ask about other remote arcs.
void sweep_local_rows(Sssp *sssp, size_t first, size_t end, bool lightest_known);

// A first sweep may also leave a vertex open that has not asked about all its remote edges.
typedef enum { FIRST_SWEEP, LAST_SWEEP } SweepKind;

// sweep_remote.c. Collective. sweep_hubs pulls for the hubs whose distances are not final, and
// sweep_remote_rows for the vertices that sweep_local_rows listed.
void sweep_hubs(Sssp *sssp);
void sweep_remote_rows(Sssp *sssp, SweepKind kind, bool lightest_known);

// share.c. Collective. Gives every rank the distances of the changed replicated vertices among the
// numbers in words [first, end). It overwrites the search's list, which must have
// ENTRIES_A_SHARED_WORD entries for each rank: enough for one word's distances and its header.
enum { ENTRIES_A_SHARED_WORD = 64 + 4 };
void share_changes(const Sssp *sssp, size_t first, size_t end);
