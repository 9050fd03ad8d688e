#include "settings/ini_file.h"

#include "base/phrase.h"
#include "io/text_encoding.h"

#include <ctype.h>
#include <ini.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    char *rest; // of a copy of the text
    char *line;
    int line_number;
    IniVisitor *visit;
    void *context;
    Problem problem;
} IniReader;

// inih's lines have a fixed length, and an indent would continue the value above. So it gets each
// line trimmed and cut short, to find the section and key; the value comes from the whole line.
static char *next_line(char *buffer, int size, void *stream) {
    IniReader *reader = stream;
    if (!reader->rest || reader->problem.status != STATUS_OK)
        return NULL;
    reader->line = text_trim(strsep(&reader->rest, "\n"));
    reader->line_number++;
    snprintf(buffer, (size_t)size, "%.*s\n", size - 3, reader->line);
    return buffer;
}

// A # before a digit starts no comment, as in "Cluster #2".
static bool starts_comment(const char *text) {
    return *text == ';' || (*text == '#' && !isdigit((unsigned char)text[1]));
}

// Past the quote that closes, where a doubled one stands for itself; NULL if there is none.
static char *after_closing(char *text, const char *close) {
    size_t width = strlen(close);
    for (char *at = strstr(text, close); at; at = strstr(at + 2 * width, close))
        if (strncmp(at + width, close, width) != 0)
            return at + width;
    return NULL;
}

// In place.
static char *without_quotes(char *from, const char *end, const char *close) {
    char *text = from;
    char *to = from;
    for (; from < end; *to++ = *from++)
        if (strncmp(from, close, strlen(close)) == 0)
            from += strlen(close);
    *to = '\0';
    return text;
}

// In place. Only quotes around the whole value are taken off: "Doe, Jane" <jane@example.org> keeps
// its own. NULL if a double quote is never closed; an apostrophe may begin a name.
static char *bare_value(char *text, const char **close_comment) {
    static const char *const quotes[][2] = {{"\"", "\""}, {"'", "'"}, {"\u201c", "\u201d"}};
    text = text_trim(text);
    char *rest = text;
    for (size_t i = 0; i < sizeof quotes / sizeof quotes[0]; i++) {
        size_t width = strlen(quotes[i][0]);
        if (strncmp(text, quotes[i][0], width) != 0)
            continue;
        char *after = after_closing(text + width, quotes[i][1]);
        if (!after && *text != '\'')
            return NULL;
        rest = after ? after + strspn(after, " \t") : text;
        if (after && (*rest == '\0' || starts_comment(rest)))
            return without_quotes(text + width, after - width, quotes[i][1]);
    }
    for (char *c = rest; *c; c++) {
        if (c == text && starts_comment(c))
            return strchr(c, '\0');
        if (starts_comment(c) && isspace((unsigned char)c[-1])) {
            *close_comment = c[-1] == ' ' && !isspace((unsigned char)c[-2]) ? c : NULL;
            c[-1] = '\0';
            break;
        }
    }
    return text_trim(text);
}

static int take_entry(void *user, const char *section, const char *key, const char *cut_value) {
    (void)cut_value;
    IniReader *reader = user;
    char *section_copy = text_format("%s", section);
    char *key_copy = text_format("%s", key);
    IniEntry entry = {text_trim(section_copy), text_trim(key_copy), .line = reader->line_number};
    char *written = strpbrk(reader->line, "=:") + 1;
    char *recoded = text_is_utf8(written) ? NULL : text_from_windows_1252(written);
    bool ascii = true;
    entry.value = bare_value(recoded ? recoded : written, &entry.close_comment);
    for (const char *c = entry.value; c && *c; c++)
        ascii = ascii && isascii(*c);
    if (!ascii && (recoded || !text_is_utf8(entry.value)))
        entry.encoding = recoded ? INI_WINDOWS_1252 : INI_UNKNOWN_CODE_PAGE;
    bool good = entry.value
                    ? reader->visit(reader->context, &entry, &reader->problem)
                    : problem_set(&reader->problem, STATUS_USAGE,
                                  "the value of %s opens a quote that does not close", entry.key);
    free(recoded);
    free(section_copy);
    free(key_copy);
    return good;
}

bool ini_visit(const char *path, const char *text, IniVisitor *visit, void *context,
               Problem *problem) {
    char *copy = text_format("%s", text);
    IniReader reader = {.rest = copy, .visit = visit, .context = context};
    int bad_line = ini_parse_stream(next_line, &reader, take_entry, &reader);
    free(copy);
    if (bad_line == 0)
        return true;
    bool refused = reader.problem.status != STATUS_OK && bad_line == reader.line_number;
    return problem_set(problem, STATUS_USAGE, "%s:%d: %s", path, bad_line,
                       refused ? reader.problem.message
                               : "expected 'key = value', a [section] or a # comment");
}

bool ini_note_key(const IniEntry *entry, int *first_line, Problem *problem) {
    if (*first_line != 0)
        return problem_set(problem, STATUS_USAGE, "%s is repeated: line %d has already set it",
                           entry->key, *first_line);
    *first_line = entry->line;
    return true;
}

void ini_warn_of_comment(const IniEntry *entry, const char *path, Warnings *warnings) {
    char comment[80];
    snprintf(comment, sizeof comment, "%s", entry->close_comment);
    text_make_printable(comment);
    warn_at(warnings, path, (uint64_t)entry->line,
            "'%s' is read as a comment; if it is part of %s, put the whole value in double quotes",
            comment, entry->key);
}

void ini_print_entry(const char *key, const char *value, FILE *out) {
    char *copy = text_format("%s", value);
    const char *bare = bare_value(copy, &(const char *){NULL});
    if (bare && strcmp(bare, value) == 0) {
        fprintf(out, "%s = %s\n", key, value);
    } else {
        fprintf(out, "%s = \"", key);
        for (const char *c = value; *c; c++)
            fprintf(out, *c == '"' ? "%c\"" : "%c", *c);
        fputs("\"\n", out);
    }
    free(copy);
}
