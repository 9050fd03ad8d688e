// Tables for a terminal, a spreadsheet or Markdown. Whatever a cell holds stays text.
#pragma once

#include "settings/settings.h"

#include <stdio.h>

typedef struct {
    const char *alignments; // 'l' or 'r' for each column
    char **cells;           // row by row, the header first
    size_t count;
} Table;

// Adds the next cell.
void table_add(Table *table, const char *format, ...) __attribute__((format(printf, 2, 3)));
void table_print(const Table *table, TableStyle style, FILE *out);
void table_destroy(Table *table);
