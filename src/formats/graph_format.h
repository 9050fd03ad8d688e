// The graph file formats.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    FORMAT_AUTO,   // by content and name
    FORMAT_BINARY, // the reference's tuples, with weights in NAME.weights
    FORMAT_EDGE_LIST,
    FORMAT_MATRIX_MARKET,
    FORMAT_DIMACS,
    FORMAT_METIS,
    FORMAT_PAJEK,
    FORMAT_TNTP,
    FORMAT_ADJACENCY_LIST,
    FORMAT_PAIRS32,   // two 32-bit labels an edge
    FORMAT_TRIPLES32, // those and a float
    FORMAT_PAIRS64,
    FORMAT_COUNT,
} GraphFormat;

// How a text file writes a vertex. LABELS_TWO_SIDED is for bipartite graphs, whose sources and
// targets are numbered separately.
typedef enum { LABELS_AUTO, LABELS_NUMBERS, LABELS_NAMES, LABELS_TWO_SIDED } LabelKind;

// Whether a table's first row is a header.
typedef enum { HEADER_AUTO, HEADER_YES, HEADER_NO } HeaderChoice;

// Indexed by the enumerations above. Each ends with NULL.
extern const char *const graph_format_names[FORMAT_COUNT + 1];
extern const char *const label_kind_names[];
extern const char *const header_choice_names[];

static inline bool format_is_binary(GraphFormat format) {
    return format == FORMAT_BINARY || format >= FORMAT_PAIRS32;
}

// The format that a name or a file extension ("mtx", "csv") stands for, in any letter case.
// FORMAT_COUNT if none.
GraphFormat graph_format_named(const char *name);

// What --format asks for. "csv" and "tsv" also name the separator of an edge list that is written.
typedef struct {
    GraphFormat format;
    char separator; // 0 to leave it to the file's name
} FormatChoice;

// What a file's name says of it.
typedef struct {
    GraphFormat format; // FORMAT_AUTO if nothing
    char separator;     // between the fields of an edge list
    bool gzipped;
    size_t length; // of the name without an ending such as .gz or .xz
} NameHint;

NameHint graph_name_hint(const char *path);

// Whether a file of this name is written as text, and so never taken for binary tuples.
static inline bool name_promises_text(NameHint hint) {
    return hint.format == FORMAT_EDGE_LIST || hint.format == FORMAT_MATRIX_MARKET;
}
