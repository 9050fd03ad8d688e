// Making, keeping and ending a tuple list.
#pragma once

#include "base/footprint.h"
#include "base/problem.h"
#include "base/progress.h"
#include "base/simd.h"
#include "comm/group.h"
#include "generator/recipe.h"
#include "tuples/tuple_file.h"

typedef struct {
    Recipe recipe;
    Simd simd;
    bool weighted;
} Generation;

// Collective. Writes one file of the binary format, as graph_write_column does.
typedef bool ColumnWriter(const Group *group, const Generation *generation, Column column,
                          const char *path, Progress *progress, Problem *problem);

// Where the tuples are kept, as TMPFILE and REUSEFILE choose. Without `reuse`, each rank keeps its
// tuples in an unlinked file in the directory of `path`, and a file called `path` is left alone.
// With it, `path` is an edge file that all ranks share: `reuse` writes it if it is absent, and it
// is compared in full with the recipe's tuples.
typedef struct {
    const char *path;    // NULL keeps the tuples in memory
    ColumnWriter *reuse; // or NULL
} TupleStorage;

// Collective; all ranks get the same result and problem. Begins and ends its own progress phases.
bool tuple_list_generate(TupleList *list, const Group *group, const Generation *generation,
                         TupleStorage storage, Progress *progress, Problem *problem);
void tuple_list_destroy(TupleList *list);

// Collective. Whether a list in memory still holds what was stored. A file is checked as it is
// read.
bool tuple_list_is_intact(const TupleList *list, const Group *group, Problem *problem);

// Collective. Seconds for one pass over the list on the slowest rank, as measured so far.
typedef struct {
    double reading; // 0 for a list in memory
    double generating;
} PassTimes;
PassTimes tuple_list_pass_times(const TupleList *list, const Group *group);

// Gives up the memory or files of a generated list. From now on, reading makes its tuples again.
void tuple_list_regenerate(TupleList *list);

// The bytes that this rank has read from the list's files.
uint64_t tuple_list_bytes_read(const TupleList *list);

// Collective. The sum of an XXH3 of each (index, tuple) as first stored, without weights.
uint64_t tuple_list_fingerprint(const TupleList *list, const Group *group);

Footprint tuple_list_footprint(const JobShape *shape, bool in_file);
