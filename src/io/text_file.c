#include "io/text_file.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "base/phrase.h"

#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_READ = 1 << 16, LOOK_AHEAD = 1 << 18, LARGEST_READ = 1 << 22, SLACK = 64 };

// Long enough for a table whose cell holds a geometry, such as a coastline.
enum { USUAL_LONGEST_LINE = 1 << 24 };

struct TextFile {
    ByteFile *bytes;
    const char *wide; // the encoding that `converter` reads, or NULL
    iconv_t converter;
    char partial[8]; // a wide character that a read cut in two
    size_t partial_length;

    char *buffer; // decoded, with its line ends as they came; [next, filled) is unread
    size_t capacity, next, filled;
    size_t read_size;    // doubles, so that a small file costs little
    bool ended;          // nothing is left to decode
    bool added_line_end; // the last line had none
    size_t line_end;     // just after the line last peeked at
    size_t longest_line;
    int64_t share_begin;
};

static char *make_space(TextFile *file, size_t more) {
    if (file->next > 0)
        memmove(file->buffer, file->buffer + file->next, file->filled - file->next);
    file->filled -= file->next;
    file->next = 0;
    if (file->filled + more + SLACK > file->capacity) {
        file->capacity = 2 * file->filled + more + SLACK;
        file->buffer = reallocate(file->buffer, file->capacity, 1);
    }
    return file->buffer + file->filled;
}

// Converts the `length` bytes that lie just after the decoded text.
static bool convert_wide(TextFile *file, size_t length, Problem *problem) {
    size_t left = file->partial_length + length;
    char *raw = allocate(left, 1);
    memcpy(raw, file->partial, file->partial_length);
    memcpy(raw + file->partial_length, file->buffer + file->filled, length);
    char *from = raw;
    size_t space = 2 * left;
    char *to = make_space(file, space);
    bool whole = iconv(file->converter, &from, &left, &to, &space) != (size_t)-1;
    bool valid = whole || (errno == EINVAL && !file->ended && left <= sizeof file->partial);
    file->filled = (size_t)(to - file->buffer);
    file->partial_length = valid ? left : 0;
    memcpy(file->partial, from, file->partial_length);
    free(raw);
    return valid || problem_set(problem, STATUS_USAGE, "%s is truncated or damaged %s text",
                                file->bytes->path, file->wide);
}

static bool read_raw(TextFile *file, size_t *length, Problem *problem) {
    size_t wanted = file->read_size;
    file->read_size = min_size(2 * wanted, LARGEST_READ);
    if (!byte_file_read(file->bytes, make_space(file, wanted), wanted, length, problem))
        return false;
    file->ended = *length < wanted;
    return true;
}

static bool is_line_end(char byte) {
    return byte == '\n' || byte == '\r';
}

// Takes the `length` bytes that read_raw left into the text.
static bool decode(TextFile *file, size_t length, Problem *problem) {
    size_t checked = file->filled - file->next;
    if (!file->wide)
        file->filled += length;
    else if (!convert_wide(file, length, problem))
        return false;
    if (memchr(file->buffer + file->next + checked, 0, file->filled - file->next - checked))
        return problem_set(problem, STATUS_USAGE,
                           "%s has NUL bytes among its text, so it is damaged", file->bytes->path);
    file->added_line_end =
        file->ended && file->filled > file->next && !is_line_end(file->buffer[file->filled - 1]);
    if (file->added_line_end)
        file->buffer[file->filled++] = '\n';
    memset(file->buffer + file->filled, 0, SLACK - 1);
    return true;
}

static bool read_more(TextFile *file, Problem *problem) {
    size_t length = 0;
    return read_raw(file, &length, problem) && decode(file, length, problem);
}

static bool start_decoding(TextFile *file, Problem *problem) {
    size_t length = 0;
    if (!read_raw(file, &length, problem))
        return false;
    TextEncoding encoding = text_encoding_of(file->buffer, length);
    if (encoding.binary)
        return problem_set(problem, STATUS_USAGE, "%s is not a text file", file->bytes->path);
    if (encoding.wide) {
        file->converter = iconv_open("UTF-8", encoding.wide);
        if ((intptr_t)file->converter == -1)
            return problem_set(problem, STATUS_USAGE,
                               "%s is %s, which this system cannot convert; save it as UTF-8",
                               file->bytes->path, encoding.wide);
        file->wide = encoding.wide;
    }
    length -= encoding.mark_length;
    memmove(file->buffer, file->buffer + encoding.mark_length, length);
    return decode(file, length, problem);
}

TextFile *text_file_adopt(ByteFile *bytes, Problem *problem) {
    TextFile *file = NEW(TextFile);
    file->bytes = bytes;
    file->read_size = FIRST_READ;
    file->longest_line = USUAL_LONGEST_LINE;
    if (start_decoding(file, problem))
        return file;
    text_file_close(file);
    return NULL;
}

TextFile *text_file_open(const char *path, Problem *problem) {
    ByteFile *bytes = byte_file_open(path, NULL, problem);
    return bytes ? text_file_adopt(bytes, problem) : NULL;
}

void text_file_allow_lines(TextFile *file, size_t bytes) {
    file->longest_line = max_size(bytes, USUAL_LONGEST_LINE);
}

void text_file_close(TextFile *file) {
    if (!file)
        return;
    if (file->wide)
        iconv_close(file->converter);
    byte_file_close(file->bytes);
    free(file->buffer);
    free(file);
}

// The end of the text that can be split into lines: a last CR may yet be half of a CRLF.
static size_t settled_end(const TextFile *file) {
    bool open = !file->ended && file->filled > file->next && file->buffer[file->filled - 1] == '\r';
    return file->filled - open;
}

bool text_file_peek_line(TextFile *file, Text *line, Problem *problem) {
    for (size_t length = 0;;) {
        const char *begin = file->buffer + file->next;
        length += strcspn(begin + length, "\r\n");
        if (length > file->longest_line)
            return problem_set(problem, STATUS_USAGE, "%s has a line longer than the limit of %s",
                               file->bytes->path, phrase_bytes((double)file->longest_line).text);
        if (file->next + length < settled_end(file)) {
            *line = (Text){begin, begin + length};
            file->line_end = file->next + length + (memcmp(line->end, "\r\n", 2) == 0 ? 2 : 1);
            return true;
        }
        if (file->ended || !read_more(file, problem))
            return false;
    }
}

void text_file_skip_line(TextFile *file) {
    file->next = file->line_end;
}

static void read_from(TextFile *file, int64_t position) {
    file->bytes->position = position;
    file->next = file->filled = 0;
    file->buffer[0] = 0;
    file->ended = false;
    file->read_size = FIRST_READ;
}

// Where buffer[index] lies in a plain file.
static int64_t position_of(const TextFile *file, size_t index) {
    size_t stored = file->filled - file->added_line_end;
    return file->bytes->position - (int64_t)(stored - min_size(index, stored));
}

// Moves a position on to the start of a line, unless it is at one.
static bool align_to_line(TextFile *file, int64_t first, int64_t *position, Problem *problem) {
    Text line;
    if (*position == first)
        return true;
    read_from(file, *position - 1);
    if (!text_file_peek_line(file, &line, problem))
        return false;
    *position = position_of(file, file->line_end);
    return true;
}

bool text_file_has_shares(const TextFile *file) {
    return file->bytes->size >= 0 && !file->wide;
}

bool text_file_keep_share(TextFile *file, int share, int shares, Problem *problem) {
    if (shares == 1)
        return true;
    int64_t size = file->bytes->size;
    int64_t first = position_of(file, file->next);
    int64_t begin = first + (int64_t)share_begin(size - first, shares, share);
    int64_t end = first + (int64_t)share_begin(size - first, shares, share + 1);
    if (!align_to_line(file, first, &begin, problem) || !align_to_line(file, first, &end, problem))
        return false;
    read_from(file, begin);
    file->share_begin = begin;
    file->bytes->end = end;
    return true;
}

// Where the last whole line ends, if there is one.
static size_t whole_lines_end(const TextFile *file) {
    size_t end = settled_end(file);
    while (!is_line_end(file->buffer[end - 1]))
        end--;
    return end;
}

bool text_file_peek_lines(TextFile *file, Text *lines, bool *is_all, Problem *problem) {
    while (!file->ended && file->filled - file->next < LOOK_AHEAD)
        if (!read_more(file, problem))
            return false;
    if (!text_file_peek_line(file, lines, problem))
        return false;
    lines->end = file->buffer + whole_lines_end(file);
    *is_all = file->ended;
    return true;
}

char *unify_line_ends(char *begin, char *end) {
    char *to = memchr(begin, '\r', (size_t)(end - begin));
    if (!to)
        return end;
    bool after_return = false;
    for (const char *from = to; from < end; from++) {
        char byte = *from;
        *to = (char)(byte == '\r' ? '\n' : byte);
        to += !(after_return & (byte == '\n'));
        after_return = byte == '\r';
    }
    return to;
}

bool text_file_next_block(TextFile *file, Text *block, Problem *problem) {
    if ((!file->ended && !read_more(file, problem)) || !text_file_peek_line(file, block, problem))
        return false;
    char *begin = file->buffer + file->next;
    file->next = whole_lines_end(file);
    block->end = unify_line_ends(begin, file->buffer + file->next);
    return true;
}

double text_file_fraction(const TextFile *file) {
    const ByteFile *bytes = file->bytes;
    if (!text_file_has_shares(file) || bytes->end <= file->share_begin)
        return byte_file_fraction(bytes);
    return (double)(bytes->position - file->share_begin) / (double)(bytes->end - file->share_begin);
}

char *text_file_load(const char *path, size_t most_bytes, Problem *problem) {
    TextFile *file = text_file_open(path, problem);
    if (!file)
        return NULL;
    bool too_long = text_file_has_shares(file) && (size_t)file->bytes->size > most_bytes;
    while (!too_long && !file->ended && file->filled <= most_bytes && read_more(file, problem))
        continue;
    char *text = NULL;
    if (too_long || file->filled > most_bytes) {
        problem_set(problem, STATUS_USAGE, "%s is longer than the limit of %s", path,
                    phrase_bytes((double)most_bytes).text);
    } else if (problem->status == STATUS_OK) {
        text = file->buffer;
        file->buffer = NULL;
        *unify_line_ends(text, text + file->filled) = 0;
    }
    text_file_close(file);
    return text;
}
