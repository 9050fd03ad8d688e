#include "results/table.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "base/phrase.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

void table_add(Table *table, const char *format, ...) {
    TextBuilder builder;
    va_list arguments;
    va_start(arguments, format);
    vfprintf(text_begin(&builder), format, arguments);
    va_end(arguments);
    char *cell = text_end(&builder);
    for (char *c = cell; *c; c++)
        if (iscntrl((unsigned char)*c))
            *c = ' ';
    if ((table->count & (table->count - 1)) == 0) // the capacity doubles at each power of two
        table->cells = reallocate(table->cells, max_size(2 * table->count, 1), sizeof cell);
    table->cells[table->count++] = cell;
}

void table_destroy(Table *table) {
    for (size_t i = 0; i < table->count; i++)
        free(table->cells[i]);
    free(table->cells);
}

// A spreadsheet would run a text that starts like a formula.
static void write_csv_cell(const char *cell, bool is_text, FILE *out) {
    const char *quote = strpbrk(cell, ",;\"") ? "\"" : "";
    fprintf(out, "%s%s", quote, is_text && *cell && strchr("=+-@", *cell) ? "'" : "");
    for (const char *c = cell; *c; c++)
        fprintf(out, *c == '"' ? "\"%c" : "%c", *c);
    fputs(quote, out);
}

static char *escaped(const char *cell, bool is_text, TableStyle style) {
    TextBuilder builder;
    FILE *out = text_begin(&builder);
    if (style == TABLE_CSV)
        write_csv_cell(cell, is_text, out);
    for (const char *c = cell; style != TABLE_CSV && *c; c++)
        fprintf(out, style == TABLE_MARKDOWN && strchr("\\|`*_[]<>&~$", *c) ? "\\%c" : "%c", *c);
    return text_end(&builder);
}

static size_t letters_in(const char *utf8) {
    size_t count = 0;
    for (; *utf8; utf8++)
        count += (*utf8 & 0xc0) != 0x80;
    return count;
}

static void print_row(char *const *cells, const char *alignments, const size_t *widths,
                      TableStyle style, FILE *out) {
    static const char *const separators[] = {"  ", ",", " | "};
    TextBuilder builder;
    FILE *line = text_begin(&builder);
    for (size_t i = 0; alignments[i]; i++) {
        int padding = style == TABLE_CSV ? 0 : (int)(widths[i] - letters_in(cells[i]));
        bool left = alignments[i] == 'l';
        fprintf(line, "%s%*s%s%*s", i ? separators[style] : "", left ? 0 : padding, "", cells[i],
                left ? padding : 0, "");
    }
    char *text = text_end(&builder);
    int length = (int)builder.length;
    while (style == TABLE_PLAIN && length > 0 && text[length - 1] == ' ')
        length--;
    fprintf(out, style == TABLE_MARKDOWN ? "| %.*s |\n" : "%.*s\n", length, text);
    free(text);
}

static void print_markdown_rule(const char *alignments, const size_t *widths, FILE *out) {
    for (size_t i = 0; alignments[i]; i++) {
        fputc('|', out);
        for (size_t dash = 0; dash <= widths[i]; dash++)
            fputc('-', out);
        fputc(alignments[i] == 'l' ? '-' : ':', out);
    }
    fputs("|\n", out);
}

void table_print(const Table *table, TableStyle style, FILE *out) {
    size_t columns = strlen(table->alignments);
    size_t *widths = allocate(columns, sizeof *widths);
    Table shown = {table->alignments, allocate(table->count, sizeof(char *)), table->count};
    for (size_t i = 0; i < table->count; i++) {
        shown.cells[i] = escaped(table->cells[i], table->alignments[i % columns] == 'l', style);
        widths[i % columns] = max_size(widths[i % columns], letters_in(shown.cells[i]));
    }
    for (size_t first = 0; first + columns <= table->count; first += columns) {
        print_row(shown.cells + first, table->alignments, widths, style, out);
        if (first == 0 && style == TABLE_MARKDOWN)
            print_markdown_rule(table->alignments, widths, out);
    }
    table_destroy(&shown);
    free(widths);
}
