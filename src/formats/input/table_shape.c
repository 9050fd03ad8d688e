// Finds an edge list's separator, its header, and its first edge.
#include "base/numbers.h"
#include "formats/input/foreign.h"
#include "formats/input/table.h"

static bool has_number(Text line, char separator) {
    Fields fields = fields_of(line, separator);
    for (Text field; fields_next(&fields, &field);)
        if (kind_is_number(cell_kind(field)))
            return true;
    return false;
}

// Whether a cell of the row stands again in the rows after it, as a vertex would.
static bool recurs(const Sample *sample, int row, char separator, const int *columns) {
    for (int later = row + 1; later < sample->count; later++)
        for (int i = 0; i < 4; i++)
            if (texts_match(field_at(sample->rows[row].text, separator, columns[i / 2]),
                            field_at(sample->rows[later].text, separator, columns[i % 2])))
                return true;
    return false;
}

// Whether the row has no number, and the next has.
static bool stands_over_numbers(const Sample *sample, int row, char separator) {
    return row + 1 < sample->count && !has_number(sample->rows[row].text, separator) &&
           has_number(sample->rows[row + 1].text, separator);
}

// `below` is a row of edges with the same columns, or empty.
static void suggest_ends(Table *table, Text below, char separator) {
    bool unfit[MOST_NAMED_COLUMNS] = {false};
    Fields fields = fields_of(below, separator);
    Text field;
    for (int i = 0; i < MOST_NAMED_COLUMNS && fields_next(&fields, &field); i++)
        unfit[i] = cell_kind(field) == CELL_REAL || cell_kind(field) == CELL_DATE;
    find_end_pairs(&table->names, unfit, &table->pair, &table->rival);
}

static bool asks_by_name(const InputRequest *request) {
    for (size_t i = 0; i < min_size(request->column_count, 2); i++)
        if (column_asked(request->columns[i], &(ColumnNames){0}, NO_COLUMN) == NO_COLUMN)
            return true;
    return false;
}

// Whether the names hold the ends, which are then the table's pair. Among blanks they must be
// neighbours, or "roads from A to B" would pass.
static bool names_ends(Table *table, Text line, char separator, Text below) {
    const InputRequest *request = table->reading->request;
    column_names_split(&table->names, line, separator);
    if (asks_by_name(request)) {
        int source = column_asked(request->columns[0], &table->names, NO_COLUMN);
        int target = column_asked(request->columns[1], &table->names, source);
        table->pair = (EndPair){PAIR_STANDARD, {source, target}};
        return source != NO_COLUMN && target != NO_COLUMN;
    }
    suggest_ends(table, below, separator);
    int apart = table->pair.columns[0] - table->pair.columns[1];
    return table->pair.rank != PAIR_NONE && (separator != BLANKS || apart * apart == 1);
}

// "A,B" may be an edge, and "Graph v1 v2" a title, so a pair less than standard needs more.
static bool is_named_header(Table *table, const Sample *sample, int row, char separator) {
    Text line = sample->rows[row].text;
    Text below = row + 1 < sample->count ? sample->rows[row + 1].text : text_of("");
    if (!has_separator(line, separator) || !names_ends(table, line, separator, below))
        return false;
    Columns columns = {{table->pair.columns[0], table->pair.columns[1]}, NO_COLUMN};
    table->separator = separator;
    bool numeric = find_separator(below, &columns, &table->separator);
    if (table->pair.rank == PAIR_STANDARD)
        return numeric || !has_number(line, separator) || asks_by_name(table->reading->request);
    int extra = field_count(below, table->separator) - table->names.count;
    bool first =
        row == 0 || field_count(sample->rows[row - 1].text, separator) != table->names.count;
    return first && !has_number(line, separator) &&
           (extra == 0 || extra == 1 || separator != BLANKS) &&
           (numeric ? !recurs(sample, row, separator, columns.labels)
                    : stands_over_numbers(sample, row, separator));
}

// Whether a line above the first numeric row may itself be an edge, which skipping would silently
// lose. One line of words is a header; two in the shape of the edges are edges between names.
static bool looks_like_edge(const Sample *sample, int row, int numeric_row, char separator) {
    Text line = sample->rows[row].text;
    int width = field_count(sample->rows[numeric_row].text, separator);
    int own_width = field_count(line, separator);
    if (looks_numeric(field_at(line, separator, 0)))
        return own_width <= width;
    return own_width == width &&
           (looks_numeric(field_at(line, separator, 1)) ||
            (row + 1 < numeric_row && field_count(sample->rows[row + 1].text, separator) == width));
}

// R numbers its rows, in quotes, and gives that column no name.
static bool lacks_first_name(Text names, Text row, char separator) {
    uint64_t number = 0;
    return *names.begin == '"' && *row.begin == '"' &&
           field_count(row, separator) == field_count(names, separator) + 1 &&
           !parse_whole_number(field_at(row, separator, 0), &number);
}

static bool fits_above(Text names, Text row, char separator) {
    return field_count(names, separator) == field_count(row, separator) ||
           lacks_first_name(names, row, separator);
}

// The first row of the table, which may be its header, when the edges are pairs of numbers.
static int top_above_numbers(const Sample *sample, int numeric_row, char separator) {
    for (int row = 0; row < numeric_row; row++)
        if (looks_like_edge(sample, row, numeric_row, separator))
            return row;
    return numeric_row - (numeric_row > 0 && fits_above(sample->rows[numeric_row - 1].text,
                                                        sample->rows[numeric_row].text, separator));
}

static char separator_of_words(const Sample *sample) {
    for (const char *separator = "\t;,|"; *separator; separator++) {
        int rows = 0;
        for (int i = 0; i < sample->count; i++) {
            Text line = sample->rows[i].text;
            const char *dictionary = memmem(line.begin, text_length(line), " {'", 3);
            line.end = dictionary ? dictionary : line.end;
            rows += has_separator(line, *separator) && field_count(line, *separator) > 1;
        }
        if (2 * rows > sample->count)
            return *separator;
    }
    return BLANKS;
}

static int top_above_words(const Sample *sample, char separator) {
    Text middle = sample->rows[sample->count / 2].text;
    int row = 0;
    while (row < MOST_TITLES && !fits_above(sample->rows[row].text, middle, separator))
        row++;
    return row < MOST_TITLES ? row : 0;
}

// pandas calls columns without names 0, 1, 2, and its index nothing, or "index".
static bool is_pandas_header(Text line, char separator, bool with_index) {
    Fields fields = fields_of(line, separator);
    Text field;
    uint64_t count = 0;
    if (with_index && (!fields_next(&fields, &field) || !names_row_number(field)))
        return false;
    for (uint64_t number = 0; fields_next(&fields, &field); count++)
        if (text_length(field) > 2 || parse_whole_number(field, &number) || number != count)
            return false;
    return count >= 2;
}

static void doubt_first_row(const Table *table, const Row *row, bool is_header, const char *why) {
    doubt(table->reading, row->line, BY_HEADER, "\"%s\" is read as %s, but %s",
          excerpt_of(row->text).text, is_header ? "a header" : "an edge", why);
}

// Whether the top row is a header, when its names do not clearly give the ends.
static bool judge_top(Table *table, const Sample *sample, int top, const Columns *ends) {
    const Row *row = &sample->rows[top];
    char separator = table->separator;
    bool numbers = has_number(row->text, separator);
    bool numbers_below =
        top + 1 < sample->count && find_separator(sample->rows[top + 1].text, ends, &(char){0});
    if (is_pandas_header(row->text, separator, true))
        return true;
    if (is_pandas_header(row->text, separator, false) && separator != BLANKS &&
        (separator != '\t' ||
         (row->line == 1 && file_name_matches(table->reading->name, "*.tsv *.csv"))))
        doubt_first_row(table, row, false, "pandas writes such a header for columns without names");
    if (looks_numeric(field_at(row->text, separator, ends->labels[0])) ||
        looks_numeric(field_at(row->text, separator, ends->labels[1])))
        return false;
    if (numbers && numbers_below)
        doubt_first_row(table, row, true, "it has a number");
    if (numbers_below || stands_over_numbers(sample, top, separator))
        return true;
    if (numbers || recurs(sample, top, separator, ends->labels))
        return false;
    bool is_header = names_ends(table, row->text, separator, text_of("")) &&
                     text_length(table->names.names[0]) > 1;
    is_header |= sounds_like_column(field_at(row->text, separator, 0));
    doubt_first_row(table, row, is_header, is_header ? "may be an edge" : "may name the columns");
    return is_header;
}

// Returns how many whole numbers the row begins with.
static int leading_numbers(const Row *row, char separator, uint64_t numbers[MOST_COUNTS]) {
    int count = 0;
    while (count < MOST_COUNTS &&
           !parse_whole_number(field_at(row->text, separator, count), &numbers[count]))
        count++;
    return count;
}

// "VERTICES EDGES" or "ROWS COLUMNS ENTRIES", which the edges are then compared with.
static void note_counts(const Table *table, const Row *row) {
    uint64_t numbers[MOST_COUNTS];
    int width = leading_numbers(row, table->separator, numbers);
    if (width == 0 || is_pandas_header(row->text, table->separator, false))
        return;
    table->layout->vertices = (Count){numbers[0], row->line};
    if (width > 1)
        table->layout->edges = (Count){numbers[1 + (width == 3 && numbers[2] > 1)], row->line};
}

// Unless a header names the ends, the first row may hold counts in their place.
static void note_first_row(const Table *table) {
    Layout *layout = table->layout;
    if (layout->columns.labels[0] + layout->columns.labels[1] == 1 &&
        (!table->names_row || (table->names.count > 0 && table->pair.rank == PAIR_NONE)))
        layout->first_row_width =
            leading_numbers(table->body.rows, table->separator, layout->first_row);
}

// Takes the row for the header, and returns the first row of the body.
static int take_header(Table *table, const Sample *sample, int row) {
    Text line = sample->rows[row].text;
    table->names_row = &sample->rows[row];
    if (!looks_numeric(field_at(line, table->separator, 0))) {
        if (field_count(line, table->separator) > 1)
            column_names_split(&table->names, line, table->separator);
        return row + 1;
    }
    note_counts(table, table->names_row);
    if (row + 2 < sample->count && field_count(line, table->separator) == 1 &&
        field_count(sample->rows[row + 1].text, table->separator) == 1)
        table->names_row = &sample->rows[++row]; // each count has a line of its own
    return row + 1;
}

// For a table whose header, if it has one, does not name the ends. `numeric_row` may be -1.
static int find_plain_body(Table *table, const Sample *sample, int numeric_row,
                           const Columns *ends) {
    HeaderChoice choice = table->reading->request->header;
    if (numeric_row < 0)
        table->separator = separator_of_words(sample);
    int top = numeric_row < 0 ? top_above_words(sample, table->separator)
                              : top_above_numbers(sample, numeric_row, table->separator);
    bool is_header = choice == HEADER_AUTO
                         ? judge_top(table, sample, top, ends)
                         : choice == HEADER_YES && (top == 0 || top != numeric_row);
    table->names.count = 0;
    if (choice == HEADER_NO)
        return 0;
    if (numeric_row < 0 && top > 0 && !is_header)
        doubt(table->reading, sample->rows[0].line, BY_NOTHING,
              "\"%s\" is passed over as a title, for it has not the columns of the edges; "
              "--header no reads it as one, and --format adjacency-list as a vertex and its "
              "neighbours",
              excerpt_of(sample->rows[0].text).text);
    return is_header ? take_header(table, sample, top) : top;
}

// Sets the separator and any header. Returns the first row of the body.
static int find_body(Table *table, const Sample *sample) {
    const InputRequest *request = table->reading->request;
    Columns ends = {{0, 1}, NO_COLUMN};
    for (int i = 0; i < 2 && request->column_count && !asks_by_name(request); i++)
        ends.labels[i] = column_asked(request->columns[i], &(ColumnNames){0}, NO_COLUMN);
    int searched = (int)min_size(sample->count, MOST_TITLES + 1);
    int numeric_row = 0;
    char separator = BLANKS;
    while (numeric_row < searched &&
           !find_separator(sample->rows[numeric_row].text, &ends, &separator))
        numeric_row++;
    for (int row = 0; request->header != HEADER_NO && row < numeric_row; row++) {
        for (const char *candidate = separators; *candidate; candidate++) {
            if (is_named_header(table, sample, row, *candidate)) {
                table->names_row = &sample->rows[row];
                return row + 1;
            }
        }
    }
    table->separator = separator;
    bool numeric = numeric_row < searched && request->labels != LABELS_NAMES;
    return find_plain_body(table, sample, numeric ? numeric_row : -1, &ends);
}

// The cells in the body's first row, including empty ones at its end.
static int first_row_cells(const Table *table) {
    Fields fields = fields_of(table->body.rows[0].text, table->separator);
    int cells = 0;
    for (Text field; fields_next(&fields, &field);)
        cells++;
    return cells;
}

static bool is_known_name(Text name) {
    return names_row_number(name) || names_attribute(name) || weight_rank(name) <= WEIGHT_USUAL ||
           text_equals(name, "time");
}

// Words among blanks are more often prose, as in "weighted road network" or "edges from to", so
// they may move the ends only past columns whose names are known.
static bool comment_is_header(const Table *table, bool names_the_ends, char separator) {
    const ColumnNames *names = &table->names;
    if (names_the_ends && (separator != BLANKS || asks_by_name(table->reading->request)))
        return true;
    if (names_the_ends) {
        for (int i = 0; i < table->pair.columns[0] && i < table->pair.columns[1]; i++)
            if (!is_known_name(names->names[i]))
                return false;
        return true;
    }
    if (names->count < 3 || separator == BLANKS)
        return names->count >= 3 && names_row_number(names->names[0]) &&
               table_shared_cells(table, 0, 0) == 0;
    for (int i = 0; i < names->count; i++)
        if (is_known_name(names->names[i]))
            return true;
    return false;
}

// As in "Columns: source target".
static Text without_lead_in(Text comment) {
    Text first = field_at(comment, BLANKS, 0);
    return text_trimmed((Text){matches_any(first, "*:") ? first.end : comment.begin, comment.end});
}

// A header has a name for each column. One that does not name the ends must be the last comment.
static void find_commented_names(Table *table) {
    for (int i = 0; i < KEPT_COMMENTS; i++) {
        Text comment = without_lead_in(text_of(table->header->comments[i]));
        for (const char *separator = separators; *separator; separator++) {
            int count = field_count(comment, *separator);
            if (!has_separator(comment, *separator) || count < table->width ||
                count > first_row_cells(table) || has_number(comment, *separator))
                continue;
            bool ends = names_ends(table, comment, *separator, table->body.rows[0].text);
            if ((ends || i == 0) && comment_is_header(table, ends, *separator))
                return;
        }
    }
    table->names.count = 0;
}

static void add_first_name(ColumnNames *names) {
    names->count = (int)min_size(names->count + 1, MOST_NAMED_COLUMNS);
    memmove(names->names + 1, names->names, (size_t)(names->count - 1) * sizeof(Text));
    names->names[0] = text_of("");
}

// A row's last cells may be empty.
static int width_of(const Table *table) {
    int width = field_count(table->body.rows[0].text, table->separator);
    int cells = first_row_cells(table);
    for (int i = 1; i < table->body.count && width < cells; i++)
        width = (int)max_size(
            width, min_size(field_count(table->body.rows[i].text, table->separator), cells));
    return width;
}

// What follows a header may be a row that begins like a comment, and is left to the parser.
static bool skip_to_body(const Table *table) {
    Header *header = table->header;
    const Row *names = table->names_row;
    uint64_t first = table->body.rows[0].line;
    if (!header_skip_to(header, names ? names->line + joined_lines(names->text) + 1 : first))
        return false;
    while (header_peek(header) && header_line_number(header) < first &&
           !line_is_comment(header->line))
        header_skip(header);
    return header->reading->problem->status == STATUS_OK;
}

bool read_table_header(Header *header, Sample *sample) {
    Table table = {header->reading, header->layout, .header = header};
    int first = find_body(&table, sample);
    if (first == sample->count)
        return problem_set(header->reading->problem, STATUS_USAGE, "%s has no edges%s",
                           header->reading->name,
                           text_contains(sample->text, "\n#")
                               ? "; a row that begins with # needs its first cell in double quotes"
                               : "");
    table.body = sample_from(sample, first);
    table.line = (table.names_row ? table.names_row : table.body.rows)->line;
    table.width = width_of(&table);
    if (!skip_to_body(&table))
        return false;
    if (table.names_row && table.names.count > 0 &&
        lacks_first_name(table.names_row->text, table.body.rows[0].text, table.separator))
        add_first_name(&table.names);
    if (!table.names_row && header->reading->request->header != HEADER_NO)
        find_commented_names(&table);
    suggest_ends(&table, table.body.rows[0].text, table.separator);
    header->layout->separator = table.separator;
    if (!choose_table_columns(&table))
        return false;
    note_first_row(&table);
    return check_table(&table);
}

bool read_adjacency_header(Header *header, const Sample *sample) {
    Layout *layout = header->layout;
    const Row *top = sample->rows;
    bool headed = header->reading->request->header == HEADER_YES;
    layout->format = FORMAT_ADJACENCY_LIST;
    for (const char *separator = ",;"; *separator; separator++)
        if (has_separator(top->text, *separator))
            layout->separator = *separator;
    Table table = {header->reading,
                   layout,
                   header,
                   sample_from(sample, headed),
                   top->line,
                   layout->separator,
                   .names_row = headed ? top : NULL};
    layout->wordy = table_kind(&table, 0) == CELL_WORDS && table_kind(&table, 1) == CELL_WORDS;
    if (layout->labels == LABELS_AUTO && layout->wordy)
        layout->labels = LABELS_NAMES;
    if (headed)
        note_counts(&table, top);
    note_first_row(&table);
    check_adjacency_list(&table);
    return !headed || header_skip_to(header, top->line + 1);
}
