// A user's graph file as a tuple list. Every rank reads a share of it.
#pragma once

#include "tuples/graph_format.h"
#include "tuples/input/label_map.h"
#include "tuples/tuple_store.h"

typedef struct {
    const char *path;
    GraphFormat format;
    bool weighted;            // read and check weights; a file without any gets 1 on every edge
    const char *scratch_path; // TMPFILE, or NULL to keep the tuples in memory
    double memory_limit;      // bytes that this rank may use while reading; 0 for no limit
} InputRequest;

// Alike on every rank.
typedef struct {
    GraphFormat format;
    int64_t first, range; // the dense labels lie in [first, first + range)
    int64_t vertices;     // with declared isolated ones; less than `range` if that has gaps
    int64_t connected;    // at most this many of them have an edge
    bool directed;        // the file does not say that its edges are undirected
    bool has_weights;
    char warning[512]; // a doubt that does not stop the run, or ""
    LabelMap *labels;
} InputGraph;

// Collective; all ranks get the same result and problem. The list has at least one tuple.
bool input_read(InputGraph *graph, TupleList *list, const Group *group, const InputRequest *request,
                Progress *progress, Problem *problem);
void input_destroy(InputGraph *graph);
