#include "tuples/input/piece.h"

#include "tuples/input/numerals.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

__attribute__((format(printf, 2, 3))) static bool refuse(Piece *piece, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(piece->tally.fault, sizeof piece->tally.fault, format, arguments);
    va_end(arguments);
    return false;
}

static bool refuse_field(Piece *piece, const char *what, Text field, const char *fault) {
    if (text_length(field) == 0)
        return refuse(piece, "a %s is missing", what);
    return refuse(piece, "the %s \"%s\" %s", what, excerpt_of(field).text, fault);
}

static bool is_declared(const Layout *layout, uint64_t label) {
    return layout->format == FORMAT_EDGE_LIST || label - 1 < layout->vertices;
}

static bool take_label(Piece *piece, const Layout *layout, Text field, uint64_t *label) {
    const char *fault = parse_whole_number(field, label);
    if (fault)
        return refuse_field(piece, "vertex", field, fault);
    if (!is_declared(layout, *label))
        return refuse(piece,
                      "the vertex %" PRIu64 " is outside 1 to %" PRIu64 ", which line %" PRIu64
                      " declares",
                      *label, layout->vertices, layout->count_line);
    return true;
}

static bool take_weight(Piece *piece, Text field, float *weight) {
    const char *fault = piece->edges.weighted ? parse_weight(field, weight) : NULL;
    return !fault || refuse_field(piece, "weight", field, fault);
}

// An unquoted decimal comma makes a column too many, and so does a weight that others lack.
static bool check_column_count(Piece *piece, const Layout *layout, Text line) {
    if (field_count(line, layout->separator) <= layout->most_columns)
        return true;
    if (layout->columns.weight == NO_COLUMN)
        return refuse(piece, "this edge has a third column, but the first edge has no weight");
    return refuse(piece, "the weight is in doubt, since the line has more than %d columns",
                  layout->most_columns);
}

static bool parse_edge(Piece *piece, const Layout *layout, Text line) {
    const Columns *columns = &layout->columns;
    int weight_column = piece->edges.weighted ? columns->weight : NO_COLUMN;
    Text none = {line.end, line.end};
    Text source = none;
    Text target = none;
    Text weight_field = none;
    Fields fields = fields_of(line, layout->separator);
    Text field;
    for (int column = 0, left = 2 + piece->edges.weighted; left > 0 && fields_next(&fields, &field);
         column++) {
        Text *place = column == columns->labels[0]   ? &source
                      : column == columns->labels[1] ? &target
                      : column == weight_column      ? &weight_field
                                                     : NULL;
        if (place) {
            *place = field;
            left--;
        }
    }
    uint64_t u = 0;
    uint64_t v = 0;
    float weight = 1;
    if (!take_label(piece, layout, source, &u) || !take_label(piece, layout, target, &v) ||
        !take_weight(piece, weight_field, &weight))
        return false;
    edges_push(&piece->edges, u, v, weight);
    return true;
}

// Lines begin with a letter: a for an arc, e for an edge, c for a comment, n for a node's role.
static bool parse_dimacs_line(Piece *piece, const Layout *layout, Text line) {
    line.begin = skip_blanks(line.begin, line.end);
    int letter = *line.begin | ('a' - 'A');
    bool alone = line.begin + 1 == line.end || is_blank(line.begin[1]);
    if (letter == 'c' || (alone && letter == 'n'))
        return true;
    if (alone && (letter == 'a' || letter == 'e'))
        line.begin++;
    else if (!is_digit(*line.begin))
        return refuse(piece, "\"%s\" is neither an edge nor a comment", excerpt_of(line).text);
    return parse_edge(piece, layout, line);
}

// A vertex's neighbours, each followed by a weight if the file has them.
static bool parse_metis_row(Piece *piece, const Layout *layout, Text line) {
    uint64_t row = ++piece->tally.rows;
    if (line_is_empty(line))
        return true;
    piece->tally.last_used_row = row;
    piece->tally.last_used_line = piece->tally.lines;
    Fields fields = fields_of(line, layout->separator);
    Text field;
    for (uint64_t i = 0; i < layout->vertex_sizes + layout->vertex_weights; i++)
        if (!fields_next(&fields, &field) || !looks_numeric(field))
            return refuse(piece, "the vertex's size or weight is missing or is not a number");
    while (fields_next(&fields, &field)) {
        uint64_t neighbour = 0;
        float weight = 1;
        if (text_length(field) == 0)
            continue;
        if (!take_label(piece, layout, field, &neighbour))
            return false;
        if (layout->columns.weight != NO_COLUMN && !fields_next(&fields, &field))
            return refuse(piece, "the last neighbour has no weight");
        if (!take_weight(piece, field, &weight))
            return false;
        edges_push(&piece->edges, row, neighbour, weight);
    }
    return true;
}

static bool parse_line(Piece *piece, const Layout *layout, bool weights_wanted, Text line) {
    bool plain = is_digit(*line.begin);
    if (!plain && line_is_comment(line))
        return true;
    if (layout->format == FORMAT_METIS)
        return parse_metis_row(piece, layout, line);
    if (!plain && line_is_empty(line))
        return true;
    if (layout->format == FORMAT_DIMACS)
        return parse_dimacs_line(piece, layout, line);
    return parse_edge(piece, layout, line) &&
           (!weights_wanted || !layout->most_columns || check_column_count(piece, layout, line));
}

// Returns where the label ends, or NULL unless it is plain digits and in range.
static const char *take_plain_label(const Layout *layout, const char *at, const char *end,
                                    uint64_t *label) {
    const char *after = take_digits(at, end, label);
    return after > at && after - at <= SAFE_DIGITS && is_declared(layout, *label) ? after : NULL;
}

// The short cut for nearly all lines: "U V" or "U V WEIGHT", with one separator between them.
// Returns the line's end, or NULL to leave the line to parse_line, which gives the same edge.
static const char *parse_plain_line(Piece *piece, const Layout *layout, bool weights_wanted,
                                    const char *at) {
    const char *end = piece->text.end;
    uint64_t u = 0;
    uint64_t v = 0;
    float weight = 1;
    if (layout->format == FORMAT_DIMACS && at[0] == 'a' && at[1] == ' ')
        at += 2;
    if (!(at = take_plain_label(layout, at, end, &u)) || *at != layout->separator ||
        !(at = take_plain_label(layout, at + 1, end, &v)))
        return NULL;
    const char *line_end = at;
    if (*at == layout->separator)
        line_end = memchr(at, '\n', (size_t)(end - at));
    if (*line_end != '\n' || (weights_wanted && piece->edges.weighted != (line_end > at)))
        return NULL;
    if (piece->edges.weighted && !parse_plain_weight((Text){at + 1, line_end}, &weight))
        return NULL;
    edges_push(&piece->edges, u, v, weight);
    return line_end;
}

void piece_parse(Piece *piece, const Layout *layout, bool weights_wanted) {
    const Columns *columns = &layout->columns;
    bool usual_columns = layout->format != FORMAT_METIS && columns->labels[0] == 0 &&
                         columns->labels[1] == 1 &&
                         (!piece->edges.weighted || columns->weight == 2);
    Piece own = {piece->text, piece->edges, {0}}; // neighbouring pieces share cache lines
    own.edges.count = 0;
    for (const char *at = own.text.begin; at < own.text.end;) {
        const char *end = usual_columns ? parse_plain_line(&own, layout, weights_wanted, at) : NULL;
        own.tally.lines++;
        if (!end) {
            end = memchr(at, '\n', (size_t)(own.text.end - at));
            if (!parse_line(&own, layout, weights_wanted, (Text){at, end}))
                break;
        }
        at = end + 1;
    }
    *piece = own;
}
