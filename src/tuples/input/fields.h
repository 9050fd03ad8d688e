// The fields of a line of text.
#pragma once

#include "base/text_file.h"

#include <stdint.h>

// As a separator: any run of spaces and tabs.
enum { BLANKS = ' ' };

typedef struct {
    const char *at; // NULL after the last field
    const char *end;
    char separator;
} Fields;

static inline size_t text_length(Text text) {
    return (size_t)(text.end - text.begin);
}

static inline bool is_blank(char byte) {
    return byte == ' ' || byte == '\t';
}

static inline bool is_digit(char byte) {
    return (unsigned char)(byte - '0') < 10;
}

static inline const char *skip_blanks(const char *at, const char *end) {
    while (at < end && is_blank(*at))
        at++;
    return at;
}

Fields fields_of(Text line, char separator);

// The next field, without the blanks and quotes around it.
bool fields_next(Fields *fields, Text *field);

// Empty if the line has no such column.
Text field_at(Text line, char separator, int column);

// Up to the last field that is not empty.
int field_count(Text line, char separator);

// Nothing but blanks and separators, as a spreadsheet saves an empty row.
bool line_is_empty(Text line);
bool line_is_comment(Text line);

// In any letter case.
bool text_equals(Text text, const char *word);
bool text_contains(Text text, const char *word);

// The start of a field, safe to print.
typedef struct {
    char text[48];
} Excerpt;
Excerpt excerpt_of(Text field);
