// What the readers of all formats are given, and what they find.
#pragma once

#include "tuples/input/edges.h"

typedef struct {
    const Group *group;
    const InputRequest *request;
    Progress *progress;
    Problem *problem;

    InputGraph *graph; // a reader sets format, directed, has_weights and warning
    Edges edges;       // this rank's run; weighted if weights are wanted and present
    uint64_t declared; // the file has the vertices 1 to this; 0 if it does not say
} Reading;

// Both are collective, and give all ranks the same result and problem.
bool read_text_graph(Reading *reading);
bool read_binary_graph(Reading *reading);

// Collective. Gives the graph its label map and counts, and the edges their dense labels.
void map_labels(Reading *reading);
