// Telling the encoding of a file or a string, and making text fit to keep or to show.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    bool binary;        // no text in any encoding
    const char *wide;   // iconv's name for UTF-16 or UTF-32; NULL for bytes taken as they are
    size_t mark_length; // of the byte-order mark
} TextEncoding;

TextEncoding text_encoding_of(const char *sample, size_t length);

bool text_is_utf8(const char *text);

// What Windows programs in western Europe save as "ANSI", as UTF-8 that the caller frees. NULL if
// the text is not that.
char *text_from_windows_1252(const char *text);

// Control characters, which a terminal would obey, and bytes that are not UTF-8 become '?'.
void text_make_printable(char *text);
