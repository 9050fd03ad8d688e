// Small pieces of text for messages and files.
#pragma once

#include <stdio.h>

// Returned by value, so that a call can stand among printf's arguments: `phrase_bytes(n).text`.
typedef struct {
    char text[48];
} Phrase;

Phrase phrase_bytes(double bytes);     // "1.50 GiB"
Phrase phrase_seconds(double seconds); // "12.3 ms"
Phrase phrase_teps(double teps);       // "2.41 GTEPS"
Phrase phrase_exact(double number);    // the fewest digits that read back as the same number
Phrase phrase_utc_now(void);           // "2030-01-31T23:59:59.123Z"

// A grid as --grid would name it: "4x2", or with an incomplete last row "auto (23 columns)".
Phrase phrase_grid(int ranks, int columns);

// The ending of a counted noun: "" or "s".
const char *plural(double count);

// As sprintf, into memory that the caller frees.
char *text_format(const char *format, ...) __attribute__((format(printf, 1, 2)));

// Text of any length, written through `stream`. It must not move between the two calls.
typedef struct {
    FILE *stream;
    char *text;
    size_t length;
} TextBuilder;

FILE *text_begin(TextBuilder *builder);
char *text_end(TextBuilder *builder); // the caller frees it

// Cuts white space off both ends, in place.
char *text_trim(char *text);
