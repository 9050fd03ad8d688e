// What can be judged only once all lines of a text file are read.
#pragma once

#include "formats/input/doubts.h"
#include "formats/input/piece.h"

// Collective. Compares the edges with a binding header and weighs the signs that the lines gave.
// `lines_before` this rank's share include the header.
bool finish_text(Reading *reading, const LineTally *tally, uint64_t lines_before);

// On the rank that has the names: numbers a raw field, and judges all names at the end.
bool number_name(Reading *reading, Text field, uint64_t *number);
void judge_names(const Reading *reading);
