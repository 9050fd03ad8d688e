// Finds the ranks that are far behind the median, and says so.
#include "probe/probe.h"

#include "base/memory.h"
#include "io/document.h"
#include "results/table.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const RankFigure probe_figures[PROBE_FIGURE_COUNT] = {
    {"search_teps", true},    {"stream_bandwidth", true}, {"on_core_share", true},
    {"link_bandwidth", true}, {"link_latency", false},
};

enum { MOST_PRINTED = 20 };

static const char *const titles[PROBE_FIGURE_COUNT] = {"search", "memory stream", "time on core",
                                                       "link bandwidth", "link latency"};

// Above 1 for an outlier. Latency may be twice as bad as the other figures, since healthy nodes
// differ in their hops.
static double lag_in(const RankTable *table, const RankRow *row, size_t figure, double tolerance) {
    return rank_table_ratio(table, row, figure) / (1 + tolerance / 100) /
           (figure == LATENCY ? 2 : 1);
}

size_t outliers_count(RankTable *table, double tolerance) {
    size_t count = 0;
    for (RankRow *row = table->rows; row < table->rows + table->count; row++) {
        row->lag = 0;
        for (size_t figure = 0; figure < PROBE_FIGURE_COUNT; figure++)
            row->lag = fmax(row->lag, lag_in(table, row, figure, tolerance));
        count += row->lag > 1;
    }
    return count;
}

// Slurm knows a node without its domain.
static json_t *node_name(const char *host) {
    char *name = text_format("%s", host);
    if (!isdigit((unsigned char)*name))
        name[strcspn(name, ".")] = '\0';
    json_t *text = json_text(name);
    free(name);
    return text;
}

// One entry for each node, which describes its worst rank.
void outliers_put(RankTable *table, double tolerance, json_t *document) {
    outliers_count(table, tolerance);
    rank_table_put(table, document);
    json_t *outliers = put_array(document, "outliers");
    json_t *exclude = put_array(document, "exclude");
    json_t **of_node = allocate((size_t)table->nodes, sizeof(json_t *));
    for (const RankRow *row = table->rows; row < table->rows + table->count && row->lag > 1;
         row++) {
        json_t *outlier = of_node[row->node];
        if (!outlier) {
            outlier = of_node[row->node] = rank_row_json(table, row);
            json_t *slow_in = put_array(outlier, "slow_in");
            for (size_t figure = 0; figure < PROBE_FIGURE_COUNT; figure++)
                if (lag_in(table, row, figure, tolerance) > 1)
                    json_array_append_new(slow_in, json_string(probe_figures[figure].name));
            json_array_append_new(outliers, outlier);
            json_array_append_new(exclude, node_name(row->host));
        }
        put_integer(outlier, "slow_ranks", (int64_t)number_at(outlier, "slow_ranks") + 1);
    }
    free(of_node);
}

static Phrase phrase_figure(size_t figure, double value) {
    Phrase phrase = figure == SEARCH ? phrase_teps(value) : phrase_seconds(value);
    if (figure == ON_CORE)
        snprintf(phrase.text, sizeof phrase.text, "%.0f%%", 100 * value);
    if (figure == STREAM || figure == BANDWIDTH)
        snprintf(phrase.text, sizeof phrase.text, "%.40s/s", phrase_bytes(value).text);
    return phrase;
}

static const json_t *quantiles_of(const json_t *document, size_t figure) {
    return json_at(json_at(document, "quantiles"), probe_figures[figure].name);
}

static void print_quantiles(const json_t *document, FILE *out) {
    Table table = {.alignments = "lrrr"};
    for (const char *const *head = (const char *[]){"for a rank", "worst", "median", "best", NULL};
         *head; head++)
        table_add(&table, "%s", *head);
    for (size_t figure = 0; figure < PROBE_FIGURE_COUNT; figure++) {
        const json_t *quantiles = quantiles_of(document, figure);
        bool rate = probe_figures[figure].is_rate;
        const char *columns[] = {rate ? "min" : "max", "median", rate ? "max" : "min"};
        if (!quantiles)
            continue;
        table_add(&table, "%s", titles[figure]);
        for (size_t i = 0; i < 3; i++)
            table_add(&table, "%s", phrase_figure(figure, number_at(quantiles, columns[i])).text);
    }
    table_print(&table, TABLE_PLAIN, out);
    table_destroy(&table);
}

static void print_outlier(const json_t *document, const json_t *outlier, FILE *out) {
    fprintf(out, "rank %.0f on %s", number_at(outlier, "rank"), text_at(outlier, "host"));
    if (number_at(outlier, "slow_ranks") > 1)
        fprintf(out, " (with %.0f more there)", number_at(outlier, "slow_ranks") - 1);
    const json_t *slow_in = json_at(outlier, "slow_in");
    for (size_t figure = 0, i = 0; i < json_array_size(slow_in); figure++) {
        const char *name = probe_figures[figure].name;
        if (strcmp(name, json_string_value(json_array_get(slow_in, i))) == 0)
            fprintf(
                out, "%s %s %s against %s", i++ ? "," : ":", titles[figure],
                phrase_figure(figure, number_at(outlier, name)).text,
                phrase_figure(figure, number_at(quantiles_of(document, figure), "median")).text);
    }
    fputc('\n', out);
}

void probe_print(const json_t *document, FILE *out) {
    const json_t *outliers = json_at(document, "outliers");
    size_t count = json_array_size(outliers);
    print_quantiles(document, out);
    fputc('\n', out);
    if (count == 0)
        fputs(number_at(document, "ranks") > 1 ? "no outliers\n"
                                               : "one rank has no others to be compared with\n",
              out);
    if (number_at(document, "provenance.nodes") == 2)
        fputs("two nodes have one link, and no other to compare it with\n", out);
    for (size_t i = 0; i < count && i < MOST_PRINTED; i++)
        print_outlier(document, json_array_get(outliers, i), out);
    if (count > MOST_PRINTED)
        fprintf(out, "and %zu more, which the JSON describes\n", count - MOST_PRINTED);
    for (size_t i = 0; i < count; i++)
        fprintf(out, "%s%s%s", i ? "," : "\n--exclude=",
                json_string_value(json_array_get(json_at(document, "exclude"), i)),
                i + 1 == count ? "\n" : "");
}
