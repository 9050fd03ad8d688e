// Kernel 1 reads the tuples three times: for the range of labels, for the degrees, and to fill the
// rows. It holds only a small part of them at a time, so its peak of memory is hardly above the
// finished graph. build.h lists the steps.
#include "base/memory.h"
#include "base/thresholds.h"
#include "graph/build.h"

#include <stdlib.h>

static bool index_holds(double indices) {
    return sizeof(Index) > sizeof(uint32_t) ||
           within_threshold(MOST_NARROW_INDICES, (uint64_t)indices);
}

static bool name_vertices(Build *build) {
    Graph *graph = build->graph;
    find_labels(build);
    double run = (double)graph->partition.run.value;
    if (!index_holds(run))
        return false;
    count_degrees(build);
    number_vertices(build);
    if (!index_holds(indices_needed(run, (double)graph->numbering.stride, graph->grid->all.size)))
        return false;
    choose_columns(build);
    return true;
}

static bool build_rows(Build *build) {
    Graph *graph = build->graph;
    if (!fill_rows(build))
        return false;
    graph->rows.mean_weight = (float)build->mean_weight;
    order_rows(graph);
    close_gaps(&graph->rows);
    progress_update(build->progress, ROWS_ORDERED);
    sum_degrees(graph);
    regroup_vertices(build);
    rename_targets(build);
    array_destroy(build->new_columns);
    make_shortcuts(build);
    array_destroy(build->firsts);
    return true;
}

Graph *graph_build(Grid *grid, const TupleList *tuples, Progress *progress) {
    Graph *graph = NEW(Graph);
    graph->grid = grid;
    Build build = {.graph = graph, .tuples = tuples, .progress = progress};
    progress_begin(progress, "building the graph");
    bool named = name_vertices(&build);
    array_destroy(build.label_degrees);
    if (!named)
        array_destroy(build.raw_degrees);
    if (!named || !build_rows(&build)) {
        graph_destroy(graph);
        graph = NULL;
    }
    progress_end(progress);
    return graph;
}

void graph_destroy(Graph *graph) {
    if (!graph)
        return;
    if (graph->column_places != graph->numbering.places)
        array_destroy(graph->column_places);
    array_destroy(graph->numbering.places);
    array_destroy(graph->numbering.numbers);
    if (graph->degrees != graph->rows.lengths)
        array_destroy(graph->degrees);
    array_destroy(graph->rows.starts);
    array_destroy(graph->rows.lengths);
    array_destroy(graph->rows.targets);
    array_destroy(graph->rows.owners);
    array_destroy(graph->rows.weights);
    shortcuts_destroy(&graph->shortcuts);
    free(graph);
}

const Partition *graph_partition(const Graph *graph) {
    return &graph->partition;
}

bool graph_owns_connected(const Graph *graph, int64_t label) {
    return graph_number(graph, label) != NO_VERTEX;
}
