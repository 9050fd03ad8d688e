// How every reader speaks of a file that could be read in another way. A flag silences only the
// doubts whose messages end with it. Evidence against a reading that a flag has forced stays, as a
// warning. Rank 0's warnings are the ones that are kept.
#pragma once

#include "formats/input/reading.h"

typedef enum { BY_NOTHING, BY_COLUMNS, BY_HEADER, BY_NUMBERS, BY_NAMES, BY_FORMAT } Flag;

bool is_settled(const Reading *reading, Flag flag);

// Warns, unless the flag is given. Line 0 stands for the whole file.
void doubt(const Reading *reading, uint64_t line, Flag settling, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

// Sets the problem and returns false; or, if the flag is given, warns and returns true.
bool refuse_unless(const Reading *reading, uint64_t line, Flag forcing, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

#define REFUSE(reading, line, ...) refuse_unless(reading, line, BY_NOTHING, __VA_ARGS__)
