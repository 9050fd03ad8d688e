// One walk over the first lines serves every format: a Matrix Market banner or a DIMACS problem
// line settles the format, and at the first line of numbers the file's name does.
#include "tuples/input/layout.h"

#include "tuples/input/header.h"
#include "tuples/input/numerals.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

bool problem_at_line(Problem *problem, const char *path, uint64_t line, const char *format, ...) {
    char cause[sizeof problem->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return problem_set(problem, STATUS_USAGE, "%s:%" PRIu64 ": %s", path, line, cause);
}

void header_skip(Header *header) {
    text_file_skip_line(header->file);
    header->layout->header_lines++;
}

bool header_peek(Header *header) {
    for (; text_file_peek_line(header->file, &header->line, header->problem); header_skip(header))
        if (!line_is_empty(header->line))
            return true;
    return false;
}

bool find_separator(Text line, const Columns *columns, char *separator) {
    for (const char *candidate = ";\t,| "; *candidate; candidate++) {
        if (memchr(line.begin, *candidate, text_length(line)) == NULL && *candidate != BLANKS)
            continue;
        if (looks_numeric(field_at(line, *candidate, columns->labels[0])) &&
            looks_numeric(field_at(line, *candidate, columns->labels[1]))) {
            *separator = *candidate;
            return true;
        }
    }
    return false;
}

// SNAP writes "# Undirected graph" and "# Nodes: 5 Edges: 7"; KONECT writes "% sym".
static void note_comment(const Header *header) {
    Layout *layout = header->layout;
    Text words = {skip_blanks(header->line.begin, header->line.end) + 1, header->line.end};
    Text first = field_at(words, BLANKS, 0);
    if (text_equals(first, "undirected") || text_equals(first, "sym"))
        layout->directed = false;
    if (text_equals(first, "nodes:") && text_equals(field_at(words, BLANKS, 2), "edges:") &&
        !parse_whole_number(field_at(words, BLANKS, 3), &layout->edges))
        layout->count_line = header_line_number(header);
}

// As under the names of a table's columns.
static bool line_is_rule(Text line) {
    return strspn(line.begin, "-=+|:,; \t") >= text_length(line);
}

static bool read_first_numbers(Header *header, const Titles *titles, GraphFormat format) {
    if (format == FORMAT_AUTO)
        format = graph_name_hint(header->path).format;
    if (format == FORMAT_MATRIX_MARKET)
        return read_matrix_market_size(header, false);
    if (format == FORMAT_METIS)
        return read_metis_counts(header);
    if (format == FORMAT_DIMACS)
        return problem_at_line(
            header->problem, header->path, header_line_number(header),
            "a DIMACS file needs a line \"p sp VERTICES EDGES\" before its edges");
    return read_edge_list_columns(header, titles);
}

static bool read_header(Header *header, Titles *titles, GraphFormat format) {
    bool dimacs = format == FORMAT_AUTO || format == FORMAT_DIMACS;
    bool matrix = format == FORMAT_AUTO || format == FORMAT_MATRIX_MARKET;
    for (; header_peek(header); header_skip(header)) {
        Text line = header->line;
        Text first = field_at(line, BLANKS, 0);
        if (matrix && is_matrix_market_banner(line))
            return read_matrix_market_banner(header);
        if (dimacs && is_dimacs_problem(line))
            return read_dimacs_problem(header);
        if (line_is_comment(line))
            note_comment(header);
        else if (line_is_rule(line) || (dimacs && text_equals(first, "c")))
            continue;
        else if (find_separator(line, &titles->columns, &header->layout->separator))
            return read_first_numbers(header, titles, format);
        else if (dimacs && text_equals(first, "a") && field_count(line, BLANKS) == 4 &&
                 looks_numeric(field_at(line, BLANKS, 1)))
            return read_first_numbers(header, titles, FORMAT_DIMACS);
        else if (!titles_add(titles, header))
            break;
    }
    return header->problem->status == STATUS_OK && refuse_titles(header, titles);
}

bool layout_read(Layout *layout, TextFile *file, const char *path, GraphFormat format,
                 bool weights_wanted, Problem *problem) {
    *layout = (Layout){.directed = true, .separator = BLANKS, .columns = {{0, 1}, NO_COLUMN}};
    Header header = {file, path, weights_wanted, layout, problem, {NULL, NULL}};
    Titles titles = titles_create();
    bool understood = read_header(&header, &titles, format);
    titles_destroy(&titles);
    return understood;
}
