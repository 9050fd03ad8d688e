// Builds the Shortcuts of layout.h.
#include "base/gather.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "base/thresholds.h"
#include "graph/build.h"

#include <math.h>
#include <string.h>

enum { NUMBERS_A_CHUNK = 1 << 12 };

static Index neighbours_with_columns(const Graph *graph, size_t number) {
    return graph->rows.lengths[number] +
           (graph_has_remote_rows(graph) ? ghost_count(graph, number) : 0);
}

static uint64_t find_longer_rows(void *context, size_t begin, size_t end) {
    Graph *graph = context;
    Shortcuts *shortcuts = &graph->shortcuts;
    size_t longer_than[MOST_LEADING + 1] = {0};
    size_t first_leaf = 0;
    for (size_t number = begin; number < end; number++) {
        Index length = neighbours_with_columns(graph, number);
        for (size_t i = 0; i <= MOST_LEADING; i++)
            longer_than[i] = length > i ? number + 1 : longer_than[i];
        first_leaf = graph->degrees[number] > 1 ? number + 1 : first_leaf;
    }
#pragma omp critical(longer_rows)
    {
        for (size_t i = 0; i <= MOST_LEADING; i++)
            shortcuts->longer_than[i] = max_size(shortcuts->longer_than[i], longer_than[i]);
        shortcuts->first_leaf = max_size(shortcuts->first_leaf, first_leaf);
    }
    return 0;
}

static const Index *row_with_ghosts(const Build *build, size_t number, Index *row) {
    const Graph *graph = build->graph;
    const uint64_t *before = &build->ghosts_before[number];
    Index local = graph->rows.lengths[number];
    memcpy(row, graph->rows.targets + graph->rows.starts[number], local * sizeof *row);
    memcpy(row + local, build->ghost_columns + before[0], (before[1] - before[0]) * sizeof *row);
    return row;
}

static uint64_t copy_leading(void *context, size_t begin, size_t end) {
    const Build *build = context;
    const Graph *graph = build->graph;
    const Rows *rows = &graph->rows;
    const Shortcuts *shortcuts = &graph->shortcuts;
    for (size_t number = begin; number < end; number++) {
        __builtin_prefetch(rows->targets +
                           rows->starts[min_size(number + PREFETCH_DISTANCE, end - 1)]);
        Index length = neighbours_with_columns(graph, number);
        Index joined[MOST_LEADING];
        const Index *row = length ? rows->targets + rows->starts[number] : &graph->columns.nobody;
        if (length > rows->lengths[number])
            row = row_with_ghosts(build, number, joined);
        size_t last = length - (length > 0);
        for (size_t i = 1; i < shortcuts->leading_count && number < shortcuts->longer_than[i]; i++)
            shortcuts->leading[i][number] = row[min_size(i, last)];
    }
    return 0;
}

static uint64_t mark_longer_rows(void *context, size_t begin, size_t end) {
    const Graph *graph = context;
    const Shortcuts *shortcuts = &graph->shortcuts;
    for (size_t word = begin; word < end; word++) {
        uint64_t by_length[MOST_LEADING + 2] = {0};
        for (size_t number = 64 * word; number < min_size(64 * (word + 1), graph->numbering.count);
             number++)
            by_length[min_size(graph->rows.lengths[number], shortcuts->leading_count + 1)] |=
                bit_of(number);
        uint64_t longer = 0;
        for (size_t i = shortcuts->leading_count; i > 0; i--) {
            longer |= by_length[i + 1];
            if (64 * word < shortcuts->longer_than[i])
                shortcuts->more_local_than[i][word] = longer;
        }
    }
    return 0;
}

static void make_leading(Build *build) {
    Graph *graph = build->graph;
    Shortcuts *shortcuts = &graph->shortcuts;
    shortcuts->leading_count = leading_count(graph->rows.weights != NULL);
    parallel_for(graph->numbering.count, NUMBERS_A_CHUNK, find_longer_rows, graph);
    for (size_t i = 1; i < shortcuts->leading_count; i++)
        shortcuts->leading[i] = NEW_PLACED_ARRAY(Index, shortcuts->longer_than[i]);
    parallel_for(shortcuts->longer_than[1], NUMBERS_A_CHUNK, copy_leading, build);
    if (!graph_has_remote_rows(graph))
        return;
    for (size_t i = 1; i <= shortcuts->leading_count; i++)
        shortcuts->more_local_than[i] =
            NEW_ARRAY(uint64_t, bitmap_words(shortcuts->longer_than[i]));
    parallel_for(bitmap_words(shortcuts->longer_than[1]), NUMBERS_A_CHUNK / 64, mark_longer_rows,
                 graph);
}

static uint64_t store_labels(void *context, size_t begin, size_t end) {
    const Build *build = *(const Build **)context;
    const Graph *graph = build->graph;
    const Shortcuts *shortcuts = &graph->shortcuts;
    for (size_t number = begin; number < end; number++) {
        if (build->firsts[number] == graph->columns.nobody)
            continue;
        int64_t label = column_label(graph, build->firsts[number]);
        Index place = graph->numbering.places[number];
        if (shortcuts->first_neighbours.narrow)
            shortcuts->first_neighbours.narrow[place] = (int32_t)label;
        else
            shortcuts->first_neighbours.wide[place] = label;
    }
    return 0;
}

static void *array_of_minus_one(size_t count, size_t size) {
    void *array = array_create(count, size);
    parallel_fill(array, 0xff, count * size);
    return array;
}

static void label_first_neighbours(const Build *build) {
    Graph *graph = build->graph;
    Shortcuts *shortcuts = &graph->shortcuts;
    size_t labels = partition_size(&graph->partition, graph->grid->all.rank);
    int64_t highest = max_int64(graph->partition.first + graph->partition.count - 1, 0);
    if (within_threshold(HIGHEST_NARROW_LABEL, (uint64_t)highest))
        shortcuts->first_neighbours.narrow = array_of_minus_one(labels, sizeof(int32_t));
    else
        shortcuts->first_neighbours.wide = array_of_minus_one(labels, sizeof(int64_t));
    parallel_for(graph->numbering.count, NUMBERS_A_CHUNK, store_labels, &build);
}

static uint64_t find_lightest(void *context, size_t begin, size_t end) {
    const Graph *graph = context;
    const Rows *rows = &graph->rows;
    for (size_t hub = begin; hub < end; hub++) {
        size_t row = rows->first_hub + hub;
        graph->shortcuts.lightest_of_pieces[hub] =
            rows->lengths[row] ? weight_floor(rows->weights[rows->starts[row]]) : INFINITY;
    }
    return 0;
}

void make_shortcuts(Build *build) {
    Graph *graph = build->graph;
    make_ghosts(build);
    make_runs(build);
    label_first_neighbours(build);
    make_leading(build);
    array_destroy(build->ghosts_before);
    array_destroy(build->ghost_columns);
    if (graph->rows.weights) {
        graph->shortcuts.lightest_of_pieces = NEW_ARRAY(float, graph->columns.hubs);
        parallel_for(graph->columns.hubs, NUMBERS_A_CHUNK, find_lightest, graph);
    }
    finish_bands(graph);
    if (graph->rows.weights && graph_has_remote_rows(graph))
        make_lightest(graph);
}

void shortcuts_destroy(Shortcuts *shortcuts) {
    for (size_t i = 0; i < MOST_LEADING; i++)
        array_destroy(shortcuts->leading[i]);
    for (size_t i = 0; i <= MOST_LEADING; i++)
        array_destroy(shortcuts->more_local_than[i]);
    array_destroy(shortcuts->runs.starts);
    array_destroy(shortcuts->runs.before);
    array_destroy(shortcuts->runs.columns);
    array_destroy(shortcuts->first_neighbours.narrow);
    array_destroy(shortcuts->first_neighbours.wide);
    array_destroy(shortcuts->lightest_of_pieces);
    halo_destroy(shortcuts->lightest.halo);
    array_destroy(shortcuts->lightest.arcs);
    array_destroy(shortcuts->lightest.labels);
    halo_destroy(shortcuts->ghosts.halo);
    array_destroy(shortcuts->ghosts.labels);
}
