// Warnings ("doubts") and refusals for a file that could be read in more than one way. A
// command-line flag silences only the doubts whose messages recommend it. Where a flag forces a
// reading, the evidence against it becomes a warning. Only rank 0's warnings are kept.
#pragma once

#include "formats/input/reading.h"

// The flag that settles a doubt: none, --columns, --header, --labels numbers or names, or --format.
typedef enum { BY_NOTHING, BY_COLUMNS, BY_HEADER, BY_NUMBERS, BY_NAMES, BY_FORMAT } Flag;

// Whether the user gave that flag.
bool is_settled(const Reading *reading, Flag flag);

// Warns, unless the flag is given. Line 0 stands for the whole file.
void doubt(const Reading *reading, uint64_t line, Flag settling, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

// Sets the problem and returns false; or, if the flag is given, warns and returns true.
bool refuse_unless(const Reading *reading, uint64_t line, Flag forcing, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

#define REFUSE(reading, line, ...) refuse_unless(reading, line, BY_NOTHING, __VA_ARGS__)
