// Ranks that each read a share of a file may be reading different copies of it, such as one on each
// node's own disk. Shares of unequal copies would add up to a graph that is in none of them.
#pragma once

#include "comm/group.h"

// Collective. False if some rank already has a problem, or finds other bytes in the regular file at
// `path`. Reads nothing if all see one file; otherwise the ranks that share a copy read it once.
bool copies_are_equal(const Group *group, const char *path, Problem *problem);
