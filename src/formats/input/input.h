// Reads a user's graph file into a tuple list; this is the directory's entry point. Rank 0 detects
// the format and columns (detection.c), the ranks read the edges (text_reader.c, binary_reader.c),
// and sparse labels are renumbered (label_map.c). An edge's two vertices are its "ends".
#pragma once

#include "base/warnings.h"
#include "formats/graph_format.h"
#include "formats/input/label_map.h"
#include "formats/input/name_table.h"
#include "tuples/tuple_store.h"

typedef struct {
    const char *path; // "-" for standard input
    GraphFormat format;
    bool weighted;            // read and check weights; a file without any gets 1 on every edge
    const char *scratch_path; // TMPFILE, or NULL to keep the tuples in memory
    double memory_limit;      // bytes that this rank may use while reading; 0 for no limit
    char *const *columns;     // the ends and perhaps the weight, by name or by position from 1
    size_t column_count;      // 0 to leave them to the file
    LabelKind labels;
    HeaderChoice header;
} InputRequest;

enum { MOST_IGNORED_NAMES = 32, SHOWN_EDGES = 3, MOST_EDGES_COMPARED = 1 << 18 };

typedef struct {
    char text[64];
} ColumnName;

// How the file was read, for the record and the summary. All its text is safe to print.
typedef struct {
    char member[512];   // of an archive, or ""
    ColumnName ends[2]; // as the header names them, or "column 1"
    ColumnName weight;  // "" if the file has none
    int ignored_count;  // of which the first are named
    ColumnName ignored[MOST_IGNORED_NAMES];
    LabelKind labels;
    uint64_t second_side;                // with two sides, what is added to the second end's labels
    bool vertex_list;                    // NAME.v added its vertices to those of NAME.e
    int64_t first_ends[2 * SHOWN_EDGES]; // dense labels of the first tuples
    double first_weights[SHOWN_EDGES];
    uint64_t lines_passed_over; // that gave neither an edge nor a vertex
    uint64_t self_loops;
    uint64_t repeats; // of an edge in either direction; an estimate past MOST_EDGES_COMPARED
    Warnings warnings;
} InputAccount;

// What is known of the graph that was read. It is the same on every rank, except for `names`.
typedef struct {
    GraphFormat format;
    int64_t first, range; // the dense labels lie in [first, first + range)
    int64_t vertices;     // with declared isolated ones; less than `range` if that has gaps
    int64_t connected;    // at most this many of them have an edge
    bool directed;        // the file does not say that its edges are undirected
    bool has_weights;
    InputAccount account;
    LabelMap *labels;
    NameTable *names; // by dense label; only on rank 0, and only with LABELS_NAMES
} InputGraph;

// Collective; all ranks get the same result and problem. The list has at least one tuple.
bool input_read(InputGraph *graph, TupleList *list, const Group *group, const InputRequest *request,
                Progress *progress, Problem *problem);
void input_destroy(InputGraph *graph);
