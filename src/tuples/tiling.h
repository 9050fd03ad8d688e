// Reorders a rank's tuples so that neighbours in the list have nearby labels. Validation looks up
// both ends of every tuple, 64 times over, and then finds them in the cache. Kernel 1 must already
// have had the list in the generator's order.
#pragma once

#include "base/footprint.h"
#include "base/problem.h"
#include "base/progress.h"
#include "comm/partition.h"
#include "tuples/tuple_list.h"

// Not collective. The list is in memory or in a scratch file: a reused edge file is never written.
bool tuple_list_tile(const TupleList *list, const Partition *labels, Progress *progress,
                     Problem *problem);
double tiling_bytes(const JobShape *shape);
