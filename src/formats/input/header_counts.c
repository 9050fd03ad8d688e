// The headers of Matrix Market, DIMACS, METIS and Pajek files.
#include "formats/input/header.h"

#include <inttypes.h>

static bool read_count(const Header *header, int column, const char *what, Count *count) {
    Text field = field_at(header->line, header->layout->separator, column);
    const char *fault =
        text_length(field) ? parse_whole_number(field, &count->value) : "is missing";
    if (!fault && count->value > INT64_MAX)
        fault = "is too large";
    count->line = header_line_number(header);
    return !fault ||
           REFUSE_LINE(header, "the number of %s \"%s\" %s", what, excerpt_of(field).text, fault);
}

static bool peek_past_comments(Header *header) {
    for (; header_peek(header); header_skip(header))
        if (!line_is_comment(header->line))
            return true;
    return false;
}

static bool read_matrix_market_banner(Header *header) {
    Text banner = header->line;
    header->layout->format = FORMAT_MATRIX_MARKET;
    if (!text_contains(banner, "coordinate"))
        return REFUSE_LINE(header,
                           "a dense (array) matrix is no graph; save it in coordinate form");
    if (header->reading->request->weighted && !is_settled(header->reading, BY_COLUMNS) &&
        (text_contains(banner, "complex") || text_contains(banner, "skew")))
        return REFUSE_LINE(header,
                           "the values of a complex or skew-symmetric matrix are no weights; "
                           "--columns 1,2 reads the edges without them");
    header->layout->directed =
        !text_contains(banner, "symmetric") && !text_contains(banner, "hermitian");
    header->layout->columns.weight = text_contains(banner, "pattern") ? NO_COLUMN : 2;
    header->layout->width = 3 + text_contains(banner, "complex") - text_contains(banner, "pattern");
    header_skip(header);
    if (peek_past_comments(header))
        return read_matrix_market_size(header, true);
    return header->reading->problem->status == STATUS_OK &&
           REFUSE_LINE(header, "the file ends before its size line");
}

bool read_matrix_market_size(Header *header, bool after_banner) {
    Layout *layout = header->layout;
    Count columns = {0};
    layout->format = FORMAT_MATRIX_MARKET;
    find_separator(header->line, &layout->columns, &layout->separator);
    Text rows = field_at(header->line, layout->separator, 0);
    if (field_count(header->line, layout->separator) == 2 &&
        !texts_match(rows, field_at(header->line, layout->separator, 1)))
        return REFUSE_LINE(
            header, after_banner ? "the size line, ROWS COLUMNS ENTRIES, is missing before the "
                                   "entries; --format edge-list reads them without it"
                                 : "the name says Matrix Market, but the size line, ROWS COLUMNS "
                                   "ENTRIES, is missing; --format edge-list reads plain edges");
    if (!read_count(header, 0, "rows", &layout->vertices) ||
        !read_count(header, 1, "columns", &columns) ||
        !read_count(header, 2, "entries", &layout->edges))
        return false;
    if (header->reading->request->labels == LABELS_TWO_SIDED && !layout->directed)
        return REFUSE_LINE(header, "a symmetric matrix has no two sides; leave out --labels");
    if (header->reading->request->labels == LABELS_TWO_SIDED)
        layout->second_vertices = columns.value;
    else if (columns.value != layout->vertices.value)
        return REFUSE_LINE(header,
                           "a graph's matrix is square, but this size line says %" PRIu64
                           " by %" PRIu64 "; if rows and columns are the two sides of a "
                           "bipartite graph, add --labels two-sided",
                           layout->vertices.value, columns.value);
    header_skip(header);
    if (!peek_past_comments(header))
        return header->reading->problem->status == STATUS_OK;
    find_separator(header->line, &layout->columns, &layout->separator);
    if (!after_banner)
        layout->width = field_count(header->line, layout->separator);
    if (!after_banner && layout->width > 2)
        layout->columns.weight = 2;
    if (layout->separator == ',' && layout->columns.weight != NO_COLUMN)
        layout->most_columns = 3;
    return true;
}

// Up to the first edge, and returns how many numbers that has.
static int count_dimacs_numbers(Header *header) {
    for (header_skip(header); peek_past_comments(header); header_skip(header)) {
        Text first = field_at(header->line, BLANKS, 0);
        if (!text_begins(first, "c") && !text_equals(first, "n"))
            return field_count(header->line, BLANKS) - !looks_numeric(first);
    }
    return 0;
}

// Shortest-path and flow problems have weighted arcs, and other problems may have. An arc of a
// minimum-cost flow has two bounds before its cost.
static bool read_dimacs_problem(Header *header) {
    Layout *layout = header->layout;
    Text kind = field_at(header->line, BLANKS, 1);
    bool weighted = text_equals(kind, "sp") || text_equals(kind, "max");
    bool costs = text_equals(kind, "min");
    layout->format = FORMAT_DIMACS;
    layout->directed = weighted || costs;
    if (!read_count(header, 2, "vertices", &layout->vertices) ||
        !read_count(header, 3, "edges", &layout->edges))
        return false;
    layout->width = count_dimacs_numbers(header);
    if (weighted || layout->width > 2)
        layout->columns.weight = costs && layout->width > 4 ? 4 : 2;
    else
        layout->most_columns = 2;
    return header->reading->problem->status == STATUS_OK;
}

bool is_pajek_edges(Text line) {
    Text keyword = field_at(line, BLANKS, 0);
    return text_equals(keyword, "*edges") || text_equals(keyword, "*arcs");
}

// The lines up to the next star describe vertices. The edges' own reader takes it from there.
static bool read_pajek_vertices(Header *header) {
    Layout *layout = header->layout;
    layout->format = FORMAT_PAJEK;
    layout->directed = false;
    layout->columns.weight = 2;
    layout->optional_weight = layout->any_width = true;
    layout->width = 3;
    layout->edges = (Count){0}; // a comment's count would be taken as binding
    if (!read_count(header, 1, "vertices", &layout->vertices))
        return false;
    do
        header_skip(header);
    while (header_peek(header) && *text_trimmed(header->line).begin != '*');
    return header->reading->problem->status == STATUS_OK;
}

// VERTICES EDGES [FLAGS [CONSTRAINTS]]; the flags' digits announce vertex sizes, vertex weights and
// edge weights.
bool read_metis_counts(Header *header) {
    Layout *layout = header->layout;
    int fields = field_count(header->line, layout->separator);
    uint64_t flags = 0;
    Count constraints = {0};
    layout->format = FORMAT_METIS;
    if (!read_count(header, 0, "vertices", &layout->vertices) ||
        !read_count(header, 1, "edges", &layout->edges) ||
        (fields > 3 && !read_count(header, 3, "vertex weights", &constraints)))
        return false;
    if (fields > 2 && (parse_whole_number(field_at(header->line, layout->separator, 2), &flags) ||
                       flags > 111 || flags % 100 > 11 || flags % 10 > 1))
        return REFUSE_LINE(
            header, "the third number of a METIS header has up to three digits, each 0 or 1");
    layout->vertex_sizes = flags / 100;
    if (flags / 10 % 10)
        layout->vertex_weights = constraints.value ? constraints.value : 1;
    layout->width = 2 + (int)(flags % 10);
    layout->columns.weight = layout->width > 2 ? 2 : NO_COLUMN;
    if (layout->separator == '\t')
        layout->separator = BLANKS;
    header_skip(header);
    return true;
}

// "p q 3" could be an edge between names.
FormatReader *reader_for(const Header *header, Text line) {
    Text words = {line.begin + strspn(line.begin, "% \t"), line.end};
    Text first = field_at(line, BLANKS, 0);
    Text kind = field_at(line, BLANKS, 1);
    if (header_may_be(header, FORMAT_MATRIX_MARKET) &&
        text_equals(field_at(words, BLANKS, 0), "matrixmarket") &&
        (text_contains(words, "coordinate") || text_contains(words, "array")))
        return read_matrix_market_banner;
    if (header_may_be(header, FORMAT_DIMACS) && text_equals(first, "p") && !looks_numeric(kind) &&
        !text_equals(kind, "cnf") && looks_numeric(field_at(line, BLANKS, 2)) &&
        (looks_numeric(field_at(line, BLANKS, 3)) || matches_any(kind, "sp edge")))
        return read_dimacs_problem;
    return header_may_be(header, FORMAT_PAJEK) && text_equals(first, "*vertices")
               ? read_pajek_vertices
               : NULL;
}
