// Parses a piece. Nearly all lines take the fast path here: two plain labels, perhaps a plain
// weight, and cells that do not matter, with one separator between them. The rest go to
// line_parser.c.
#include "formats/input/piece.h"

#include "base/numbers.h"
#include "formats/input/numerals.h"

// What the fast path needs of the layout.
typedef struct {
    char separator;
    bool lettered; // a DIMACS arc begins with "a "
    bool weighted;
    int spare_cells; // after those that are read
    uint64_t lowest, labels;
} PlainRow;

static bool plain_row_of(const Layout *layout, bool weighted, PlainRow *row) {
    const Columns *columns = &layout->columns;
    bool declared = layout_declares(layout);
    *row = (PlainRow){layout->separator,
                      layout->format == FORMAT_DIMACS,
                      weighted,
                      layout->width - 2 - weighted,
                      declared,
                      !declared ? UINT64_MAX
                      : layout->second_vertices
                          ? min_size(layout->vertices.value, layout->second_vertices)
                          : layout->vertices.value};
    return columns->labels[0] == 0 && columns->labels[1] == 1 && row->spare_cells >= 0 &&
           (!weighted || columns->weight == 2) && layout->labels != LABELS_NAMES &&
           !layout->optional_weight && !*layout->weight_key &&
           !(layout->most_columns && layout->most_columns < layout->width) &&
           (layout->format == FORMAT_EDGE_LIST || layout->format == FORMAT_MATRIX_MARKET ||
            layout->format == FORMAT_DIMACS);
}

// Returns where the label ends, or NULL unless it is plain digits and in range.
static const char *take_plain_label(const PlainRow *row, const char *at, const char *end,
                                    uint64_t *label) {
    const char *after = take_digits(at, end, label);
    return after > at && after - at <= SAFE_DIGITS && *label - row->lowest < row->labels ? after
                                                                                         : NULL;
}

// The lowest bit that is set belongs to the first byte of the word that equals `byte`.
static uint64_t bytes_equal(uint64_t word, char byte) {
    const uint64_t ones = 0x0101010101010101;
    word ^= ones * (unsigned char)byte;
    return (word - ones) & ~word & ones << 7;
}

// Returns the separator or line end after a cell; or something else, if the cell is not plain.
static const char *skip_cell(const char *at, char separator) {
    while (*at == '"' && separator != BLANKS) {
        const char *close = at + 1 + strcspn(at + 1, "\"\r\n");
        if (*close != '"')
            return at;
        at = close + 1;
    }
    for (;; at += sizeof(uint64_t)) {
        uint64_t word;
        memcpy(&word, at, sizeof word);
        uint64_t found = bytes_equal(word, separator) | bytes_equal(word, '\n') |
                         bytes_equal(word, separator == BLANKS ? '\t' : '"');
        if (found)
            return at + __builtin_ctzll(found) / 8;
    }
}

// Returns the line's end, or NULL to leave the line to parse_line.
static const char *parse_plain_line(Piece *piece, const PlainRow *row, const char *at) {
    const char *end = piece->text.end;
    uint64_t u = 0;
    uint64_t v = 0;
    float weight = 1;
    if (row->lettered && at[0] == 'a' && at[1] == ' ')
        at += 2;
    if (!(at = take_plain_label(row, at, end, &u)) || *at != row->separator ||
        !(at = take_plain_label(row, at + 1, end, &v)))
        return NULL;
    if (row->weighted) {
        const char *begin = at + 1;
        if (*at != row->separator || !(at = take_plain_weight(begin, end, &weight)))
            return NULL;
        if (at[-4] == '.' && !piece->tally.signs[SIGN_THOUSANDS] &&
            could_be_thousands((Text){begin, at}, '.'))
            tally_sign(&piece->tally, SIGN_THOUSANDS);
    }
    for (int left = row->spare_cells; left > 0; left--) {
        if (*at != row->separator || (row->separator == BLANKS && at[1] <= '%'))
            return NULL;
        at = skip_cell(at + 1, row->separator);
    }
    if (*at != '\n' && (*at != row->separator || *++at != '\n'))
        return NULL;
    edges_push(&piece->edges, u, v, weight);
    return at;
}

void piece_parse(Piece *piece, const Layout *layout) {
    PlainRow row;
    bool plain = plain_row_of(layout, piece->edges.weighted, &row);
    Piece own = {piece->text, piece->edges, {0}}; // neighbouring pieces share cache lines
    own.edges.count = 0;
    for (const char *at = own.text.begin; at < own.text.end;) {
        own.tally.lines++;
        const char *end = plain ? parse_plain_line(&own, &row, at) : NULL;
        if (!end) {
            end = memchr(at, '\n', (size_t)(own.text.end - at));
            uint64_t found = own.edges.count + own.tally.rows;
            if (!parse_line(&own, layout, (Text){at, end}))
                break;
            size_t joined = layout->shareable ? 0 : joined_lines((Text){at, end});
            own.tally.lines += joined;
            own.tally.passed_over += own.edges.count + own.tally.rows == found ? 1 + joined : 0;
        }
        at = end + 1;
    }
    *piece = own;
}
