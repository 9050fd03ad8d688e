// Builds the Shortcuts of layout.h from the ordered rows.
#include "base/gather.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "graph/build.h"
#include "graph/columns.h"

#include <math.h>

enum { ROWS_A_CHUNK = 1 << 12, MOST_HUBS = 1 << 18, LEADING_WITH_WEIGHTS = 5 };

// On a 2-D grid most rows have one or two entries, and more copies would double the graph. Weights
// leave less memory to spare.
static size_t leading_count(int grid_columns, bool weighted) {
    if (grid_columns > 1)
        return 1;
    return weighted ? LEADING_WITH_WEIGHTS : MOST_LEADING;
}

static uint64_t find_longer_rows(void *context, size_t begin, size_t end) {
    Graph *graph = context;
    Shortcuts *shortcuts = &graph->shortcuts;
    size_t longer_than[MOST_LEADING + 1] = {0};
    for (size_t row = begin; row < end; row++)
        for (size_t i = 0; i <= MOST_LEADING; i++)
            longer_than[i] = graph->rows.lengths[row] > i ? row + 1 : longer_than[i];
#pragma omp critical(longer_rows)
    for (size_t i = 0; i <= MOST_LEADING; i++)
        shortcuts->longer_than[i] = max_size(shortcuts->longer_than[i], longer_than[i]);
    return 0;
}

static uint64_t copy_leading(void *context, size_t begin, size_t end) {
    const Graph *graph = context;
    const Rows *rows = &graph->rows;
    const Shortcuts *shortcuts = &graph->shortcuts;
    for (size_t row = begin; row < end; row++) {
        __builtin_prefetch(rows->columns +
                           rows->starts[min_size(row + PREFETCH_DISTANCE, end - 1)]);
        const uint32_t *columns = rows->columns + rows->starts[row];
        for (size_t i = 0; i < shortcuts->leading_count && row < shortcuts->longer_than[i]; i++)
            shortcuts->leading[i][row] = columns[min_size(i, rows->lengths[row] - 1)];
    }
    return 0;
}

static void make_leading(Graph *graph) {
    Shortcuts *shortcuts = &graph->shortcuts;
    shortcuts->leading_count = leading_count(graph->grid->row.size, graph->rows.weights != NULL);
    parallel_for(graph->rows.count, ROWS_A_CHUNK, find_longer_rows, graph);
    for (size_t i = 0; i < shortcuts->leading_count; i++)
        shortcuts->leading[i] = NEW_PLACED_ARRAY(uint32_t, shortcuts->longer_than[i]);
    parallel_for(graph->rows.count, ROWS_A_CHUNK, copy_leading, graph);
}

static uint64_t find_runs(void *context, size_t begin, size_t end) {
    const Shortcuts *shortcuts = context;
    const uint32_t *firsts = shortcuts->leading[0];
    for (size_t row = begin; row < end; row++) {
        if (row % 64 == 0 || firsts[row] != firsts[row - 1]) {
            bitmap_set(shortcuts->runs.starts, row);
            shortcuts->runs.before[row / 64]++;
        }
    }
    return 0;
}

static uint64_t copy_runs(void *context, size_t begin, size_t end) {
    const Shortcuts *shortcuts = context;
    uint32_t *columns = shortcuts->runs.columns + shortcuts->runs.before[begin / 64];
    for (size_t row = begin; row < end; row++)
        if (bitmap_test(shortcuts->runs.starts, row))
            *columns++ = shortcuts->leading[0][row];
    return 0;
}

// The runs take the place of leading[0].
static void make_runs(Graph *graph) {
    Shortcuts *shortcuts = &graph->shortcuts;
    Runs *runs = &shortcuts->runs;
    size_t words = bitmap_words(graph->rows.count);
    runs->starts = NEW_ARRAY(uint64_t, words);
    runs->before = NEW_ARRAY(uint64_t, words);
    parallel_for(graph->rows.count, ROWS_A_CHUNK, find_runs, shortcuts);
    runs->columns = NEW_ARRAY(uint32_t, parallel_prefix_sum(runs->before, words));
    parallel_for(graph->rows.count, ROWS_A_CHUNK, copy_runs, shortcuts);
    array_destroy(shortcuts->leading[0]);
    shortcuts->leading[0] = NULL;
}

typedef struct {
    const Graph *graph;
    size_t first_row;
    uint32_t *places; // of the rows' first neighbours
} FirstNeighbours;

static uint64_t store_first_neighbours(void *context, size_t begin, size_t end) {
    const FirstNeighbours *job = context;
    const Graph *graph = job->graph;
    const Shortcuts *shortcuts = &graph->shortcuts;
    for (size_t i = begin; i < end; i++) {
        size_t row = job->first_row + i;
        int64_t label = column_label(graph, shortcuts->leading[0][row], job->places[i]);
        uint32_t place = graph->numbering.places[graph_row_number(graph, row)];
        if (shortcuts->first_neighbours_narrow)
            shortcuts->first_neighbours_narrow[place] = (int32_t)label;
        else
            shortcuts->first_neighbours_wide[place] = label;
    }
    return 0;
}

static void *array_of_minus_one(size_t count, size_t size) {
    void *array = array_create(count, size);
    parallel_fill(array, 0xff, count * size);
    return array;
}

static void make_first_neighbours(Graph *graph) {
    Shortcuts *shortcuts = &graph->shortcuts;
    size_t labels = partition_size(&graph->partition, graph->grid->all.rank);
    if (graph->partition.first + graph->partition.count - 1 <= INT32_MAX)
        shortcuts->first_neighbours_narrow = array_of_minus_one(labels, sizeof(int32_t));
    else
        shortcuts->first_neighbours_wide = array_of_minus_one(labels, sizeof(int64_t));

    size_t member = (size_t)graph->grid->row.rank;
    FirstNeighbours job = {graph, graph_member_rows(graph, member), NULL};
    size_t count = graph_member_rows(graph, member + 1) - job.first_row;
    job.places = NEW_ARRAY(uint32_t, count);
    Exchange *exchange = columns_exchange_create(graph);
    columns_fetch(graph, exchange, shortcuts->leading[0] + job.first_row, count,
                  graph->numbering.places, job.places);
    exchange_destroy(exchange);
    parallel_for(count, ROWS_A_CHUNK, store_first_neighbours, &job);
    array_destroy(job.places);
}

typedef struct {
    const Graph *graph;
    size_t each;      // hubs of a member
    uint32_t *places; // by member, then number
} Hubs;

static uint64_t label_hubs(void *context, size_t begin, size_t end) {
    const Hubs *hubs = context;
    for (uint32_t column = (uint32_t)begin; column < end; column++) {
        Owned hub = graph_column_owner(hubs->graph, column);
        hubs->graph->shortcuts.hub_labels[column] =
            column_label(hubs->graph, column, hubs->places[hub.member * hubs->each + hub.number]);
    }
    return 0;
}

static void make_hubs(Graph *graph) {
    const Group *column = &graph->grid->column;
    const Numbering *numbering = &graph->numbering;
    size_t wanted = min_size(MOST_HUBS, numbering->stride / 2);
    Hubs hubs = {graph, wanted / (size_t)column->size / 64 * 64, NULL};
    size_t count = hubs.each * (size_t)column->size;
    hubs.places = NEW_ARRAY(uint32_t, count);
    parallel_copy(hubs.places + hubs.each * (size_t)column->rank, numbering->places,
                  min_size(hubs.each, numbering->count) * sizeof(uint32_t));
    group_gather_in_place(column, hubs.places, hubs.each * sizeof(uint32_t));
    graph->shortcuts.hub_count = count;
    graph->shortcuts.hub_labels = NEW_ARRAY(int64_t, count);
    parallel_for(count, ROWS_A_CHUNK, label_hubs, &hubs);
    array_destroy(hubs.places);
}

void make_shortcuts(Graph *graph) {
    make_leading(graph);
    make_first_neighbours(graph);
    make_runs(graph);
    make_hubs(graph);
}

void shortcuts_destroy(Shortcuts *shortcuts) {
    for (size_t i = 0; i < MOST_LEADING; i++)
        array_destroy(shortcuts->leading[i]);
    array_destroy(shortcuts->runs.starts);
    array_destroy(shortcuts->runs.before);
    array_destroy(shortcuts->runs.columns);
    array_destroy(shortcuts->first_neighbours_narrow);
    array_destroy(shortcuts->first_neighbours_wide);
    array_destroy(shortcuts->hub_labels);
}

// These two are fitted to Kronecker graphs.
static double share_of_runs(const JobShape *shape) {
    return shape->grid_columns == 1 ? 0.2 : 1;
}

static double share_longer_than(const JobShape *shape, size_t length) {
    return fmin(pow((double)length + 1, -0.42),
                2 * shape->tuples / shape->connected_vertices / (double)length);
}

double shortcuts_bytes(const JobShape *shape, double rows) {
    double leading =
        rows / 64 * 2 * sizeof(uint64_t) + rows * share_of_runs(shape) * sizeof(uint32_t);
    for (size_t i = 1; i < leading_count(shape->grid_columns, shape->weighted); i++)
        leading += rows * share_longer_than(shape, i) * sizeof(uint32_t);
    double label_size = shape->vertices - 1 <= INT32_MAX ? sizeof(int32_t) : sizeof(int64_t);
    double hubs = fmin(MOST_HUBS, shape->connected_vertices / shape_ranks(shape) / 2);
    return leading + shape->vertices / shape_ranks(shape) * label_size + hubs * sizeof(int64_t);
}
