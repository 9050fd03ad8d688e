// A file's layout: what its first lines, and the flags, say about the rows that follow. It has
// nothing to do with a job's layout of ranks and threads.
#pragma once

#include "formats/graph_format.h"
#include "formats/input/fields.h"

enum { NO_COLUMN = -1, MOST_COUNTS = 4 };

typedef struct {
    int labels[2];
    int weight; // or NO_COLUMN
} Columns;

typedef struct {
    uint64_t value, line; // the line is 0 if the file gives no such count
} Count;

// It has no pointers, so that rank 0 can fill it and broadcast its bytes.
typedef struct {
    GraphFormat format;
    bool directed;
    uint64_t header_lines;
    bool shareable;    // every rank can read a part of the lines
    int64_t file_size; // as a ByteFile has it

    char separator;
    Columns columns;
    LabelKind labels;
    bool wordy;           // the ends hold mostly words, so are names unless --labels says not
    int width;            // the cells in a row
    bool bare;            // no header names the columns
    bool any_width;       // a row of another width is no cause for doubt
    int most_columns;     // a longer row is refused, as its weight is unclear; 0 for no limit
    bool optional_weight; // an edge without one weighs 1
    char weight_key[64];  // the weight's key if its cell is a Python dictionary; else empty
    bool marked_rows;     // a row may begin with # or %, for its first cell is text
    bool unit_values;     // the last of three cells is 1 or -1 in all the first rows

    Count vertices, edges;           // enforced if layout_declares; else a mismatch only warns
    uint64_t second_vertices;        // the columns of a matrix with two sides; otherwise 0
    uint64_t first_row[MOST_COUNTS]; // its numbers, if it may hold counts and not an edge
    int first_row_width;             // how many of first_row are set

    bool vertex_sizes;       // METIS: a line begins with the vertex's size,
    uint64_t vertex_weights; // and then this many weights
} Layout;

// Advice for a table without a header whose rows differ in length.
static const char uneven_advice[] =
    "--format adjacency-list reads a vertex and its neighbours from each line, --format metis the "
    "same under a line of counts, --header yes passes over such a line, and --columns 1,2 takes "
    "just one edge from each line";

static const char binary_advice[] =
    "--format pairs32 reads two 32-bit labels an edge, triples32 those and a float, pairs64 two "
    "64-bit labels, and binary the Graph500 reference's tuples";

// Whether the format's header declares exact counts, and numbers the vertices from 1.
static inline bool layout_declares(const Layout *layout) {
    return layout->format == FORMAT_MATRIX_MARKET || layout->format == FORMAT_DIMACS ||
           layout->format == FORMAT_METIS || layout->format == FORMAT_PAJEK;
}

// Whether the ends may be in any columns.
static inline bool layout_is_table(const Layout *layout) {
    return layout->format == FORMAT_EDGE_LIST || layout->format == FORMAT_TNTP;
}
