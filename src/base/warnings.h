// Doubts that do not stop a command, gathered for whoever tells the user.
#pragma once

#include <stdint.h>

enum { MOST_WARNINGS = 6 };

// Starts as {0}. Warnings after the first MOST_WARNINGS are dropped.
typedef struct {
    int count;
    char lines[MOST_WARNINGS][768];
} Warnings;

// Adds "PATH:LINE: ...", or "PATH: ..." if `line` is 0.
void warn_at(Warnings *warnings, const char *path, uint64_t line, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
