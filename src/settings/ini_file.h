// INI text as people write it: long lines, indents, quotes, and comments after a value.
#pragma once

#include "base/problem.h"
#include "base/warnings.h"

#include <stdio.h>

enum { LONGEST_INI_FILE = 1 << 20 };

typedef enum { INI_UTF8, INI_WINDOWS_1252, INI_UNKNOWN_CODE_PAGE } IniEncoding;

typedef struct {
    const char *section; // "" before the first
    const char *key;
    const char *value; // UTF-8, unless its code page is unknown
    int line;
    IniEncoding encoding;      // in which the value was written
    const char *close_comment; // a comment just one space after the value, so maybe part of it
} IniEntry;

// Called for each entry. ini_visit puts "FILE:LINE: " before the message of its problem.
typedef bool IniVisitor(void *context, const IniEntry *entry, Problem *problem);

// `text` comes from text_file_load. Stops at the first problem.
bool ini_visit(const char *path, const char *text, IniVisitor *visit, void *context,
               Problem *problem);

// Refuses a key that was met before. `first_line` starts as 0.
bool ini_note_key(const IniEntry *entry, int *first_line, Problem *problem);

// Warns that the entry's `close_comment`, which must not be NULL, may be meant as part of its
// value.
void ini_warn_of_comment(const IniEntry *entry, const char *path, Warnings *warnings);

// Writes a line that ini_visit reads back with the same value.
void ini_print_entry(const char *key, const char *value, FILE *out);
