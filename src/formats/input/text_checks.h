// What can be judged only once all lines of a text file are read.
#pragma once

#include "formats/input/doubts.h"
#include "formats/input/piece.h"

// Collective. Compares the edges with the counts that the header declares, and judges the signs
// (piece.h). `lines_before` counts the lines before this rank's share, with the header's.
bool finish_text(Reading *reading, const LineTally *tally, uint64_t lines_before);

// On rank 0, which has the names. number_name gives a raw field its vertex number, and judge_names
// warns of suspect names once all are read.
bool number_name(Reading *reading, Text field, uint64_t *number);
void judge_names(const Reading *reading);
