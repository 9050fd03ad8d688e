// Reorders a rank's tuples for a validator that has a copy of all the marks, and looks up both ends
// of every tuple, 64 times over. Neighbours in the list get nearby labels, and so find their marks
// in the cache. Kernel 1 must already have had the list in the generator's order.
#pragma once

#include "base/footprint.h"
#include "base/problem.h"
#include "base/progress.h"
#include "comm/group.h"
#include "comm/partition.h"
#include "tuples/tuple_list.h"

// Collective. The list is in memory or in a scratch file: a reused edge file is never written.
// Fails unless the reordered tuples are those that were stored.
bool tuple_list_tile(const TupleList *list, const Group *group, const Partition *labels,
                     Progress *progress, Problem *problem);
double tiling_bytes(const JobShape *shape, bool in_file);
