// Which columns hold the ends and the weight: those that --columns gives, or that the format or the
// header names, or else the first two and the next. A choice that could have gone another way earns
// a warning.
#include "base/numbers.h"
#include "base/phrase.h"
#include "formats/input/table.h"

#include <stdio.h>
#include <stdlib.h>

int column_asked(const char *word, const ColumnNames *names, int after) {
    uint64_t position = 0;
    Text text = text_of(word);
    if (take_digits(text.begin, text.end, &position) == text.end && text_length(text) < 9)
        return (int)position - 1;
    for (int exactly = 1; exactly >= 0; exactly--)
        for (int i = 1; i <= names->count; i++) {
            int column = (after + i) % names->count;
            Text name = names->names[column];
            if (exactly ? texts_match(name, text) : text_equals(name, word))
                return column;
        }
    return NO_COLUMN;
}

static bool is_end(const Columns *columns, int column) {
    return column == columns->labels[0] || column == columns->labels[1];
}

// The column in which NetworkX keeps an edge's attributes, or NO_COLUMN.
static int dictionary_column(const Table *table) {
    Text last = table->body.count ? table_cell(table, 0, table->width - 1) : text_of("");
    return table->width > 2 && matches_any(last, "{[}'\"]*") ? table->width - 1 : NO_COLUMN;
}

static void take_weight_from_dictionary(const Table *table, const char *key) {
    Layout *layout = table->layout;
    layout->columns.weight = dictionary_column(table);
    layout->optional_weight = !is_settled(table->reading, BY_COLUMNS);
    snprintf(layout->weight_key, sizeof layout->weight_key, "%s", key);
}

static bool refuse_asked(const Table *table, const char *word) {
    TextBuilder builder;
    FILE *out = text_begin(&builder);
    for (int i = 0; i < table->names.count && i < MOST_IGNORED_NAMES; i++)
        fprintf(out, "%s%s", i ? ", " : ": ", table_column_name(table, i).text);
    char *names = text_end(&builder);
    REFUSE(table->reading, table->line,
           "--columns asks for \"%s\", but there are %d columns, counted from 1%s",
           excerpt_of(text_of(word)).text, (int)max_size(table->width, table->names.count),
           *names ? names : ", and no header");
    free(names);
    return false;
}

static bool take_asked_columns(const Table *table, Columns *columns) {
    const InputRequest *request = table->reading->request;
    int found[] = {NO_COLUMN, NO_COLUMN, NO_COLUMN};
    for (size_t i = 0; i < request->column_count; i++) {
        const char *word = request->columns[i];
        found[i] = column_asked(word, &table->names, i == 1 ? found[0] : NO_COLUMN);
        if (i == 2 && dictionary_column(table) != NO_COLUMN &&
            (found[i] == NO_COLUMN || found[i] == dictionary_column(table))) {
            take_weight_from_dictionary(table, found[i] == NO_COLUMN ? word : "weight");
            found[i] = columns->weight;
        }
        if (found[i] == NO_COLUMN || found[i] >= (int)max_size(table->width, table->names.count))
            return refuse_asked(table, word);
    }
    *columns = (Columns){{found[0], found[1]}, found[2]};
    return (found[0] != found[1] && !is_end(columns, found[2])) ||
           REFUSE(table->reading, table->line, "--columns asks for one column twice");
}

static bool could_be_end(const Table *table, int column) {
    Text name = table_name(table, column);
    CellKind kind = table_kind(table, column);
    if (kind == CELL_REAL || kind == CELL_DATE || kind == CELL_EMPTY || names_attribute(name) ||
        weight_rank(name) != WEIGHT_NONE || text_equals(name, "time"))
        return false;
    return !names_row_number(name) || table_shared_cells(table, column, column) > 0;
}

// Another column that the header offers as an end nearly as clearly, or NO_COLUMN.
static int rival_end(const Table *table, const Columns *columns) {
    PairRank rank = table->pair.rank;
    for (int i = 0; i < 2 && rank != PAIR_NONE && table->rival.rank <= max_size(rank, PAIR_PLAIN);
         i++)
        if (!is_end(columns, table->rival.columns[i]))
            return table->rival.columns[i];
    int count = rank == PAIR_NONE        ? table->names.count
                : rank == PAIR_QUALIFIED ? columns->labels[0]
                                         : 0;
    for (int column = 0; column < count; column++)
        if (!is_end(columns, column) && could_be_end(table, column))
            return column;
    return NO_COLUMN;
}

// The header's pair; or else the first two that could be ends, and numbers before words if they
// differ.
static void choose_ends(const Table *table, Columns *columns) {
    int found[2][2] = {{0, 1}, {0, 1}}; // of any kind, and of numbers
    int counts[2] = {0, 0};
    bool paired = table->pair.rank != PAIR_NONE;
    for (int column = 0; !paired && column < table->names.count; column++)
        for (int numbers = 0; numbers < 2 && could_be_end(table, column); numbers++)
            if ((!numbers || table_kind(table, column) != CELL_WORDS) && counts[numbers]++ < 2)
                found[numbers][counts[numbers] - 1] = column;
    bool words_first = table_kind(table, found[0][0]) == CELL_WORDS;
    bool mixed = words_first != (table_kind(table, found[0][1]) == CELL_WORDS);
    const int *ends = counts[0] < 2 ? table->pair.columns : found[mixed && counts[1] >= 2];
    *columns = (Columns){{ends[0], ends[1]}, NO_COLUMN};
    int other = !paired && counts[0] < 2 && table->names.count > 2 ? 2 : rival_end(table, columns);
    bool pandas = !paired && looks_numeric(table_name(table, 1)) && table->names.count == 4;
    if (other != NO_COLUMN && !pandas)
        doubt(table->reading, table->line, BY_COLUMNS,
              "%s and %s are taken as the ends, but %s could be one too",
              table_column_name(table, ends[0]).text, table_column_name(table, ends[1]).text,
              table_column_name(table, other).text);
}

// How likely the column is to be the weight: by its name, or else by its place and what it holds. A
// time is no weight.
static WeightRank rank_column(const Table *table, const Columns *columns, int column, int next) {
    Text name = table_name(table, column);
    WeightRank rank = is_end(columns, column) ? WEIGHT_NONE : weight_rank(name);
    if (rank < WEIGHT_LIKELY || is_end(columns, column))
        return rank;
    CellKind kind = table_kind(table, column);
    bool time = kind == CELL_TIMESTAMP && !table->header->konect;
    if (rank == WEIGHT_LIKELY && kind_is_number(kind) && !time)
        return rank;
    if (table->names.count && (!kind_is_number(kind) || (time && text_contains(name, "time")) ||
                               (column < table->names.count && names_no_quantity(name))))
        return WEIGHT_NONE;
    return column == next && !time && !text_equals(name, "time") ? WEIGHT_NEXT : WEIGHT_UNLIKELY;
}

typedef struct {
    WeightRank rank;
    int column;
} Candidate;

// Warns if the choice of weight is unclear. A column called "weight" is doubted only if there is a
// second one, and the column after the ends in a table without a header is not doubted.
static void doubt_weight(const Table *table, Candidate best, Candidate rival) {
    ColumnName taken = table_column_name(table, best.column);
    bool time = table_kind(table, best.column) == CELL_TIMESTAMP;
    bool plain = !table->names.count ||
                 (text_begins(text_of(taken.text), "column ") && table->width == best.column + 1);
    if (rival.rank <= (best.rank == WEIGHT_ITSELF ? WEIGHT_ITSELF : WEIGHT_LIKELY))
        doubt(table->reading, table->line, BY_COLUMNS,
              "%s is taken as the weight, but %s could be it too", taken.text,
              table_column_name(table, rival.column).text);
    else if (best.rank == WEIGHT_NEXT && !plain)
        doubt(table->reading, table->line, BY_COLUMNS,
              "no column has the name of a weight, and %s is taken as it", taken.text);
    else if (best.rank == WEIGHT_UNLIKELY)
        doubt(table->reading, table->line, BY_COLUMNS,
              "no column is taken as the weight, so every edge weighs 1%s %s %s",
              time ? ":" : ", though", taken.text, time ? "looks like a time" : "holds numbers");
}

static void choose_weight(const Table *table, Columns *columns) {
    Candidate best = {WEIGHT_NONE, 0};
    Candidate rival = best;
    int next = (int)max_int64(columns->labels[0], columns->labels[1]) + 1;
    for (int column = 0; column < table->names.count || (column <= next && column < table->width);
         column++) {
        Candidate found = {rank_column(table, columns, column, next), column};
        if (found.rank < rival.rank)
            rival = found.rank < best.rank ? best : found;
        best = found.rank < best.rank ? found : best;
    }
    columns->weight = best.rank <= WEIGHT_NEXT ? best.column : NO_COLUMN;
    bool tntp = table->layout->format == FORMAT_TNTP;
    if (best.rank > WEIGHT_LIKELY && dictionary_column(table) != NO_COLUMN)
        take_weight_from_dictionary(table, "weight");
    else if (tntp && !table->names.count && table->width > 3)
        columns->weight = 3; // after the capacity
    else if (table->reading->request->weighted && !(tntp && best.rank <= WEIGHT_LIKELY))
        doubt_weight(table, best, rival);
}

// Names, if half of the ends' cells are words. A few words among numbers are more likely a mistake.
static void choose_labels(const Table *table, const Columns *columns) {
    Layout *layout = table->layout;
    Profile u = table_profile(table, columns->labels[0]);
    Profile v = table_profile(table, columns->labels[1]);
    layout->wordy = u.words + v.words > 0 && 2 * (u.words + v.words) >= u.filled + v.filled;
    if (layout->labels == LABELS_AUTO)
        layout->labels = layout->wordy ? LABELS_NAMES : LABELS_NUMBERS;
}

static void give_account(const Table *table, const Columns *columns) {
    InputAccount *account = &table->reading->graph->account;
    const Layout *layout = table->layout;
    for (int end = 0; end < 2; end++)
        account->ends[end] = table_column_name(table, columns->labels[end]);
    if (*layout->weight_key)
        snprintf(account->weight.text, sizeof account->weight.text, "%s",
                 excerpt_of(text_of(layout->weight_key)).text);
    else if (columns->weight != NO_COLUMN)
        account->weight = table_column_name(table, columns->weight);
    for (int column = 0; layout_is_table(layout) && column < layout->width; column++) {
        if (is_end(columns, column) || column == columns->weight)
            continue;
        if (account->ignored_count < MOST_IGNORED_NAMES)
            account->ignored[account->ignored_count] = table_column_name(table, column);
        account->ignored_count++;
    }
}

bool choose_table_columns(Table *table) {
    Layout *layout = table->layout;
    Columns *columns = &layout->columns;
    bool given = is_settled(table->reading, BY_COLUMNS);
    if (given && !take_asked_columns(table, columns))
        return false;
    if (!given) {
        choose_ends(table, columns);
        choose_weight(table, columns);
    }
    choose_labels(table, columns);
    bool headed = table->names.count > 0;
    bool longest = table->names.count == MOST_NAMED_COLUMNS;
    layout->width = (int)max_size(table->names.count, table->width);
    layout->bare = !headed;
    layout->any_width = longest || table->header->konect;
    if (table->separator == ',' && headed && columns->weight != NO_COLUMN && !longest)
        layout->most_columns = (int)max_size(table->names.count, columns->weight + 1);
    else if (layout->bare && !given && table->width == 2)
        layout->most_columns = 2;
    layout->marked_rows = table_kind(table, 0) == CELL_WORDS ||
                          (table_kind(table, 0) == CELL_EMPTY && !is_end(columns, 0));
    give_account(table, columns);
    return true;
}

static const char *const fixed_names[FORMAT_COUNT] = {
    [FORMAT_MATRIX_MARKET] = "row,column,value",
    [FORMAT_DIMACS] = "the first number,the second number,the third number,,the cost",
    [FORMAT_PAJEK] = "the first number,the second number,the third number",
    [FORMAT_METIS] = "a line's vertex,its neighbours,the number after each",
    [FORMAT_ADJACENCY_LIST] = "the first of a line,its neighbours",
    [FORMAT_TRIPLES32] = "the first label,the second label,the float",
};

// A flag that contradicts the format is refused, rather than passed over in silence.
static const char *contrary_flag(const Reading *reading) {
    const InputRequest *request = reading->request;
    const Layout *layout = &reading->layout;
    bool declares = layout_declares(layout);
    bool binary = format_is_binary(layout->format);
    if (layout->columns.labels[0] + layout->columns.labels[1] != 1)
        return "--columns must begin with 1,2, which are its ends";
    if (request->header == HEADER_NO ? declares : request->header == HEADER_YES && binary)
        return "--header cannot change where its edges begin";
    if (request->labels == LABELS_NAMES && (declares || binary))
        return "--labels names does not fit, for its vertices are numbers";
    bool one_side = declares && layout->format != FORMAT_MATRIX_MARKET;
    return request->labels == LABELS_TWO_SIDED && one_side
               ? "--labels two-sided does not fit, for it declares one numbering"
               : NULL;
}

bool take_fixed_columns(Reading *reading) {
    Layout *layout = &reading->layout;
    const char *names = fixed_names[layout->format];
    Table table = {reading, layout,
                   .width =
                       (int)max_int64(max_int64(layout->width, layout->columns.weight + 1), 2)};
    column_names_split(
        &table.names, text_of(names ? names : "the first label,the second label,the .weights file"),
        ',');
    table.names.count = (int)min_size(table.names.count, table.width);
    if (is_settled(reading, BY_COLUMNS) && !take_asked_columns(&table, &layout->columns))
        return false;
    if (contrary_flag(reading))
        return REFUSE(reading, 0, "this is read as %s, and %s", graph_format_names[layout->format],
                      contrary_flag(reading));
    layout->columns = (Columns){{0, 1}, layout->columns.weight};
    if (layout->labels == LABELS_AUTO || layout_declares(layout)) // whatever a comment says
        layout->labels = reading->request->labels ? reading->request->labels : LABELS_NUMBERS;
    give_account(&table, &layout->columns);
    return true;
}
