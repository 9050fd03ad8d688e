#include "settings/ini_file.h"

#include "base/phrase.h"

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

// "Cluster #2" has none.
static bool starts_comment(const char *text) {
    return *text == ';' || (*text == '#' && !isdigit((unsigned char)text[1]));
}

// In place. Inside quotes, a doubled quote stands for one. NULL if the text does not end with the
// closing quote or a comment after it.
static char *without_quotes(char *text, const char *open, const char *close) {
    size_t width = strlen(close);
    char *from = text + strlen(open);
    char *to = text;
    for (; *from; *to++ = *from++) {
        if (strncmp(from, close, width) != 0)
            continue;
        from += width;
        if (strncmp(from, close, width) != 0) {
            from = text_trim(from);
            bool ends = *from == '\0' || starts_comment(from);
            *to = '\0';
            return ends ? text : NULL;
        }
    }
    return NULL;
}

static char *bare_value(char *text) {
    static const char *const quotes[][2] = {{"\"", "\""}, {"'", "'"}, {"\u201c", "\u201d"}};
    text = text_trim(text);
    for (size_t i = 0; i < sizeof quotes / sizeof quotes[0]; i++)
        if (strncmp(text, quotes[i][0], strlen(quotes[i][0])) == 0)
            return without_quotes(text, quotes[i][0], quotes[i][1]);
    for (char *c = text; *c; c++) {
        if (starts_comment(c) && (c == text || isspace((unsigned char)c[-1]))) {
            *c = '\0';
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
    IniEntry entry = {text_trim(section_copy), text_trim(key_copy),
                      bare_value(strpbrk(reader->line, "=:") + 1), reader->line_number};
    bool good = entry.value ? reader->visit(reader->context, &entry, &reader->problem)
                            : problem_set(&reader->problem, STATUS_USAGE,
                                          "the value of %s opens a quote that does not close at "
                                          "its end",
                                          entry.key);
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

void ini_print_entry(const char *key, const char *value, FILE *out) {
    char *copy = text_format("%s", value);
    const char *bare = bare_value(copy);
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
