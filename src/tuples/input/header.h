// Shared by the files that read the headers of the text formats.
#pragma once

#include "tuples/input/layout.h"

typedef struct {
    TextFile *file;
    const char *path;
    bool weights_wanted;
    Layout *layout;
    Problem *problem;
    Text line; // the first line not yet skipped
} Header;

// Moves on to a line that is not empty. False at the end of the file, or with a problem.
bool header_peek(Header *header);
void header_skip(Header *header);

static inline uint64_t header_line_number(const Header *header) {
    return header->layout->header_lines + 1;
}

// Finds the separator that puts numbers in both label columns.
bool find_separator(Text line, const Columns *columns, char *separator);

// Formats that declare their counts. Each starts at the line that it is named for.
bool is_matrix_market_banner(Text line);
bool is_dimacs_problem(Text line);
bool read_matrix_market_banner(Header *header);
bool read_matrix_market_size(Header *header, bool after_banner);
bool read_dimacs_problem(Header *header);
bool read_metis_counts(Header *header);

// The lines of words above an edge list: titles, and perhaps the names of its columns.
enum { MOST_TITLES = 32 };

typedef struct {
    char *lines[MOST_TITLES];
    uint64_t numbers[MOST_TITLES];
    int count;
    int named;       // how many lines it takes to reach one that names the label columns, or 0
    Columns columns; // as that line names them
} Titles;

Titles titles_create(void);
void titles_destroy(Titles *titles);

// False if there are too many for titles.
bool titles_add(Titles *titles, const Header *header);

// At the first edge: settles the columns, and refuses a title that looks like a broken edge.
bool read_edge_list_columns(Header *header, const Titles *titles);

// For a file in which no edge was found. Returns false.
bool refuse_titles(const Header *header, const Titles *titles);
