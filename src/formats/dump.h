// Results as files. A generated graph's are binary, an entry for each vertex; a graph file's are
// text, a vertex and its value on each line, in the file's own labels. Rank 0 alone touches them,
// a piece at a time, so the nodes need no shared disk. All of this is collective.
#pragma once

#include "comm/partition.h"
#include "formats/input/input.h"

// The graph that the results are of.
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
