// Parses one line of any text format, or says why it is refused. piece.c has the fast path for
// plain lines.
#include "formats/input/header.h"
#include "formats/input/piece.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { NAME_LENGTH_BITS = 16 };

__attribute__((format(printf, 2, 3))) static bool refuse(Piece *piece, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(piece->tally.fault, sizeof piece->tally.fault, format, arguments);
    va_end(arguments);
    return false;
}

static bool refuse_field(Piece *piece, const char *what, Text field, const char *fault,
                         const char *advice) {
    if (text_length(field) == 0)
        return refuse(piece, "a %s is missing%s", what, advice);
    return refuse(piece, "the %s \"%s\" %s%s", what, excerpt_of(field).text, fault, advice);
}

Text piece_name(const Piece *piece, uint64_t end) {
    const char *begin = piece->text.begin + (end >> NAME_LENGTH_BITS);
    return (Text){begin, begin + end % (1 << NAME_LENGTH_BITS)};
}

static bool is_blank_cell(Text field) {
    return text_length(field) == 0 || texts_match(field, text_of("\"\""));
}

static bool take_name(Piece *piece, Text field, uint64_t *end) {
    if (is_blank_cell(field))
        return refuse(piece, "a vertex is missing");
    if (text_length(field) > LONGEST_NAME)
        return refuse(piece, "the name \"%s\" is longer than the limit of %d bytes",
                      excerpt_of(field).text, LONGEST_NAME);
    *end = (uint64_t)(field.begin - piece->text.begin) << NAME_LENGTH_BITS | text_length(field);
    return true;
}

// Advice for a label that does not parse. It suggests no flag that would turn a missing value or a
// rounded number into a vertex.
static const char *label_advice(const Layout *layout, Text field) {
    CellKind kind = cell_kind(field);
    if (layout_declares(layout) || kind == CELL_EMPTY ||
        (kind == CELL_REAL && matches_any(field, "nan *[e,]*")))
        return "";
    return kind == CELL_REAL && layout_is_table(layout) && matches_any(field, "[0-9]*.*")
               ? "; if this column is no end, --columns SOURCE,TARGET[,WEIGHT] says which are"
               : "; if the vertices have names, add --labels names";
}

// `field` is raw.
static bool take_label(Piece *piece, const Layout *layout, Text field, int end, uint64_t *label) {
    if (layout->labels == LABELS_NAMES)
        return take_name(piece, field, label);
    field = text_unquoted(field);
    const char *fault = parse_whole_number(field, label);
    if (fault)
        return refuse_field(piece, "vertex", field, fault, label_advice(layout, field));
    uint64_t most =
        end && layout->second_vertices ? layout->second_vertices : layout->vertices.value;
    if (layout_declares(layout) && *label - 1 >= most)
        return refuse(piece,
                      "the vertex %" PRIu64 " is outside 1 to %" PRIu64 ", which line %" PRIu64
                      " declares",
                      *label, most, layout->vertices.line);
    return true;
}

static bool take_weight(Piece *piece, Text field, float *weight) {
    if (!piece->edges.weighted)
        return true;
    field = text_unquoted(field);
    const char *fault = parse_weight(field, weight);
    if (fault)
        return refuse_field(piece, "weight", field, fault,
                            "; --columns SOURCE,TARGET, such as 1,2, reads no weights");
    if (could_be_thousands(field, '.'))
        tally_sign(&piece->tally, SIGN_THOUSANDS);
    if (memchr(field.begin, ',', text_length(field)))
        tally_sign(&piece->tally, SIGN_DECIMAL_COMMA);
    return true;
}

// The value in {'KEY': 4, ...} or {'KEY': np.float64(4.0)}; empty if there is none.
static Text dictionary_value(Text dictionary, const char *key) {
    size_t length = strlen(key);
    for (const char *at = dictionary.begin;
         (at = memmem(at, (size_t)(dictionary.end - at), key, length)); at += length) {
        const char *after = at + length;
        if (at == dictionary.begin || !strchr("'\"", at[-1]) || *after != at[-1])
            continue;
        after += strspn(after, "'\"");
        if (*after != ':')
            continue;
        Text value = {after + 1, after + strcspn(after, ",})\n")};
        const char *call = memchr(value.begin, '(', text_length(value));
        return text_trimmed((Text){call ? call + 1 : value.begin, value.end});
    }
    return (Text){dictionary.end, dictionary.end};
}

static bool take_edge_weight(Piece *piece, const Layout *layout, Text field, float *weight) {
    Text cell = text_unquoted(field);
    if (*layout->weight_key) {
        if (!text_begins(cell, "{"))
            return refuse_field(piece, "dictionary", cell, "is no dictionary", "");
        field = dictionary_value(cell, layout->weight_key);
        if (text_length(field) == 0 && text_length(cell) > 2)
            tally_sign(&piece->tally, SIGN_OTHER_KEYS);
    }
    if (layout->optional_weight && layout->columns.weight != NO_COLUMN) {
        bool absent =
            *layout->weight_key ? text_length(field) == 0 : !kind_is_number(cell_kind(cell));
        tally_sign(&piece->tally, absent ? SIGN_NO_WEIGHT : SIGN_WEIGHT);
        if (absent)
            return true;
    }
    return take_weight(piece, field, weight);
}

typedef struct {
    Text ends[2], weight; // raw
    int cells, filled;    // all of them, and up to the last that is not empty
    bool open_quote, total;
} Cells;

static Cells split_row(const Layout *layout, Text line) {
    const Columns *columns = &layout->columns;
    Text none = {line.end, line.end};
    Cells row = {{none, none}, none, 0, 0, false, false};
    Fields fields = fields_of(line, layout->separator);
    if (layout->labels == LABELS_NAMES) // names may contain spaces
        fields.separator = layout->separator;
    for (Text field; fields_next_raw(&fields, &field);) {
        int column = row.cells++;
        if (column == columns->labels[0] || column == columns->labels[1])
            row.ends[column == columns->labels[1]] = field;
        else if (column == columns->weight)
            row.weight = field;
        else if (column == 0)
            row.total = strchr("\"'TtSsGg", *field.begin) &&
                        matches_any(text_unquoted(field), "total totals sum grand?total");
        if (text_length(field) > 2 || text_length(text_unquoted(field)) > 0)
            row.filled = row.cells;
    }
    row.open_quote = fields.open_quote;
    return row;
}

static bool parse_edge(Piece *piece, const Layout *layout, Text line) {
    Cells row = split_row(layout, line);
    uint64_t u = 0;
    uint64_t v = 0;
    float weight = 1;
    if (row.total)
        tally_sign(&piece->tally, SIGN_TOTAL);
    if (row.open_quote)
        tally_sign(&piece->tally, SIGN_OPEN_QUOTE);
    if (row.cells >= layout->width && !layout->bare && layout_is_table(layout) &&
        is_blank_cell(row.ends[0]) && is_blank_cell(row.ends[1])) {
        tally_sign(&piece->tally, SIGN_NO_ENDS);
        return true;
    }
    if (row.cells == 1 && !looks_numeric(text_unquoted(line)) && !(layout->bare && layout->wordy))
        return refuse(piece,
                      "\"%s\" is not an edge, for it has one column; if it is a note, "
                      "begin it with #",
                      excerpt_of(line).text);
    if (layout->bare && row.cells < 2 + piece->edges.weighted)
        return refuse(piece, "a %s is missing; %s", row.cells < 2 ? "vertex" : "weight",
                      uneven_advice);
    if (!take_label(piece, layout, row.ends[0], 0, &u) ||
        !take_label(piece, layout, row.ends[1], 1, &v) ||
        !take_edge_weight(piece, layout, row.weight, &weight))
        return false;
    // An unquoted decimal comma makes a column too many, and so does a weight that others lack.
    if (layout->most_columns && row.filled > layout->most_columns)
        return refuse(piece, "the weight is in doubt, since the line has more than %d columns%s%s",
                      layout->most_columns, layout->bare ? "; " : "",
                      layout->bare ? uneven_advice : "");
    if (row.filled > layout->width || row.cells < layout->width)
        tally_sign(&piece->tally, SIGN_UNEVEN);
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
static bool parse_neighbours(Piece *piece, const Layout *layout, Fields fields, uint64_t vertex) {
    for (Text field; fields_next_raw(&fields, &field);) {
        uint64_t neighbour = 0;
        float weight = 1;
        if (is_blank_cell(field))
            continue;
        if (!take_label(piece, layout, field, 1, &neighbour))
            return false;
        if (neighbour == NO_NEIGHBOUR)
            return refuse(piece, "the vertex %" PRIu64 " is too large", neighbour);
        if (layout->width > 2 && !fields_next(&fields, &field))
            return refuse(piece, "the last neighbour has no weight");
        if (!take_weight(piece, field, &weight))
            return false;
        edges_push(&piece->edges, vertex, neighbour, weight);
    }
    return true;
}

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
    return parse_neighbours(piece, layout, fields, row);
}

static bool parse_adjacency_row(Piece *piece, const Layout *layout, Text line) {
    const char *colon =
        layout->labels == LABELS_NAMES ? NULL : memchr(line.begin, ':', text_length(line));
    Fields fields = fields_of(colon ? (Text){line.begin, colon} : line, layout->separator);
    Text field = {line.end, line.end};
    uint64_t vertex = 0;
    size_t before = piece->edges.count;
    fields_next_raw(&fields, &field);
    if (!take_label(piece, layout, without_colon(field), 0, &vertex))
        return false;
    if (colon)
        fields = fields_of((Text){colon + 1, line.end}, layout->separator);
    if (!parse_neighbours(piece, layout, fields, vertex))
        return false;
    if (piece->edges.count == before)
        edges_push(&piece->edges, vertex, NO_NEIGHBOUR, 1);
    return true;
}

static bool parse_pajek_section(Piece *piece, Text line) {
    if (text_begins(line, "*arcs"))
        tally_sign(&piece->tally, SIGN_ARCS);
    return is_pajek_edges(line) ||
           refuse(piece, "of a Pajek file only *Vertices, *Edges and *Arcs are read, not \"%s\"",
                  excerpt_of(line).text);
}

// Whether a line that begins like a comment is a row, as "#2 road,2,3" is under "name,from,to".
static bool is_marked_row(Piece *piece, const Layout *layout, Text line) {
    Text rest = {text_trimmed(line).begin + 1, line.end};
    bool blanks = layout->separator == BLANKS;
    if (!layout->marked_rows || text_length(rest) == 0)
        return false;
    Cells row = split_row(layout, blanks ? rest : line);
    if (row.filled > layout->width || row.cells < layout->width)
        return false;
    if (layout->labels != LABELS_NAMES)
        return !blanks && looks_numeric(text_unquoted(row.ends[0])) &&
               looks_numeric(text_unquoted(row.ends[1]));
    bool spaced = is_blank(*rest.begin);
    if (blanks != spaced)
        tally_sign(&piece->tally, SIGN_EDGE_LIKE_NOTE);
    return !blanks && !spaced;
}

bool parse_line(Piece *piece, const Layout *layout, Text line) {
    if (layout->format == FORMAT_TNTP)
        line = tntp_row(line);
    bool plain = is_digit(*line.begin);
    if (!plain && line_is_comment(line) && !is_marked_row(piece, layout, line))
        return true;
    if (layout->format == FORMAT_METIS)
        return parse_metis_row(piece, layout, line);
    if (!plain && (line_is_empty(line) || (layout->format == FORMAT_TNTP && *line.begin == '~')))
        return true;
    if (layout->format == FORMAT_DIMACS)
        return parse_dimacs_line(piece, layout, line);
    if (layout->format == FORMAT_ADJACENCY_LIST)
        return parse_adjacency_row(piece, layout, line);
    if (layout->format == FORMAT_PAJEK && *text_trimmed(line).begin == '*')
        return parse_pajek_section(piece, text_trimmed(line));
    return parse_edge(piece, layout, line);
}
