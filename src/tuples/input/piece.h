// A run of lines below the header, as one thread parses it.
#pragma once

#include "tuples/input/edges.h"
#include "tuples/input/layout.h"

// Lines count from the start of the piece, or of a rank's share once pieces are added up.
typedef struct {
    uint64_t lines;
    uint64_t rows;           // METIS: the lines that stand for a vertex
    uint64_t last_used_row;  // METIS: the last row that is not blank, counted from 1,
    uint64_t last_used_line; // and its line
    char fault[256];         // what is wrong with the last of the lines, or ""
} LineTally;

typedef struct {
    Text text;
    Edges edges; // a METIS edge begins at its row in the piece, counted from 1
    LineTally tally;
} Piece;

// Stops at the first fault.
void piece_parse(Piece *piece, const Layout *layout, bool weights_wanted);
