// The state of reading one graph file, shared by the readers of all formats.
#pragma once

#include "formats/input/edges.h"
#include "formats/input/layout.h"
#include "io/byte_file.h"

#include <limits.h>

// Labels past 2^32 imply SCALE 33 or more, and so far more edges than this. In a shorter binary
// file they suggest that the format is wrong.
enum { MOST_EDGES_OF_A_SMALL_GRAPH = 1 << 30 };

typedef struct {
    const Group *group;
    const InputRequest *request;
    Progress *progress;
    Problem *problem;
    ByteFile *file;            // on rank 0, still unread; a reader that takes it leaves NULL
    char name[PATH_MAX + 520]; // of the file, for messages

    InputGraph *graph; // a reader sets its account and names
    Layout layout;
    Edges edges;       // this rank's run; weighted if weights are wanted and present
    Edges lone;        // a self-loop for each vertex that is listed without an edge
    uint64_t declared; // the file has the vertices 1 to this; 0 if it does not say
    bool recoded;      // some name was not UTF-8
    Survey survey;     // of the edges with the file's labels, once map_labels has made it
} Reading;

// Opens the file, and refuses it unless it has `size`, the size that rank 0 saw. NULL with a
// problem.
ByteFile *open_same_file(const char *path, int64_t size, Problem *problem);

// Applies --columns, --header and --labels to a format that is no table, and names its columns.
bool take_fixed_columns(Reading *reading);

// All that follows is collective, and gives all ranks the same result and problem.
bool read_text_graph(Reading *reading);
bool read_binary_graph(Reading *reading);

// Gives the graph its label map and counts, and the edges their dense labels.
bool map_labels(Reading *reading);

// After map_labels: warns of what only all edges together can show, and completes the account.
void check_edges(const Reading *reading);
