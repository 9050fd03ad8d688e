// The one place that decodes text as people save it: gzipped or not, UTF-8 or UTF-16 or UTF-32,
// with or without a byte-order mark, lines ended by LF, CRLF or CR. What comes out has no mark,
// no NUL, and "\n" after every line, the last included. Bytes of a legacy code page pass through
// unchanged, since they do no harm in a comment: check what you keep with text_is_utf8.
#pragma once

#include "base/problem.h"

#include <stddef.h>

// The whole file as a string, which the caller frees; NULL if it cannot be read, is no text, or is
// longer than `most_bytes`. Pipes work.
char *text_file_load(const char *path, size_t most_bytes, Problem *problem);

bool text_is_utf8(const char *text);
