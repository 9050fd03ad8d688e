// Splits a line of text into fields. A "raw" field still has its quotes.
#pragma once

#include "io/text_file.h"

#include <stdint.h>
#include <string.h>

// As a separator: any run of spaces and tabs.
enum { BLANKS = ' ' };

typedef struct {
    const char *at; // NULL after the last field
    const char *end;
    char separator;
    bool open_quote; // a field began with a double quote that the line does not close
} Fields;

static inline size_t text_length(Text text) {
    return (size_t)(text.end - text.begin);
}

static const char separators[] = ";\t,| "; // in the order in which they are tried

static inline bool has_separator(Text line, char separator) {
    return separator == BLANKS || memchr(line.begin, separator, text_length(line));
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

// The next field, without the blanks around it. A Python dictionary that ends the line is one.
bool fields_next_raw(Fields *fields, Text *field);
// The same without its quotes, and without the blanks inside those.
bool fields_next(Fields *fields, Text *field);

Text text_trimmed(Text text);
Text text_unquoted(Text text);

// Copies a raw field without its double quotes, as RFC 4180 reads it.
// `name` has room for the whole field and a NUL.
void field_as_name(Text field, char *name);

// Lets a quoted cell span lines: each "\n" inside one becomes "\r", which text otherwise lacks.
// Returns the end of the last row that is known to be whole; with `is_all`, every row is.
char *join_quoted_lines(char *begin, char *end, bool is_all);

// Lines beyond the first in a row that was joined.
size_t joined_lines(Text row);

// Empty if the line has no such column.
Text field_at(Text line, char separator, int column);

// Up to the last field that is not empty.
int field_count(Text line, char separator);

// Nothing but blanks and separators, as a spreadsheet saves an empty row.
bool line_is_empty(Text line);
bool line_is_comment(Text line);
bool line_is_rule(Text line); // as under the names of a table's columns, or Excel's "sep=;"

// A row of a TNTP file, without its indent and its closing semicolon.
Text tntp_row(Text line);

// An adjacency list may write "1: 2 3".
static inline Text without_colon(Text field) {
    return (Text){field.begin, field.end - (field.end > field.begin && field.end[-1] == ':')};
}

static inline Text text_of(const char *string) {
    return (Text){string, strchr(string, '\0')};
}

static inline bool texts_match(Text a, Text b) {
    return text_length(a) == text_length(b) && memcmp(a.begin, b.begin, text_length(a)) == 0;
}

// In any letter case.
bool text_begins(Text text, const char *word);
bool text_equals(Text text, const char *word);
bool text_contains(Text text, const char *word);
// Whether the text matches any of the shell patterns, given with blanks between them: "readme*
// *.md". Letter case is ignored.
bool matches_any(Text text, const char *patterns);

// The start of a field, safe to print.
typedef struct {
    char text[48];
} Excerpt;
Excerpt excerpt_of(Text field);
