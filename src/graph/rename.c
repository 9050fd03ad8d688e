// Brings the rows up to date after regroup.c has renumbered the vertices: local targets get their
// new columns, the hubs' pieces their new order, and remote targets, so far places, their numbers.
#include "base/gather.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "graph/build.h"

#include <string.h>

enum { HUBS_A_CHUNK = 1 << 12 };

typedef struct {
    const Index *new_columns;
    Index *old_columns;
} Inversion;

static uint64_t invert(void *context, size_t begin, size_t end) {
    const Inversion *job = context;
    for (size_t column = begin; column < end; column++)
        job->old_columns[job->new_columns[column]] = (Index)column;
    return 0;
}

static void reorder_pieces(const Graph *graph, const Index *new_columns) {
    size_t hubs = graph->columns.hubs;
    Inversion job = {new_columns, NEW_ARRAY(Index, hubs)};
    parallel_for(hubs, HUBS_A_CHUNK, invert, &job);
    reorder_rows(&graph->rows, graph->rows.first_hub, job.old_columns, hubs);
    array_destroy(job.old_columns);
}

static void rename_local(const Build *build) {
    const Graph *graph = build->graph;
    const Rows *rows = &graph->rows;
    Index *new_columns = build->new_columns;
    if (graph->grid->all.size > 1)
        new_columns = values_by_column(graph, build->new_columns);
    new_columns[graph->columns.nobody] = graph->columns.nobody;
    parallel_gather(rows->targets, new_columns, sizeof(Index), rows->targets,
                    rows->first_remote_arc);
    parallel_gather(build->firsts, new_columns, sizeof(Index), build->firsts,
                    graph->numbering.count);
    reorder_pieces(graph, new_columns);
    if (new_columns != build->new_columns)
        array_destroy(new_columns);
}

static void rename_remote(const Graph *graph) {
    const Rows *rows = &graph->rows;
    Index *targets = rows->targets + rows->first_remote_arc;
    fetch_entries(&graph->grid->all, graph->numbering.numbers, rows->owners, targets,
                  rows->starts[rows->count] - rows->first_remote_arc, targets);
}

void rename_targets(const Build *build) {
    Graph *graph = build->graph;
    const Rows *rows = &graph->rows;
    rename_local(build);
    if (graph_has_remote_rows(graph))
        rename_remote(graph);
    // Vector code reads past the last row, and takes what it finds there for columns.
    memset(rows->targets + rows->starts[rows->count], 0, ARRAY_SLACK);
    graph->column_places = graph->grid->all.size > 1
                               ? values_by_column(graph, graph->numbering.places)
                               : graph->numbering.places;
}
