// Statistics of a sampled table's columns, on which the choice of ends and weight rests.
#include "formats/input/table.h"

#include "base/numbers.h"

#include <stdio.h>

// The cell's leading bracket or trailing punctuation, or 0. Closed round or curly brackets do not
// count: they may belong to a name, as those of a GUID do.
static int mark_of(Text cell) {
    if (text_length(cell) == 0)
        return 0;
    if (strchr("([{", *cell.begin) && !matches_any(cell, "(*)* {*}*"))
        return *cell.begin;
    return strchr(":;,", cell.end[-1]) ? cell.end[-1] : 0;
}

Profile table_profile(const Table *table, int column) {
    Profile profile = {.least = UINT64_MAX, .counts_rows = true};
    int counts[CELL_KIND_COUNT] = {0};
    for (int row = 0; row < table->body.count; row++) {
        Text cell = table_cell(table, row, column);
        counts[cell_kind(cell)]++;
        profile.filled += text_length(cell) > 0;
        profile.grouped += could_be_thousands(cell, '.');
        profile.mark = row == 0 || mark_of(cell) == profile.mark ? mark_of(cell) : 0;
        cell.begin += *cell.begin == '-' && text_length(cell) > 0;
        uint64_t number = 0;
        bool whole = !parse_whole_number(cell, &number);
        profile.least = min_size(profile.least, whole ? number : 0);
        profile.most = max_size(profile.most, number);
        profile.counts_rows &= whole && number == profile.least + (uint64_t)row;
    }
    profile.words = counts[CELL_WORDS] + counts[CELL_DATE];
    profile.reals = counts[CELL_REAL];
    int known = table->body.count - counts[CELL_EMPTY];
    if (known > 0 && 2 * profile.words >= known)
        profile.kind = counts[CELL_DATE] > counts[CELL_WORDS] ? CELL_DATE : CELL_WORDS;
    else if (known > 0)
        profile.kind = counts[CELL_REAL]    ? CELL_REAL
                       : counts[CELL_WHOLE] ? CELL_WHOLE
                                            : CELL_TIMESTAMP;
    return profile;
}

int table_shared_cells(const Table *table, int a, int b) {
    Text cells[SAMPLE_ROWS];
    int count = table->body.count;
    int shared = 0;
    for (int row = 0; row < count; row++)
        cells[row] = table_cell(table, row, a);
    for (int row = 0; row < count; row++) {
        Text cell = table_cell(table, row, b);
        int found = 0;
        while (found < count && ((a == b && found == row) || !texts_match(cells[found], cell)))
            found++;
        shared += found < count;
    }
    return shared;
}

ColumnName table_column_name(const Table *table, int column) {
    ColumnName name;
    Text text = table_name(table, column);
    if (text_length(text) > 0 && !looks_numeric(text))
        snprintf(name.text, sizeof name.text, "%s", excerpt_of(text).text);
    else
        snprintf(name.text, sizeof name.text, "column %d", column + 1);
    return name;
}
