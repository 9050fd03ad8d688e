// Builds the rest of the Shortcuts of layout.h: the leading neighbours, and the hubs' labels.
#include "base/gather.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "graph/build.h"
#include "graph/columns.h"

#include <math.h>

enum { ROWS_A_CHUNK = 1 << 12, MOST_HUBS = 1 << 18, LEADING_WITH_WEIGHTS = 5 };

// On a 2-D grid each copy is about as long as there are rows, and together they may take a quarter
// of what the rows do. Weights leave less memory to spare.
static size_t leading_count(int grid_columns, bool weighted, double mean_row_length) {
    size_t most = weighted ? LEADING_WITH_WEIGHTS : MOST_LEADING;
    return grid_columns > 1 ? (size_t)fmin(fmax(mean_row_length / 4, 1), (double)most) : most;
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
        for (size_t i = graph_first_leading(graph);
             i < shortcuts->leading_count && row < shortcuts->longer_than[i]; i++)
            shortcuts->leading[i][row] = columns[min_size(i, rows->lengths[row] - 1)];
    }
    return 0;
}

static void make_leading(Graph *graph) {
    Shortcuts *shortcuts = &graph->shortcuts;
    const Rows *rows = &graph->rows;
    double mean_length = (double)graph->arcs / graph->grid->all.size / fmax((double)rows->count, 1);
    shortcuts->leading_count =
        leading_count(graph->grid->row.size, rows->weights != NULL, mean_length);
    parallel_for(graph->rows.count, ROWS_A_CHUNK, find_longer_rows, graph);
    for (size_t i = graph_first_leading(graph); i < shortcuts->leading_count; i++)
        shortcuts->leading[i] = NEW_PLACED_ARRAY(uint32_t, shortcuts->longer_than[i]);
    parallel_for(graph->rows.count, ROWS_A_CHUNK, copy_leading, graph);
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
    make_hubs(graph);
}

void shortcuts_destroy(Shortcuts *shortcuts) {
    for (size_t i = 0; i < MOST_LEADING; i++)
        array_destroy(shortcuts->leading[i]);
    array_destroy(shortcuts->runs.starts);
    array_destroy(shortcuts->runs.before);
    array_destroy(shortcuts->runs.columns);
    route_destroy(shortcuts->watch.route);
    array_destroy(shortcuts->watch.columns);
    array_destroy(shortcuts->first_neighbours_narrow);
    array_destroy(shortcuts->first_neighbours_wide);
    array_destroy(shortcuts->hub_labels);
}

// These two are fitted to Kronecker graphs.
static const double share_of_runs = 0.2;

static double share_longer_than(const JobShape *shape, size_t length) {
    return fmin(pow((double)length + 1, -0.42),
                2 * shape->tuples / shape->connected_vertices / (double)length);
}

double shortcuts_bytes(const JobShape *shape, double rows) {
    double numbers = shape->connected_vertices / shape_ranks(shape);
    double runs = numbers * share_of_runs * sizeof(uint32_t);
    double leading = numbers / 64 * 2 * sizeof(uint64_t) + runs;
    size_t copies = leading_count(shape->grid_columns, shape->weighted,
                                  2 * shape->tuples / shape_ranks(shape) / rows);
    if (shape->grid_columns > 1)
        leading += runs + rows * (double)copies * sizeof(uint32_t);
    for (size_t i = 1; shape->grid_columns == 1 && i < copies; i++)
        leading += rows * share_longer_than(shape, i) * sizeof(uint32_t);
    double label_size = shape->vertices - 1 <= INT32_MAX ? sizeof(int32_t) : sizeof(int64_t);
    double hubs = fmin(MOST_HUBS, numbers / 2);
    return leading + shape->vertices / shape_ranks(shape) * label_size + hubs * sizeof(int64_t);
}
