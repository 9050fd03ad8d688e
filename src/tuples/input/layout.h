// What the start of a text file says about the lines that follow.
#pragma once

#include "tuples/graph_format.h"
#include "tuples/input/fields.h"

enum { NO_COLUMN = -1 };

typedef struct {
    int labels[2];
    int weight; // or NO_COLUMN
} Columns;

typedef struct {
    GraphFormat format;
    bool directed;
    uint64_t header_lines;

    char separator;
    Columns columns;
    int most_columns; // more would put the weight in doubt; 0 for any number

    uint64_t count_line; // the line with these counts, or 0; an edge list's is only a comment
    uint64_t vertices, edges;

    bool vertex_sizes;       // METIS: a line begins with the vertex's size,
    uint64_t vertex_weights; // and then this many weights
} Layout;

// Reads up to the first line of edges. `format` is the user's choice, which may be FORMAT_AUTO.
bool layout_read(Layout *layout, TextFile *file, const char *path, GraphFormat format,
                 bool weights_wanted, Problem *problem);

// Sets "PATH:LINE: ...", as bad input. Returns false.
bool problem_at_line(Problem *problem, const char *path, uint64_t line, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
