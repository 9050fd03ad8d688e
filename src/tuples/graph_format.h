// The graph file formats.
#pragma once

#include <stdbool.h>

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

// What a file's name says of it.
typedef struct {
    GraphFormat format; // FORMAT_AUTO if nothing
    char separator;     // between the fields of an edge list
    bool gzipped;
} NameHint;

NameHint graph_name_hint(const char *path);

// Whether a file of this name is written as text, and so never taken for binary tuples.
static inline bool name_promises_text(NameHint hint) {
    return hint.format == FORMAT_EDGE_LIST || hint.format == FORMAT_MATRIX_MARKET;
}
