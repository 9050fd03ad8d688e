// Moves through the first lines of a text file, and notes what their comments say.
#include "formats/input/header.h"

#include "base/memory.h"

#include <stdio.h>
#include <string.h>

void header_skip(Header *header) {
    text_file_skip_line(header->file);
    header->layout->header_lines++;
}

bool header_peek(Header *header) {
    for (; text_file_peek_line(header->file, &header->line, header->reading->problem);
         header_skip(header))
        if (!line_is_empty(header->line))
            return true;
    return false;
}

bool find_separator(Text line, const Columns *columns, char *separator) {
    for (const char *candidate = separators; *candidate; candidate++) {
        if (has_separator(line, *candidate) &&
            looks_numeric(field_at(line, *candidate, columns->labels[0])) &&
            looks_numeric(field_at(line, *candidate, columns->labels[1]))) {
            *separator = *candidate;
            return true;
        }
    }
    return false;
}

bool header_sample(Header *header, Sample *sample) {
    Text lines;
    bool is_all = false;
    bool tntp = header->layout->format == FORMAT_TNTP;
    if (!text_file_peek_lines(header->file, &lines, &is_all, header->reading->problem))
        return false;
    *sample = (Sample){.rows = allocate(SAMPLE_ROWS * sizeof(Row) + text_length(lines) + 1, 1)};
    char *copy = (char *)(sample->rows + SAMPLE_ROWS);
    memcpy(copy, lines.begin, text_length(lines));
    char *end = unify_line_ends(copy, copy + text_length(lines));
    sample->text = (Text){copy, join_quoted_lines(copy, end, true)};
    const char *at = copy;
    for (uint64_t line = header_line_number(header); at < end && sample->count < SAMPLE_ROWS;
         line++) {
        Text row = {at, memchr(at, '\n', (size_t)(end - at))};
        at = row.end + 1;
        row = tntp ? tntp_row(row) : row;
        if (!line_is_empty(row) && !line_is_comment(row) && !line_is_rule(row) &&
            !(tntp && *row.begin == '~'))
            sample->rows[sample->count++] = (Row){row, line};
        line += joined_lines(row);
    }
    sample->is_all = is_all && at == end;
    return header_peek(header); // since the lines may have moved
}

static void take_count(const Header *header, Text words, int place, Count *count) {
    uint64_t value = 0;
    if (!parse_whole_number(field_at(words, BLANKS, place), &value))
        *count = (Count){value, header_line_number(header)};
}

// SNAP writes "# Undirected graph" and "# Nodes: 5 Edges: 7". KONECT writes "% sym unweighted", or
// asym or bip, and then "% EDGES ROWS COLUMNS". Others write "7 vertices", or a matrix's size.
static void note_facts(Header *header, Text words) {
    Layout *layout = header->layout;
    Text first = field_at(words, BLANKS, 0);
    Text second = field_at(words, BLANKS, 1);
    bool three = field_count(words, BLANKS) == 3;
    bool two_sided = text_equals(first, "bip");
    if (text_equals(first, "undirected") || text_equals(first, "sym") || two_sided)
        layout->directed = false;
    if (two_sided && layout->labels == LABELS_AUTO)
        layout->labels = LABELS_TWO_SIDED;
    if (text_equals(first, "nodes:") && text_equals(field_at(words, BLANKS, 2), "edges:")) {
        take_count(header, words, 1, &layout->vertices);
        take_count(header, words, 3, &layout->edges);
    }
    if (header->konect && header_line_number(header) == 2 && three)
        take_count(header, words, 0, &layout->edges);
    if (!header->konect &&
        ((three && texts_match(first, second)) || matches_any(second, "vertices* nodes*")))
        take_count(header, words, 0, &layout->vertices);
    header->konect |= two_sided || text_equals(first, "sym") || text_equals(first, "asym");
}

// "<NUMBER OF NODES> 24"
static void note_tntp_metadata(Header *header, Text line) {
    Layout *layout = header->layout;
    layout->format = FORMAT_TNTP;
    if (text_begins(line, "<number of nodes>"))
        take_count(header, line, 3, &layout->vertices);
    if (text_begins(line, "<number of links>"))
        take_count(header, line, 3, &layout->edges);
}

bool header_note_comment(Header *header) {
    Text line = text_trimmed(header->line);
    GraphFormat asked = header->reading->request->format;
    bool tntp = header->layout->format == FORMAT_TNTP;
    if ((tntp && *line.begin == '<') ||
        (asked == FORMAT_AUTO && text_begins(line, "<number of "))) {
        note_tntp_metadata(header, line);
        return true;
    }
    if (!line_is_comment(line) && !(tntp && *line.begin == '~'))
        return false;
    Text words = {line.begin + strspn(line.begin, "#%/~"), line.end};
    words = tntp ? tntp_row(words) : words;
    note_facts(header, words);
    if (!line_is_empty(words)) {
        memmove(header->comments[1], header->comments[0],
                sizeof header->comments - sizeof header->comments[0]);
        snprintf(header->comments[0], sizeof header->comments[0], "%.*s", (int)text_length(words),
                 words.begin);
    }
    return true;
}

bool header_skip_to(Header *header, uint64_t line) {
    for (; header_peek(header) && header_line_number(header) < line; header_skip(header))
        header_note_comment(header);
    return header->reading->problem->status == STATUS_OK;
}
