#include "tuples/input/fields.h"

#include "base/numbers.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

// A line without a tab in a tab-separated file was typed with spaces.
Fields fields_of(Text line, char separator) {
    if (separator == '\t' && !memchr(line.begin, '\t', text_length(line)))
        separator = BLANKS;
    return (Fields){line.begin, line.end, separator};
}

static Text trimmed(Text text) {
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

static Text unquoted(Text text) {
    if (text_length(text) >= 2 && is_quote(*text.begin) && text.end[-1] == *text.begin)
        return trimmed((Text){text.begin + 1, text.end - 1});
    return text;
}

static bool next_between_blanks(Fields *fields, Text *field) {
    const char *begin = skip_blanks(fields->at, fields->end);
    if (begin == fields->end || *begin == '#' || *begin == '%')
        return false;
    const char *at = is_quote(*begin) ? skip_quoted(begin, fields->end) : begin;
    while (at < fields->end && !is_blank(*at))
        at++;
    fields->at = at;
    *field = unquoted((Text){begin, at});
    return true;
}

bool fields_next(Fields *fields, Text *field) {
    if (fields->separator == BLANKS)
        return next_between_blanks(fields, field);
    const char *begin = fields->at;
    if (!begin)
        return false;
    while (begin < fields->end && *begin == ' ')
        begin++;
    const char *at = begin < fields->end && *begin == '"' ? skip_quoted(begin, fields->end) : begin;
    while (at < fields->end && *at != fields->separator)
        at++;
    fields->at = at < fields->end ? at + 1 : NULL;
    *field = unquoted(trimmed((Text){begin, at}));
    return true;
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

bool text_equals(Text text, const char *word) {
    return text_length(text) == strlen(word) && strncasecmp(text.begin, word, strlen(word)) == 0;
}

bool text_contains(Text text, const char *word) {
    for (size_t length = strlen(word); text_length(text) >= length; text.begin++)
        if (strncasecmp(text.begin, word, length) == 0)
            return true;
    return false;
}

Excerpt excerpt_of(Text field) {
    Excerpt excerpt;
    size_t shown = min_size(text_length(field), sizeof excerpt.text - sizeof "...");
    snprintf(excerpt.text, sizeof excerpt.text, "%.*s%s", (int)shown, field.begin,
             shown < text_length(field) ? "..." : "");
    bool utf8 = text_is_utf8(excerpt.text);
    for (char *at = excerpt.text; *at; at++)
        if ((unsigned char)*at < ' ' || *at == 0x7f || (!utf8 && (unsigned char)*at >= 0x80))
            *at = '?';
    return excerpt;
}
