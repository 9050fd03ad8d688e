// The one place that decodes text as people save it: compressed or not, UTF-8 or UTF-16 or UTF-32,
// with or without a byte-order mark, lines ended by LF, CRLF or CR. What comes out has no mark,
// no NUL, and "\n" after every line, the last included. Bytes of a legacy code page pass through
// unchanged, since they do no harm in a comment: check what you keep with text_is_utf8.
#pragma once

#include "io/byte_file.h"
#include "io/text_encoding.h"

#include <stddef.h>

// The whole file as a string, which the caller frees; NULL if it cannot be read, is no text, or is
// longer than `most_bytes`. Pipes work.
char *text_file_load(const char *path, size_t most_bytes, Problem *problem);

// A large file, a line or a block at a time. The text stays valid until the next call, and the 32
// bytes after it may be read.
typedef struct TextFile TextFile;

typedef struct {
    const char *begin, *end;
} Text;

// NULL if the file cannot be read or is no text. `path` must outlive the file.
TextFile *text_file_open(const char *path, Problem *problem);
// The same for a file from which nothing has been read. It closes `bytes`, also if it fails.
TextFile *text_file_adopt(ByteFile *bytes, Problem *problem);
void text_file_close(TextFile *file);

// A line is refused past 16 MiB, unless this allows more.
void text_file_allow_lines(TextFile *file, size_t bytes);

// The next line, which stays next until it is skipped. line->end points at a "\n" or "\r". False
// at the end of the file, or with a problem.
bool text_file_peek_line(TextFile *file, Text *line, Problem *problem);
void text_file_skip_line(TextFile *file);

// The next lines, without consuming them: 256 KiB or more, unless `*is_all`. Their line ends are
// not unified.
bool text_file_peek_lines(TextFile *file, Text *lines, bool *is_all, Problem *problem);
// Makes every line end "\n", in place. Returns the new end.
char *unify_line_ends(char *begin, char *end);

// Whether ranks can each read a share of the file. That needs seeking, so it must be a regular
// file, uncompressed, and neither UTF-16 nor UTF-32.
bool text_file_has_shares(const TextFile *file);
// From here on, blocks come from one of `shares` consecutive runs of the remaining lines.
bool text_file_keep_share(TextFile *file, int share, int shares, Problem *problem);

// A few MiB of whole lines. False at the end of the file or share, or with a problem.
bool text_file_next_block(TextFile *file, Text *block, Problem *problem);

// How much of the reading is done, from 0 to 1.
double text_file_fraction(const TextFile *file);
