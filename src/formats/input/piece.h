// A piece is the run of whole lines that one thread parses. It is unrelated to a hub's piece.
#pragma once

#include "formats/input/edges.h"
#include "formats/input/layout.h"

// Oddities that the parser notes and passes on. text_checks.c judges them once the whole file is
// read.
typedef enum {
    SIGN_OPEN_QUOTE,     // a cell may go on in the next line
    SIGN_UNEVEN,         // a row's width differs from the layout's
    SIGN_DECIMAL_COMMA,  // in a weight
    SIGN_THOUSANDS,      // a weight such as 1.250
    SIGN_WEIGHT,         // an optional weight is there
    SIGN_NO_WEIGHT,      // or is not
    SIGN_OTHER_KEYS,     // a dictionary has no weight, but something else
    SIGN_ARCS,           // Pajek: directed edges follow
    SIGN_EDGE_LIKE_NOTE, // a comment has the shape of an edge between names
    SIGN_TOTAL,          // a row begins with a word such as "Total", which is no end
    SIGN_NO_ENDS,        // a row has neither end, and is skipped
    SIGN_COUNT,
} Sign;

// Lines count from the start of the piece, or of a rank's share once pieces are added up.
typedef struct {
    uint64_t lines;
    uint64_t passed_over;       // the lines that give neither an edge nor a vertex
    uint64_t rows;              // METIS: the lines that stand for a vertex
    uint64_t last_used_row;     // METIS: the last row that is not blank, counted from 1,
    uint64_t last_used_line;    // and its line
    uint64_t signs[SIGN_COUNT]; // the first line that shows each, or 0
    char fault[512];            // what is wrong with the last of the lines, or ""
} LineTally;

// Stands for the neighbour of a vertex that an adjacency list gives none.
#define NO_NEIGHBOUR UINT64_MAX

// Some ends in `edges` are provisional. In a METIS file the first end is the row's position in the
// piece, from 1. With LABELS_NAMES an end holds the name's offset and length in `text`, which
// piece_name decodes.
typedef struct {
    Text text;
    Edges edges;
    LineTally tally;
} Piece;

// Stops at the first fault.
void piece_parse(Piece *piece, const Layout *layout);

// The raw field that an end stands for, with LABELS_NAMES.
Text piece_name(const Piece *piece, uint64_t end);

// Parses a line of any shape. The fast path in piece.c gives the same edges for the usual lines.
bool parse_line(Piece *piece, const Layout *layout, Text line);

static inline void tally_sign(LineTally *tally, Sign sign) {
    if (!tally->signs[sign])
        tally->signs[sign] = tally->lines;
}
