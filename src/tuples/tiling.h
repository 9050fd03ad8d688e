// Reorders a rank's tuples to speed up validation on few ranks. There each rank has a table of all
// vertices (validate/marks.h), and looks up both ends of every tuple in it after each search.
// Neighbours in the list get nearby labels, so that those lookups hit the cache. Call it only after
// kernel 1, which must get the list in the generator's order.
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
