// Detects tables that parse as an edge list but are probably something else, such as an adjacency
// matrix, or whose columns were probably chosen wrongly.
#include "base/numbers.h"
#include "base/scratch.h"
#include "formats/input/table.h"

enum { SAMPLE_COLUMNS = 8 };

static bool is_zeros_and_ones(Text row) {
    return strspn(row.begin, "01 \t,;") >= text_length(row) && !text_contains(row, "10") &&
           !text_contains(row, "11");
}

// As many rows as columns: all zeros and ones, or with zeros on the diagonal, or with the header's
// names down the side.
static bool is_matrix(const Table *table) {
    int rows = table->body.count;
    for (int side = 0; side < 2; side++) {
        int size = table->width - side;
        bool zeros = size > 2 && rows > 2 && (table->body.is_all ? rows == size : rows <= size);
        bool named = zeros && side && table->names.count > 2;
        bool bits = zeros;
        for (int row = 0; row < rows && (zeros || named || bits); row++) {
            bits &= is_zeros_and_ones(table->body.rows[row].text);
            uint64_t number = 1;
            zeros &=
                !parse_whole_number(table_cell(table, row, row + side), &number) && number == 0;
            named &= row + 1 >= table->names.count ||
                     texts_match(table_cell(table, row, 0), table->names.names[row + 1]);
        }
        if (((zeros || bits) && table->pair.rank != PAIR_STANDARD) || named)
            return true;
    }
    return false;
}

static bool has_uneven_rows(const Table *table) {
    for (int row = 0; row < table->body.count; row++)
        if (field_count(table->body.rows[row].text, table->separator) != table->width)
            return true;
    return false;
}

// Rows of many lengths, each for another vertex and with nothing but vertices. The first may hold
// the counts of a METIS file.
static bool is_adjacency_list(const Table *table) {
    Table later = {.body = sample_from(&table->body, 1), .separator = table->separator};
    bool whole = !table->header->konect && table_kind(table, 3) != CELL_EMPTY;
    for (int column = 0; whole && column < SAMPLE_COLUMNS; column++)
        whole = table_profile(table, column).words + table_profile(table, column).reals == 0;
    return (whole && has_uneven_rows(table) && table_shared_cells(&later, 0, 0) == 0) ||
           matches_any(table_cell(table, 0, 0), "*[0-9]:");
}

// Why the columns of names may not be the ends, or NULL. Any text can be cut into names, so those
// must stand in a very plain table.
static const char *against_names(const Table *table, Profile u, Profile v) {
    bool bare = table->layout->bare;
    bool weighted = *table->layout->weight_key || kind_is_number(table_kind(table, 2));
    if (u.kind == CELL_DATE || v.kind == CELL_DATE)
        return "an end holds dates, which are hardly vertices";
    if (table->pair.rank == PAIR_NONE && (u.words == 0) != (v.words == 0))
        return "of the ends one holds words and the other numbers";
    if (bare && has_uneven_rows(table))
        return "the rows differ in length, so this may be no edge list, one for --format "
               "adjacency-list, or one under a line of counts, which --header yes passes over";
    return bare && table->width > 2 + weighted ? "no header names the columns of this table" : NULL;
}

static bool check_names(const Table *table) {
    Profile u = table_profile(table, table->layout->columns.labels[0]);
    Profile v = table_profile(table, table->layout->columns.labels[1]);
    const char *cause = against_names(table, u, v);
    if (u.mark != v.mark)
        return refuse_unless(
            table->reading, table->line, BY_NAMES,
            "the rows have brackets or punctuation, as in \"%s\", which would become "
            "part of the names; save two plain vertices on each line",
            excerpt_of(table->body.rows[0].text).text);
    return !cause || is_settled(table->reading, BY_COLUMNS) ||
           refuse_unless(table->reading, table->line, BY_NAMES,
                         "%s; --columns SOURCE,TARGET[,WEIGHT] says which are the ends", cause);
}

// Edges in the order of their first end count rows too, if that end has one edge each; in a path or
// a ring the second end is then the next vertex.
static bool first_column_counts_rows(const Table *table) {
    int explained = 0;
    for (int row = 0; row < table->body.count; row++) {
        uint64_t ends[2] = {0, 0};
        parse_whole_number(table_cell(table, row, 0), &ends[0]);
        parse_whole_number(table_cell(table, row, 1), &ends[1]);
        explained += ends[1] == ends[0] + 1;
    }
    return table->body.count > 2 && explained < table->body.count - 1 &&
           table_kind(table, 2) != CELL_REAL && table_kind(table, 2) != CELL_EMPTY &&
           table_profile(table, 0).counts_rows;
}

// As in TIME U V or HEAD RELATION TAIL. The first rows of a sorted list may all have one source.
static bool third_is_more_like_an_end(const Table *table) {
    int rows = table->body.count;
    return rows > 3 && table_kind(table, 2) == CELL_WHOLE &&
           !texts_match(table_cell(table, 0, 0), table_cell(table, rows / 2, 0)) &&
           table_shared_cells(table, 0, 1) == 0 &&
           3 * max_size(table_shared_cells(table, 0, 2), table_shared_cells(table, 1, 2)) >
               (size_t)rows;
}

// Why the first columns of numbers may not be the ends and the weight, or NULL. Names such as V1,
// V2, V3 say no more than none.
static const char *against_numbers(const Table *table) {
    Layout *layout = table->layout;
    bool unnamed = layout->bare || (table->names.count > 2 && layout->columns.labels[0] == 0 &&
                                    names_are_alike(table_name(table, 0), table_name(table, 2)));
    if (table->width == table->names.count + 1 && first_column_counts_rows(table))
        return "the rows have one cell more than the header, and column 1 counts them, but the "
               "names are matched from the left, so give the columns by position";
    if (!unnamed || layout->wordy || table->width < 3 || table->header->konect ||
        layout->format == FORMAT_TNTP || *layout->weight_key)
        return NULL;
    Profile third = table_profile(table, 2);
    layout->unit_values = table->width == 3 && third.least == 1 && third.most == 1;
    if (first_column_counts_rows(table))
        return "column 1 is taken as an end, but it counts the rows (if a line lists a vertex and "
               "its neighbours, add --format adjacency-list)";
    if (table_kind(table, 0) == CELL_TIMESTAMP && table_kind(table, 1) == CELL_WHOLE)
        return "column 1 is taken as an end, but it looks like a time";
    if (third_is_more_like_an_end(table))
        return "columns 1 and 2 are taken as the ends, but have no number in common, unlike column "
               "3";
    if (table->reading->request->weighted && third.least >= 1900 && third.most <= 2100)
        return "column 3 is taken as the weight, but it looks like years";
    return table->width > 3 ? "no header names the columns, and the first are taken as the ends "
                              "and the weight, though --format adjacency-list may fit too"
                            : NULL;
}

// Warns of ends that may be numbered separately, as with "user" and "film", where user 1 is not
// film 1.
static void doubt_two_sides(const Table *table) {
    const int *ends = table->layout->columns.labels;
    bool numbered =
        table_kind(table, ends[0]) != CELL_WORDS && table_kind(table, ends[1]) != CELL_WORDS;
    if (numbered && table->layout->labels != LABELS_TWO_SIDED &&
        text_length(table_name(table, ends[0])) && text_length(table_name(table, ends[1])) &&
        !names_are_related(table_name(table, ends[0]), table_name(table, ends[1])))
        doubt(table->reading, table->line, BY_NUMBERS,
              "%s and %s are taken as the ends, and as numbers of the same vertices; add "
              "--labels two-sided if each has a numbering of its own",
              table_column_name(table, ends[0]).text, table_column_name(table, ends[1]).text);
}

// Warns of labels that differ only in leading zeros. As postcodes, 007 and 7 are two vertices.
static void doubt_leading_zeros(const Table *table) {
    if (table->layout->labels == LABELS_NAMES)
        return;
    int count = 2 * table->body.count;
    SCRATCH(Text, cells, count);
    for (int i = 0; i < count; i++)
        cells[i] = table_cell(table, i / 2, table->layout->columns.labels[i % 2]);
    int step = table->layout->labels == LABELS_TWO_SIDED ? 2 : 1;
    for (int i = 0; i < count; i++)
        for (Text rest = cells[i]; *rest.begin++ == '0' && rest.begin < rest.end;)
            for (int other = i % step; other < count; other += step)
                if (texts_match(rest, cells[other])) {
                    doubt(table->reading, table->line, BY_NUMBERS,
                          "%s and %s are read as one vertex, which --labels names keeps apart",
                          excerpt_of(cells[i]).text, excerpt_of(rest).text);
                    return;
                }
}

// A first row that begins like a comment has been skipped as one.
static void doubt_last_comment(const Table *table) {
    Text comment = text_of(table->header->comments[0]);
    if (text_length(comment) > 0 && !is_blank(*comment.begin) &&
        field_count(comment, table->separator) == table->width)
        doubt(table->reading, table->line, BY_NOTHING,
              "the comment above has the shape of an edge; if it is one, put its first name in "
              "double quotes");
}

bool check_table(const Table *table) {
    const Reading *reading = table->reading;
    const Layout *layout = table->layout;
    bool named = layout->labels == LABELS_NAMES;
    Profile weights = table_profile(table, layout->columns.weight);
    const char *cause = against_numbers(table);
    if (cause)
        doubt(reading, table->line, BY_COLUMNS, "%s", cause);
    doubt_two_sides(table);
    if (layout->bare && named)
        doubt_last_comment(table);
    doubt_leading_zeros(table);
    if (reading->request->weighted && table->separator == ';' && weights.grouped > 0 &&
        weights.grouped == weights.reals)
        doubt(reading, table->line, BY_NOTHING,
              "the point in weights such as 1.250 is read as a decimal one; if it sets thousands "
              "apart, as it often does among semicolons, save the file without such marks");
    if (is_matrix(table))
        return refuse_unless(reading, table->line, BY_COLUMNS,
                             "this looks like an adjacency matrix, which tepsmark does not "
                             "read; save the graph as an edge list");
    if (layout->bare && is_adjacency_list(table))
        return refuse_unless(reading, table->line, BY_COLUMNS,
                             "the rows look like an adjacency list; %s", uneven_advice);
    if (table->width < 2 && !is_settled(reading, BY_COLUMNS))
        return REFUSE(reading, table->line,
                      "\"%s\" is not an edge, for it has one column; if it is a count or a "
                      "title above the edges, add --header yes",
                      excerpt_of(text_trimmed(table->body.rows[0].text)).text);
    return !named || check_names(table);
}

// Each vertex begins one line, and under a count of them they come in order.
void check_adjacency_list(const Table *table) {
    bool counted = table->layout->vertices.line == table->line;
    bool numbered = table_kind(table, 0) == CELL_WHOLE;
    doubt_leading_zeros(table);
    if (table_shared_cells(table, 0, 0) > 0 ||
        (counted && numbered && !table_profile(table, 0).counts_rows))
        doubt(table->reading, table->line, BY_NOTHING,
              "the first of each line is read as its vertex, but those repeat or are out of order; "
              "if a line lists only neighbours, as for --format metis or in WebGraph's text, this "
              "is another graph");
}
