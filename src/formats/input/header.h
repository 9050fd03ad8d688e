// Shared by the files that read the headers of the text formats.
#pragma once

#include "formats/input/doubts.h"
#include "formats/input/numerals.h"

enum { MOST_TITLES = 32, KEPT_COMMENTS = 8, SAMPLE_ROWS = 1000 };

typedef struct {
    Text text;
    uint64_t line;
} Row;

// The first rows, from which the layout is judged. Comments, rules and empty lines are left out.
typedef struct {
    Text text;
    int count;
    Row *rows;   // the caller frees them, and with them the text
    bool is_all; // the file has no more
} Sample;

// The rows from `first` on, in the same memory.
static inline Sample sample_from(const Sample *sample, int first) {
    return (Sample){sample->text, sample->count - first, sample->rows + first, sample->is_all};
}

typedef struct {
    Reading *reading;
    Layout *layout; // the reading's
    TextFile *file;
    Text line; // the first line not yet skipped

    bool konect;                        // a comment shows that the file is from KONECT
    char comments[KEPT_COMMENTS][1024]; // the latest first, without their marks
} Header;

// For text_file_allow_lines: a vertex's neighbours are all on one line.
static inline size_t longest_line(GraphFormat format) {
    return format == FORMAT_METIS || format == FORMAT_ADJACENCY_LIST ? 1 << 30 : 0;
}

// On rank 0. Detects the format, fills reading->layout, and skips to the first line of edges.
bool layout_read(Reading *reading, TextFile *file);

// Moves on to a line that is not empty. False at the end of the file, or with a problem.
bool header_peek(Header *header);
void header_skip(Header *header);

// If the present line is a comment, notes what it says and returns true.
bool header_note_comment(Header *header);

// Skips to line number `line`, and notes what the comments on the way say.
bool header_skip_to(Header *header, uint64_t line);

static inline uint64_t header_line_number(const Header *header) {
    return header->layout->header_lines + 1;
}

#define REFUSE_LINE(header, ...) REFUSE((header)->reading, header_line_number(header), __VA_ARGS__)

// Samples the rows from the present line on, without consuming them. False at the end of the file,
// or with a problem.
bool header_sample(Header *header, Sample *sample);

// Finds the separator that puts numbers in both label columns.
bool find_separator(Text line, const Columns *columns, char *separator);

static inline bool header_may_be(const Header *header, GraphFormat format) {
    return !is_settled(header->reading, BY_FORMAT) || header->reading->request->format == format;
}

// Header readers for the formats that declare their counts. reader_for returns one if the line is
// unique to its format, such as a Matrix Market banner, and otherwise NULL. The two after it start
// at a line of numbers.
typedef bool FormatReader(Header *header);
FormatReader *reader_for(const Header *header, Text line);
bool read_matrix_market_size(Header *header, bool after_banner);
bool read_metis_counts(Header *header);

// For a line of a Pajek file that begins with a star: whether edges or arcs follow, one a line.
bool is_pajek_edges(Text line);

// Header readers for an edge list or TNTP file, and for an adjacency list. Both start at the first
// line that is no comment.
bool read_table_header(Header *header, Sample *sample);
bool read_adjacency_header(Header *header, const Sample *sample);
