// Writes and reads kernels' results, for --dump and `validate`. For a generated graph the files are
// binary, with an entry for each vertex. For a graph file they are text, with a vertex and its
// value on each line, in the file's own labels. Only rank 0 opens them, and it passes them on in
// pieces, so the nodes need no shared disk. The dump_ functions are collective.
#pragma once

#include "comm/partition.h"
#include "formats/input/input.h"

// The graph that the results belong to.
typedef struct {
    const Group *world;
    const InputGraph *source;
    const Partition *partition; // of the result arrays
    bool generated;
} DumpGraph;

typedef enum { COLUMN_PARENTS, COLUMN_COMPONENTS, COLUMN_DISTANCES } DumpColumn;

enum { DUMP_PIECE = 1 << 15 }; // entries handled at once

static inline size_t column_entry_size(DumpColumn column) {
    return column == COLUMN_DISTANCES ? sizeof(float) : sizeof(int64_t);
}

// Writes STEM.parents, STEM.components or STEM.distances from the ranks' result arrays.
bool dump_column(const DumpGraph *graph, DumpColumn column, const void *own, const char *stem,
                 Problem *problem);

// Writes STEM.edges, a weighted edge list in text.
bool dump_edges(const DumpGraph *graph, const TupleList *edges, const char *stem, Problem *problem);

// Reads parents or distances, in either form, into this rank's share of the partition. Vertices
// that a text file leaves out are unreached.
bool dump_read(const DumpGraph *graph, DumpColumn column, const char *path, void *own,
               Problem *problem);
