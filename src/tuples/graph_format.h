// The graph file formats.
#pragma once

typedef enum {
    FORMAT_AUTO,   // by content and name
    FORMAT_BINARY, // the reference's tuples, with weights in NAME.weights
    FORMAT_EDGE_LIST,
    FORMAT_MATRIX_MARKET,
    FORMAT_DIMACS,
    FORMAT_METIS,
    FORMAT_COUNT,
} GraphFormat;

// By GraphFormat, then NULL.
extern const char *const graph_format_names[FORMAT_COUNT + 1];

// The format that a name or a file extension ("mtx", "csv") stands for, in any letter case.
// FORMAT_COUNT if none.
GraphFormat graph_format_named(const char *name);
