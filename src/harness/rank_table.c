#include "harness/rank_table.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "io/document.h"
#include "results/statistics.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_LISTED = 32 };

// Returns how many ranks have the figure, and their statistics with the typical value as median.
static size_t summarize(const RankTable *table, size_t figure, Statistics *statistics) {
    double *values = allocate(table->count, sizeof *values);
    size_t count = 0;
    for (size_t i = 0; i < table->count; i++)
        if (!isnan(table->rows[i].figures[figure]))
            values[count++] = table->rows[i].figures[figure];
    *statistics = count ? statistics_of(values, count) : (Statistics){{0}};
    if (count)
        statistics->of[STAT_MEDIAN] = values[(count - !table->figures[figure].is_rate) / 2];
    free(values);
    return count;
}

void rank_table_find_typical(RankTable *table) {
    for (size_t figure = 0; figure < table->figure_count; figure++) {
        Statistics statistics;
        summarize(table, figure, &statistics);
        table->typical[figure] = statistics.of[STAT_MEDIAN];
    }
}

RankTable rank_table_gather(const Job *job, const RankFigure *figures, size_t figure_count,
                            const double *own) {
    RankTable table = {figures, figure_count, .nodes = job->machine->nodes,
                       .count = job->world.rank == 0 ? (size_t)job->world.size : 0};
    RankRow row = {.rank = job->world.rank, .node = job->machine->node_number};
    memcpy(row.host, job->machine->host, sizeof row.host);
    memcpy(row.figures, own, figure_count * sizeof *own);
    table.rows = allocate(table.count, sizeof row);
    group_gather_on_first(&job->world, &row, table.rows, sizeof row);
    rank_table_find_typical(&table);
    return table;
}

double rank_table_ratio(const RankTable *table, const RankRow *row, size_t figure) {
    double ratio = row->figures[figure] / table->typical[figure];
    return table->figures[figure].is_rate ? 1 / ratio : ratio;
}

const RankRow *rank_table_highest(const RankTable *table, size_t figure) {
    const RankRow *highest = table->rows;
    for (const RankRow *row = table->rows; row < table->rows + table->count; row++)
        if (row->figures[figure] > highest->figures[figure])
            highest = row;
    return highest;
}

json_t *rank_row_json(const RankTable *table, const RankRow *row) {
    json_t *object = json_object();
    put_integer(object, "rank", row->rank);
    put_text(object, "host", row->host);
    for (size_t figure = 0; figure < table->figure_count; figure++)
        put_number(object, table->figures[figure].name, row->figures[figure]);
    return object;
}

static int worst_first(const void *a, const void *b) {
    const RankRow *x = a;
    const RankRow *y = b;
    return x->lag == y->lag ? x->rank - y->rank : (x->lag < y->lag) - (x->lag > y->lag);
}

// A node gets only its share of a full list, so that one sick node does not hide the next.
static void put_worst(const RankTable *table, json_t *list) {
    size_t share =
        table->count <= MOST_LISTED ? MOST_LISTED : max_size(MOST_LISTED / (size_t)table->nodes, 1);
    size_t *listed = allocate((size_t)table->nodes, sizeof *listed);
    for (size_t i = 0; i < table->count && json_array_size(list) < MOST_LISTED; i++)
        if (listed[table->rows[i].node]++ < share)
            json_array_append_new(list, rank_row_json(table, &table->rows[i]));
    free(listed);
}

void rank_table_put(RankTable *table, json_t *object) {
    json_t *all = put_object(object, "quantiles");
    for (size_t figure = 0; figure < table->figure_count; figure++) {
        Statistics statistics;
        if (summarize(table, figure, &statistics) == 0)
            continue;
        json_t *quantiles = put_object(all, table->figures[figure].name);
        for (Statistic which = STAT_MIN; which <= STAT_MEAN; which++)
            put_number(quantiles, statistic_name(which, false), statistics.of[which]);
    }
    qsort(table->rows, table->count, sizeof(RankRow), worst_first);
    put_worst(table, put_array(object, "worst_ranks"));
}
