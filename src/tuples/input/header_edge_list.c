// Which columns of an edge list hold the labels and the weight: those that a header names, or else
// the first two and the next.
#include "base/memory.h"
#include "base/numbers.h"
#include "tuples/input/header.h"
#include "tuples/input/numerals.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static const char source_names[] = " source src from start origin ";
static const char target_names[] = " target tgt dst dest destination to end ";
static const char weight_names[] = " weight weights edgeweight w wt cost length distance dist ";
static const char index_names[] = "  id index edge edgeid row unnamed0 ";
static const char other_names[] = " id key type label time timestamp ts unixts date year ";

// Compares letters and digits only, in any case, and allows endings as in "FromNodeId".
static bool name_is_among(Text name, const char *names) {
    static const char *const endings[] = {"", "id", "node", "nodeid", "vertex", "vertexid"};
    char word[40] = " ";
    size_t length = 1;
    for (const char *at = name.begin; at < name.end && length < sizeof word - 2; at++)
        if (isalnum((unsigned char)*at))
            word[length++] = (char)tolower((unsigned char)*at);
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        size_t ending = strlen(endings[i]);
        if (ending > 0 && (length <= ending + 1 || strcmp(word + length - ending, endings[i]) != 0))
            continue;
        char stem[sizeof word] = "";
        memcpy(stem, word, length - ending);
        stem[length - ending] = ' ';
        if (strstr(names, stem))
            return true;
    }
    return false;
}

static int column_named(Text line, char separator, const char *names) {
    Fields fields = fields_of(line, separator);
    Text field;
    for (int column = 0; fields_next(&fields, &field); column++)
        if (name_is_among(field, names))
            return column;
    return NO_COLUMN;
}

// Among blanks the two names must be neighbours, or "roads from A to B" would pass.
static bool names_columns(Text line, Columns *columns) {
    for (const char *separator = ";\t,| "; *separator; separator++) {
        int source = column_named(line, *separator, source_names);
        int target = column_named(line, *separator, target_names);
        if (source != NO_COLUMN && target != NO_COLUMN &&
            (*separator != BLANKS || abs(source - target) == 1)) {
            *columns = (Columns){{source, target}, column_named(line, *separator, weight_names)};
            return true;
        }
    }
    return false;
}

Titles titles_create(void) {
    return (Titles){.columns = {{0, 1}, NO_COLUMN}};
}

void titles_destroy(Titles *titles) {
    for (int i = 0; i < titles->count; i++)
        free(titles->lines[i]);
}

bool titles_add(Titles *titles, const Header *header) {
    if (titles->count == MOST_TITLES)
        return false;
    size_t length = text_length(header->line);
    titles->lines[titles->count] = memcpy(allocate(length + 1, 1), header->line.begin, length);
    titles->numbers[titles->count++] = header_line_number(header);
    if (names_columns(header->line, &titles->columns))
        titles->named = titles->count;
    return true;
}

static Text title_at(const Titles *titles, int index) {
    return (Text){titles->lines[index], strchr(titles->lines[index], 0)};
}

static bool refuse_title(const Header *header, const Titles *titles, int index) {
    return problem_at_line(header->problem, header->path, titles->numbers[index],
                           "\"%s\" is not an edge: vertices must be whole numbers (begin the line "
                           "with # if it is a title)",
                           excerpt_of(title_at(titles, index)).text);
}

bool refuse_titles(const Header *header, const Titles *titles) {
    if (titles->count > titles->named)
        return refuse_title(header, titles, titles->named);
    return problem_set(header->problem, STATUS_USAGE, "%s has no edges", header->path);
}

// Skipping such a line could lose an edge without a word. One line of words is a header; two in the
// shape of the edges are edges between names.
static bool looks_like_edge(const Titles *titles, int index, char separator, int fields) {
    Text line = title_at(titles, index);
    int own_fields = field_count(line, separator);
    if (looks_numeric(field_at(line, separator, 0)))
        return own_fields <= fields;
    if (own_fields != fields)
        return false;
    return looks_numeric(field_at(line, separator, 1)) ||
           (index + 1 < titles->count &&
            field_count(title_at(titles, index + 1), separator) == fields);
}

static void shift_columns(Columns *columns) {
    columns->labels[0]++;
    columns->labels[1]++;
    columns->weight += columns->weight != NO_COLUMN;
}

static bool meant_as_weight(Text field) {
    return looks_numeric(field) || text_equals(field, "nan") || text_equals(field, "inf");
}

// A weight without a known name is the column after the labels, if that holds a number and is not
// called something else.
static void read_column_names(const Header *header, Text names, bool labels_named) {
    Layout *layout = header->layout;
    Columns *columns = &layout->columns;
    char separator = layout->separator;
    int count = field_count(names, separator);
    if (!labels_named) {
        if (count > 2 && name_is_among(field_at(names, separator, 0), index_names) &&
            !name_is_among(field_at(names, separator, 2), weight_names))
            shift_columns(columns);
        columns->weight = column_named(names, separator, weight_names);
        if (columns->weight <= columns->labels[1])
            columns->weight = NO_COLUMN;
    }
    // R numbers its rows, in quotes, and gives that column no name.
    int unnamed = *header->line.begin == '"' && *names.begin == '"' &&
                  header->line.end[-1] != '"' && field_count(header->line, separator) == count + 1;
    if (unnamed)
        shift_columns(columns);
    int next = (int)max_size(columns->labels[0], columns->labels[1]) + 1;
    if (columns->weight == NO_COLUMN && meant_as_weight(field_at(header->line, separator, next)) &&
        !name_is_among(field_at(names, separator, next - unnamed), other_names))
        columns->weight = next;
    if (separator == ',' && columns->weight != NO_COLUMN)
        layout->most_columns = (int)max_size(count + unnamed, columns->weight + 1);
}

bool read_edge_list_columns(Header *header, const Titles *titles) {
    Layout *layout = header->layout;
    int fields = field_count(header->line, layout->separator);
    layout->format = FORMAT_EDGE_LIST;
    layout->columns = titles->columns;
    for (int i = titles->named; i < titles->count; i++)
        if (titles->named || looks_like_edge(titles, i, layout->separator, fields))
            return refuse_title(header, titles, i);
    int last = titles->count - 1;
    if (titles->named ||
        (last >= 0 && field_count(title_at(titles, last), layout->separator) == fields))
        read_column_names(header, title_at(titles, last), titles->named);
    else if (fields > 2)
        layout->columns.weight = 2;
    else
        layout->most_columns = 2;
    return true;
}
