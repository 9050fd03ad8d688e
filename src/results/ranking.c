#include "results/ranking.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "io/document.h"
#include "results/eligibility.h"
#include "results/table.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *path;
    const json_t *record;
    double teps;
} Entry;

static int real_and_fastest_first(const void *a, const void *b) {
    const Entry *x = a;
    const Entry *y = b;
    if (timing_is_real(x->record) != timing_is_real(y->record))
        return timing_is_real(x->record) ? -1 : 1;
    if (x->teps != y->teps)
        return x->teps < y->teps ? 1 : -1;
    return strcmp(x->path, y->path);
}

static void add_entry(Table *table, KernelId id, size_t place, const Entry *entry, int digits) {
    const json_t *record = entry->record;
    double gteps = entry->teps / 1e9;
    double nodes = number_at(record, "provenance.nodes");
    double cores = number_at(record, "provenance.cores");
    table_add(table, "%s", kernel_names[id]);
    table_add(table, "%zu", place);
    table_add(table, "%.*g", digits, gteps);
    table_add(table, "%.*g", digits, gteps / nodes);
    table_add(table, "%.*g", digits, gteps / cores);
    table_add(table, "%.0f", number_at(record, "graph.scale"));
    table_add(table, "%.0f", nodes);
    table_add(table, "%.0f", cores);
    table_add(table, "%.0fx%.0f", number_at(record, "ranks"), number_at(record, "threads"));
    table_add(table, "%s", text_at(record, "graph.family"));
    table_add(table, "%s", flag_at(record, "submittable") ? "yes" : "no");
    table_add(table, "%s", entry->path);
    table_add(table, "%.16sZ", text_at(record, "provenance.began"));
    table_add(table, "%s", text_at(record, "provenance.host"));
    table_add(table, "%.4g", number_at(record, "ranks") / nodes);
    table_add(table, "%.0fx%.0f", number_at(record, "grid.rows"),
              number_at(record, "grid.columns"));
    table_add(table, "%s", timing_of(record));
}

static void add_kernel(Table *table, json_t *records, KernelId id, int digits) {
    Entry *entries = allocate(json_object_size(records), sizeof *entries);
    size_t count = 0;
    for (void *at = json_object_iter(records); at; at = json_object_iter_next(records, at)) {
        const json_t *record = json_object_iter_value(at);
        double teps = number_at(json_at(record, kernel_names[id]), "harmonic_mean_teps");
        if (teps > 0 && eligibility_has_score(record, kernel_names[id]))
            entries[count++] = (Entry){json_object_iter_key(at), record, teps};
    }
    qsort(entries, count, sizeof *entries, real_and_fastest_first);
    for (size_t i = 0; i < count; i++)
        add_entry(table, id, i + 1, &entries[i], digits);
    free(entries);
}

void ranking_print(json_t *records, TableStyle style, FILE *out) {
    static const char *const headers[] = {
        "kernel", "rank",  "GTEPS",      "GTEPS/node", "GTEPS/core",  "SCALE",
        "nodes",  "cores", "layout",     "graph",      "submittable", "record",
        "date",   "host",  "ranks/node", "grid",       "timing",
    };
    Table table = {.alignments = "lrrrrrrrrlllllrrl"};
    for (size_t i = 0; i < COUNT_OF(headers); i++)
        table_add(&table, "%s", headers[i]);
    for (int id = KERNEL_BFS; id <= KERNEL_SSSP; id++)
        add_kernel(&table, records, (KernelId)id, style == TABLE_CSV ? 10 : 6);
    table_print(&table, style, out);
    table_destroy(&table);
}
