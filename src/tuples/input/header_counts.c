// The headers of Matrix Market, DIMACS and METIS files.
#include "tuples/input/header.h"
#include "tuples/input/numerals.h"

#include <inttypes.h>

static bool refuse(const Header *header, const char *cause) {
    return problem_at_line(header->problem, header->path, header_line_number(header), "%s", cause);
}

static bool read_count(const Header *header, int column, const char *what, uint64_t *count) {
    Text field = field_at(header->line, header->layout->separator, column);
    const char *fault = text_length(field) ? parse_whole_number(field, count) : "is missing";
    if (!fault && *count > INT64_MAX)
        fault = "is too large";
    header->layout->count_line = header_line_number(header);
    return !fault ||
           problem_at_line(header->problem, header->path, header_line_number(header),
                           "the number of %s \"%s\" %s", what, excerpt_of(field).text, fault);
}

static bool peek_past_comments(Header *header) {
    for (; header_peek(header); header_skip(header))
        if (!line_is_comment(header->line))
            return true;
    return false;
}

static Text after_percent_signs(Text line) {
    while (line.begin < line.end && (*line.begin == '%' || is_blank(*line.begin)))
        line.begin++;
    return line;
}

bool is_matrix_market_banner(Text line) {
    Text words = after_percent_signs(line);
    return text_equals(field_at(words, BLANKS, 0), "matrixmarket") &&
           (text_contains(words, "coordinate") || text_contains(words, "array"));
}

bool read_matrix_market_banner(Header *header) {
    Text banner = header->line;
    header->layout->format = FORMAT_MATRIX_MARKET;
    if (!text_contains(banner, "coordinate"))
        return refuse(header, "a dense (array) matrix is no graph; save it in coordinate form");
    if (header->weights_wanted &&
        (text_contains(banner, "complex") || text_contains(banner, "skew")))
        return refuse(header, "the values of a complex or skew-symmetric matrix are no weights");
    header->layout->directed =
        !text_contains(banner, "symmetric") && !text_contains(banner, "hermitian");
    header->layout->columns.weight = text_contains(banner, "pattern") ? NO_COLUMN : 2;
    header_skip(header);
    if (peek_past_comments(header))
        return read_matrix_market_size(header, true);
    return header->problem->status == STATUS_OK &&
           refuse(header, "the file ends before its size line");
}

bool read_matrix_market_size(Header *header, bool after_banner) {
    Layout *layout = header->layout;
    uint64_t columns = 0;
    layout->format = FORMAT_MATRIX_MARKET;
    find_separator(header->line, &layout->columns, &layout->separator);
    if (!read_count(header, 0, "rows", &layout->vertices) ||
        !read_count(header, 1, "columns", &columns) ||
        !read_count(header, 2, "entries", &layout->edges))
        return false;
    if (columns != layout->vertices)
        return problem_at_line(header->problem, header->path, layout->count_line,
                               "a graph's matrix is square, but this one is %" PRIu64
                               " by %" PRIu64,
                               layout->vertices, columns);
    header_skip(header);
    if (!peek_past_comments(header))
        return header->problem->status == STATUS_OK;
    find_separator(header->line, &layout->columns, &layout->separator);
    if (!after_banner && field_count(header->line, layout->separator) > 2)
        layout->columns.weight = 2;
    if (layout->separator == ',' && layout->columns.weight != NO_COLUMN)
        layout->most_columns = 3;
    return true;
}

bool is_dimacs_problem(Text line) {
    return text_equals(field_at(line, BLANKS, 0), "p") && field_count(line, BLANKS) >= 3 &&
           !looks_numeric(field_at(line, BLANKS, 1)) && looks_numeric(field_at(line, BLANKS, 2));
}

// Shortest-path and flow problems have weighted arcs; the others have plain edges.
bool read_dimacs_problem(Header *header) {
    Layout *layout = header->layout;
    Text kind = field_at(header->line, BLANKS, 1);
    layout->format = FORMAT_DIMACS;
    layout->directed = text_equals(kind, "sp") || text_equals(kind, "max");
    layout->columns = (Columns){{0, 1}, layout->directed ? 2 : NO_COLUMN};
    if (!read_count(header, 2, "vertices", &layout->vertices) ||
        !read_count(header, 3, "edges", &layout->edges))
        return false;
    header_skip(header);
    return true;
}

// VERTICES EDGES [FLAGS [CONSTRAINTS]]; the flags' digits announce vertex sizes, vertex weights and
// edge weights.
bool read_metis_counts(Header *header) {
    Layout *layout = header->layout;
    int fields = field_count(header->line, layout->separator);
    uint64_t flags = 0;
    uint64_t constraints = 0;
    layout->format = FORMAT_METIS;
    if (!read_count(header, 0, "vertices", &layout->vertices) ||
        !read_count(header, 1, "edges", &layout->edges) ||
        (fields > 3 && !read_count(header, 3, "vertex weights", &constraints)))
        return false;
    if (fields > 2 && (parse_whole_number(field_at(header->line, layout->separator, 2), &flags) ||
                       flags > 111 || flags % 100 > 11 || flags % 10 > 1))
        return refuse(header,
                      "the third number of a METIS header has up to three digits, each 0 or 1");
    layout->vertex_sizes = flags / 100;
    if (flags / 10 % 10)
        layout->vertex_weights = constraints ? constraints : 1;
    layout->columns.weight = flags % 10 ? 1 : NO_COLUMN;
    if (layout->separator == '\t')
        layout->separator = BLANKS;
    header_skip(header);
    return true;
}
