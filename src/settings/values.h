// The kinds of value an option can have, each read from text and written back to it.
#pragma once

#include "base/problem.h"
#include "io/text_numbers.h"

#include <stdint.h>
#include <stdio.h>

typedef struct ValueKind ValueKind;

typedef struct {
    const ValueKind *kind;
    int64_t least, most;        // of a whole number; `most` also bounds the length of a list
    const char *const *choices; // ends with NULL
} ValueType;

struct ValueKind {
    size_t size;
    // Fills a zeroed value. The message goes after the option's name: "must be ..., not 'x'".
    bool (*parse)(const ValueType *type, const char *text, void *value, Problem *problem);
    // Writes what `parse` reads, or nothing for a value that is not set.
    void (*print)(const ValueType *type, const void *value, FILE *out);
    void (*release)(void *value); // may be NULL
};

extern const ValueKind kind_flag;           // bool
extern const ValueKind kind_whole;          // int64_t
extern const ValueKind kind_number;         // double, above 0
extern const ValueKind kind_number_or_auto; // double; 0 is auto
extern const ValueKind kind_bytes;          // double
extern const ValueKind kind_text;           // char *
extern const ValueKind kind_choice;         // int
extern const ValueKind kind_graph_format;   // FormatChoice
extern const ValueKind kind_grid;           // GridChoice

extern const ValueKind kind_choices;   // unsigned, a bit for each
extern const ValueKind kind_words;     // Words; double quotes keep a comma in one
extern const ValueKind kind_numbers;   // Numbers, from a list and ranges
extern const ValueKind kind_seeds;     // Seeds
extern const ValueKind kind_initiator; // Initiator
