// What the start of a file, and the flags, say about the rows that follow.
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

// Plain data, so that one rank can read it for all.
typedef struct {
    GraphFormat format;
    bool directed;
    uint64_t header_lines;
    bool shareable;    // every rank can read a part of the lines
    int64_t file_size; // as a ByteFile has it

    char separator;
    Columns columns;
    LabelKind labels;
    bool wordy;           // the ends would be taken for names without --labels
    int width;            // the cells in a row
    bool bare;            // no header says what they are
    bool any_width;       // a row of another width is no cause for doubt
    int most_columns;     // more would put the weight in doubt; 0 for any number
    bool optional_weight; // an edge without one weighs 1
    char weight_key[64];  // not empty if the weight's cell is a dictionary, which has it under this
    bool marked_rows;     // a row may begin with # or %, for its first cell is text
    bool unit_values;     // the last of three cells is 1 or -1 in all the first rows

    Count vertices, edges;           // binding, if layout_declares; otherwise only stated
    uint64_t second_vertices;        // the columns of a matrix with two sides; otherwise 0
    uint64_t first_row[MOST_COUNTS]; // its numbers, if it may hold counts in place of an edge,
    int first_row_width;             // and how many those are

    bool vertex_sizes;       // METIS: a line begins with the vertex's size,
    uint64_t vertex_weights; // and then this many weights
} Layout;

// The ways on from a bare table whose rows differ in length.
static const char uneven_advice[] =
    "--format adjacency-list reads a vertex and its neighbours from each line, --format metis the "
    "same under a line of counts, --header yes passes over such a line, and --columns 1,2 takes "
    "just one edge from each line";

static const char binary_advice[] =
    "--format pairs32 reads two 32-bit labels an edge, triples32 those and a float, pairs64 two "
    "64-bit labels, and binary the Graph500 reference's tuples";

// Whether the header's counts bind the file, and its vertices are 1 to their count.
static inline bool layout_declares(const Layout *layout) {
    return layout->format == FORMAT_MATRIX_MARKET || layout->format == FORMAT_DIMACS ||
           layout->format == FORMAT_METIS || layout->format == FORMAT_PAJEK;
}

// Whether the ends may be in any columns.
static inline bool layout_is_table(const Layout *layout) {
    return layout->format == FORMAT_EDGE_LIST || layout->format == FORMAT_TNTP;
}
