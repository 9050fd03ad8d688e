#include "formats/input/fields.h"

#include "base/numbers.h"

#include <fnmatch.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

// A quote that nothing closes within so many bytes is an ordinary character.
enum { LONGEST_QUOTED_CELL = 1 << 24 };

// A line without a tab in a tab-separated file was typed with spaces.
Fields fields_of(Text line, char separator) {
    if (separator == '\t' && !has_separator(line, '\t'))
        separator = BLANKS;
    return (Fields){line.begin, line.end, separator, false};
}

Text text_trimmed(Text text) {
    text.begin = skip_blanks(text.begin, text.end);
    while (text.end > text.begin && is_blank(text.end[-1]))
        text.end--;
    return text;
}

static bool is_quote(char byte) {
    return byte == '"' || byte == '\'';
}

// Past the quote that closes the one at `at`, where a doubled quote stands for itself. A quote that
// is never closed is an ordinary character.
static const char *skip_quoted(const char *at, const char *end) {
    for (const char *next = at + 1; next < end; next++)
        if (*next == *at && (++next == end || *next != *at))
            return next;
    return at;
}

Text text_unquoted(Text text) {
    if (text_length(text) >= 2 && is_quote(*text.begin) && text.end[-1] == *text.begin)
        return text_trimmed((Text){text.begin + 1, text.end - 1});
    return text;
}

// As NetworkX ends a line with an edge's attributes.
static bool is_dictionary(const char *begin, const char *end) {
    return *begin == '{' && text_trimmed((Text){begin, end}).end[-1] == '}' &&
           (begin[1] == '}' || is_quote(begin[1]));
}

static bool next_between_blanks(Fields *fields, Text *field) {
    const char *begin = skip_blanks(fields->at, fields->end);
    if (begin == fields->end || *begin == '#' || *begin == '%')
        return false;
    const char *at = is_quote(*begin) ? skip_quoted(begin, fields->end) : begin;
    if (is_dictionary(begin, fields->end))
        at = text_trimmed((Text){begin, fields->end}).end;
    while (at < fields->end && !is_blank(*at))
        at++;
    fields->at = at;
    *field = (Text){begin, at};
    return true;
}

bool fields_next_raw(Fields *fields, Text *field) {
    if (fields->separator == BLANKS)
        return next_between_blanks(fields, field);
    const char *begin = fields->at;
    if (!begin)
        return false;
    while (begin < fields->end && *begin == ' ')
        begin++;
    const char *at = begin;
    if (begin < fields->end && *begin == '"') {
        at = skip_quoted(begin, fields->end);
        fields->open_quote |= at == begin;
    } else if (begin < fields->end && is_dictionary(begin, fields->end)) {
        at = fields->end;
    }
    while (at < fields->end && *at != fields->separator)
        at++;
    fields->at = at < fields->end ? at + 1 : NULL;
    *field = text_trimmed((Text){begin, at});
    return true;
}

bool fields_next(Fields *fields, Text *field) {
    if (!fields_next_raw(fields, field))
        return false;
    *field = text_unquoted(*field);
    return true;
}

void field_as_name(Text field, char *name) {
    bool quoted = text_length(field) >= 2 && *field.begin == '"' &&
                  skip_quoted(field.begin, field.end) == field.end;
    for (const char *at = field.begin + quoted; at < field.end - quoted; at++) {
        *name++ = (char)(*at == '\r' ? '\n' : *at);
        at += quoted && *at == '"';
    }
    *name = '\0';
}

static bool ends_cell(char byte) {
    return strchr(",;\t|\n", byte) != NULL;
}

static bool opens_cell(const char *begin, const char *quote) {
    while (quote > begin && quote[-1] == ' ')
        quote--;
    return quote == begin || ends_cell(quote[-1]);
}

// Every line has its end, so a quote is never the last byte.
char *join_quoted_lines(char *begin, char *end, bool is_all) {
    for (char *at = begin; (at = memchr(at, '"', (size_t)(end - at)));) {
        char *open = at++;
        if (!opens_cell(begin, open))
            continue;
        size_t after = (size_t)(skip_quoted(open, end) - open);
        if (after == 0 && !is_all && end - open < LONGEST_QUOTED_CELL) {
            char *row = memrchr(begin, '\n', (size_t)(open - begin));
            return row ? row + 1 : begin;
        }
        char *line_end = memchr(open, '\n', after);
        if (after == 0 || (line_end && !ends_cell(open[after + strspn(open + after, " ")])))
            continue;
        for (at = open + after; line_end;
             line_end = memchr(line_end, '\n', (size_t)(at - line_end)))
            *line_end = '\r';
    }
    return end;
}

size_t joined_lines(Text row) {
    size_t count = 0;
    for (; (row.begin = memchr(row.begin, '\r', text_length(row))); row.begin++)
        count++;
    return count;
}

Text field_at(Text line, char separator, int column) {
    Fields fields = fields_of(line, separator);
    Text field;
    for (int i = 0; fields_next(&fields, &field); i++)
        if (i == column)
            return field;
    return (Text){line.end, line.end};
}

int field_count(Text line, char separator) {
    Fields fields = fields_of(line, separator);
    Text field;
    int count = 0;
    for (int seen = 1; fields_next(&fields, &field); seen++)
        if (text_length(field) > 0)
            count = seen;
    return count;
}

bool line_is_empty(Text line) {
    enum { DOS_END_OF_FILE = 0x1a };
    for (const char *at = line.begin; at < line.end; at++)
        if (!is_blank(*at) && *at != ',' && *at != ';' && *at != '"' && *at != DOS_END_OF_FILE)
            return false;
    return true;
}

bool line_is_comment(Text line) {
    const char *at = skip_blanks(line.begin, line.end);
    return at < line.end &&
           (*at == '#' || *at == '%' || (at + 1 < line.end && at[0] == '/' && at[1] == '/'));
}

bool line_is_rule(Text line) {
    return strspn(line.begin, "-=+|:,; \t") >= text_length(line) ||
           (text_begins(line, "sep=") &&
            line_is_empty((Text){line.begin + 4 + (text_length(line) > 4), line.end}));
}

Text tntp_row(Text line) {
    line = text_trimmed(line);
    line.end -= line.end > line.begin && line.end[-1] == ';';
    return text_trimmed(line);
}

bool text_begins(Text text, const char *word) {
    return text_length(text) >= strlen(word) && strncasecmp(text.begin, word, strlen(word)) == 0;
}

bool text_equals(Text text, const char *word) {
    return text_length(text) == strlen(word) && text_begins(text, word);
}

bool text_contains(Text text, const char *word) {
    for (size_t length = strlen(word); text_length(text) >= length; text.begin++)
        if (strncasecmp(text.begin, word, length) == 0)
            return true;
    return false;
}

bool matches_any(Text text, const char *patterns) {
    char subject[NAME_MAX + 1];
    snprintf(subject, sizeof subject, "%.*s", (int)text_length(text), text.begin);
    Fields list = fields_of(text_of(patterns), BLANKS);
    for (Text pattern; fields_next(&list, &pattern);)
        if (fnmatch(excerpt_of(pattern).text, subject, FNM_CASEFOLD) == 0)
            return true;
    return false;
}

Excerpt excerpt_of(Text field) {
    Excerpt excerpt;
    size_t shown = min_size(text_length(field), sizeof excerpt.text - sizeof "...");
    snprintf(excerpt.text, sizeof excerpt.text, "%.*s%s", (int)shown, field.begin,
             shown < text_length(field) ? "..." : "");
    text_make_printable(excerpt.text);
    return excerpt;
}
