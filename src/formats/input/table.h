// Works out an edge list's columns from its first rows: table_shape.c finds the separator and the
// header, table_columns.c chooses the ends and the weight, and table_doubts.c looks for tables that
// are no edge lists.
#pragma once

#include "formats/input/column_names.h"
#include "formats/input/header.h"

typedef struct {
    Reading *reading;
    Layout *layout; // the reading's
    Header *header;
    Sample body;   // empty only if the format fixes the columns
    uint64_t line; // of the header, or else of the first row
    char separator;
    int width;            // of the first row of the body
    ColumnNames names;    // by the body's columns; none without a header
    const Row *names_row; // NULL if there is none, or the names are in a comment
    EndPair pair, rival;  // that the names suggest
} Table;

// What the body has in one column.
typedef struct {
    CellKind kind;        // words or dates if half the cells are; else the widest kind of number
    int filled, words;    // cells; dates are words too
    uint64_t least, most; // without sign; the least is 0 unless all are whole
    int reals, grouped;   // cells such as 2.5, and of those such as 1.250
    int mark; // that every cell has: a bracket in front, or a colon or the like behind; or 0
    bool counts_rows; // each number is one more than the last
} Profile;

Profile table_profile(const Table *table, int column);

static inline CellKind table_kind(const Table *table, int column) {
    return table_profile(table, column).kind;
}

static inline Text table_cell(const Table *table, int row, int column) {
    return field_at(table->body.rows[row].text, table->separator, column);
}

static inline Text table_name(const Table *table, int column) {
    return column < table->names.count ? table->names.names[column] : text_of("");
}

// How many cells of column `b` also occur in column `a`. If a == b, how many occur in another row.
int table_shared_cells(const Table *table, int a, int b);

// The header's name for the column, or "column 3".
ColumnName table_column_name(const Table *table, int column);

// The column that a word of --columns names, or NO_COLUMN. The search starts past column `after`,
// so that a name which is there twice can serve for both ends.
int column_asked(const char *word, const ColumnNames *names, int after);

// Fills the layout's columns and kind of labels, and the account of them.
bool choose_table_columns(Table *table);

// Call these once the columns are chosen. check_table refuses a matrix, an adjacency list and the
// like; check_adjacency_list only warns.
bool check_table(const Table *table);
void check_adjacency_list(const Table *table);
