// Detects a text file's format in one pass over its first lines. A line that only one format has,
// such as a Matrix Market banner, decides. If a row of data comes first, the file's name decides.
#include "formats/input/foreign.h"
#include "formats/input/header.h"

#include <stdlib.h>

static bool is_numeric_row(Text line) {
    return find_separator(line, &(Columns){{0, 1}, NO_COLUMN}, &(char){0});
}

static bool is_dimacs_arc(Text line) {
    return text_equals(field_at(line, BLANKS, 0), "a") && field_count(line, BLANKS) == 4 &&
           looks_numeric(field_at(line, BLANKS, 1));
}

// How many lines to skip: titles above a line that decides the format, or DIMACS comments ("c ...")
// above rows of numbers. Above anything else, "c ..." is an edge of a vertex called c.
static uint64_t lines_before_rows(const Header *header, const Sample *sample) {
    bool comments = header_may_be(header, FORMAT_DIMACS);
    uint64_t count = 0;
    int titles = 0;
    for (Text rest = sample->text; rest.begin < rest.end && titles <= MOST_TITLES;) {
        Text line = {rest.begin, memchr(rest.begin, '\n', text_length(rest))};
        if (reader_for(header, line) || is_numeric_row(line) || is_dimacs_arc(line))
            return comments || reader_for(header, line) ? count : 0;
        Text first = field_at(line, BLANKS, 0);
        comments &= text_length(first) == 0 || text_equals(first, "c");
        titles += !comments;
        count += 1 + joined_lines(line);
        rest.begin = line.end + 1;
    }
    return comments && !sample->is_all ? count : 0;
}

static bool read_rows(Header *header, Sample *sample, GraphFormat format) {
    if (!check_first_lines(header->reading, header->line, sample->text))
        return false;
    int first = 0;
    while (first < sample->count && first <= MOST_TITLES &&
           !is_numeric_row(sample->rows[first].text))
        first++;
    bool numeric = first < sample->count && first <= MOST_TITLES;
    bool counted = format == FORMAT_MATRIX_MARKET || format == FORMAT_METIS;
    if (counted && (numeric || header->reading->request->format == format)) {
        if (!header_skip_to(header, sample->rows[numeric ? first : 0].line))
            return false;
        find_separator(header->line, &header->layout->columns, &header->layout->separator);
        return format == FORMAT_METIS ? read_metis_counts(header)
                                      : read_matrix_market_size(header, false);
    }
    if (format == FORMAT_DIMACS ||
        (header_may_be(header, FORMAT_DIMACS) && is_dimacs_arc(header->line)))
        return REFUSE_LINE(header,
                           "a DIMACS file needs a line \"p sp VERTICES EDGES\" before its edges");
    if (format == FORMAT_PAJEK)
        return REFUSE_LINE(header,
                           "a Pajek file needs a line \"*Vertices COUNT\" before its edges");
    return format == FORMAT_ADJACENCY_LIST ? read_adjacency_header(header, sample)
                                           : read_table_header(header, sample);
}

static bool read_header(Header *header, GraphFormat format) {
    while (header_peek(header)) {
        FormatReader *reader = reader_for(header, header->line);
        Sample sample;
        if (reader)
            return reader(header);
        if (header_note_comment(header) || line_is_rule(header->line)) {
            header_skip(header);
            continue;
        }
        if (!header_sample(header, &sample))
            return false;
        uint64_t passed = sample.count ? lines_before_rows(header, &sample) : 1;
        bool good = passed ? header_skip_to(header, header_line_number(header) + passed)
                           : read_rows(header, &sample, format);
        free(sample.rows);
        if (!passed || !good)
            return good;
    }
    return header->reading->problem->status == STATUS_OK &&
           problem_set(header->reading->problem, STATUS_USAGE, "%s has no edges",
                       header->reading->name);
}

bool layout_read(Reading *reading, TextFile *file) {
    const InputRequest *request = reading->request;
    const char *member = reading->graph->account.member;
    Layout *layout = &reading->layout;
    layout->format = request->format == FORMAT_TNTP ? FORMAT_TNTP : FORMAT_EDGE_LIST;
    layout->directed = true;
    GraphFormat format = request->format;
    if (format == FORMAT_AUTO)
        format = graph_name_hint(*member ? member : request->path).format;
    text_file_allow_lines(file, longest_line(format));
    if (!read_header(&(Header){reading, layout, .file = file}, format) ||
        !(layout_is_table(layout) || take_fixed_columns(reading)))
        return false;
    layout->shareable = text_file_has_shares(file) && layout->labels != LABELS_NAMES;
    return true;
}
