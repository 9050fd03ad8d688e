#include "tuples/input/metis.h"

#include "base/parallel.h"
#include "comm/share.h"

#include <inttypes.h>
#include <stdio.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

enum { EDGES_A_CHUNK = 1 << 14 };

typedef struct {
    Edges *edges;
    uint64_t rows_before;
} Renumbering;

// Returns a sum of hashes, in which an edge and its mirror image cancel.
static uint64_t number_rows(void *context, size_t begin, size_t end) {
    const Renumbering *job = context;
    uint64_t imbalance = 0;
    for (size_t i = begin; i < end; i++) {
        uint64_t *ends = job->edges->ends + 2 * i;
        ends[0] += job->rows_before;
        uint64_t mirrored[] = {ends[1], ends[0]};
        imbalance += XXH3_64bits(ends, sizeof mirrored) - XXH3_64bits(mirrored, sizeof mirrored);
    }
    return imbalance;
}

static void keep_upward_edges(Edges *edges) {
    size_t mentions = edges->count;
    edges->count = 0;
    for (size_t i = 0; i < mentions; i++)
        if (edges->ends[2 * i] <= edges->ends[2 * i + 1])
            edges_push(edges, edges->ends[2 * i], edges->ends[2 * i + 1],
                       edges->weighted ? edges->weights[i] : 1);
}

// The standard lists every edge from both ends and counts it once. Some programs write directed
// graphs, and count every mention.
static bool check_counts(Reading *reading, const Layout *layout, uint64_t rows, bool symmetric) {
    const char *path = reading->request->path;
    InputGraph *graph = reading->graph;
    uint64_t mentions = group_total(reading->group, reading->edges.count);
    if (mentions != layout->edges && mentions != 2 * layout->edges)
        return problem_at_line(reading->problem, path, layout->count_line,
                               "the header declares %" PRIu64 " edges, which makes %" PRIu64
                               " neighbours, but the file lists %" PRIu64,
                               layout->edges, 2 * layout->edges, mentions);
    if (mentions != layout->edges && !symmetric)
        return problem_at_line(reading->problem, path, layout->count_line,
                               "the header declares %" PRIu64 " undirected edges, but not all are "
                               "listed from both ends; a line may be missing or a blank one added",
                               layout->edges);
    if (rows < layout->vertices)
        snprintf(graph->warning, sizeof graph->warning,
                 "%s declares %" PRIu64 " vertices but has lines for %" PRIu64
                 "; the other lines are taken as blank",
                 path, layout->vertices, rows);
    else if (symmetric && mentions == layout->edges)
        snprintf(graph->warning, sizeof graph->warning,
                 "the header of %s counts each edge from both ends", path);
    return true;
}

bool metis_finish(Reading *reading, const Layout *layout, const LineTally *tally,
                  uint64_t lines_before) {
    const Group *group = reading->group;
    Renumbering job = {&reading->edges, group_sum_before(group, tally->rows)};
    if (tally->last_used_row && job.rows_before + tally->last_used_row > layout->vertices)
        problem_at_line(
            reading->problem, reading->request->path, lines_before + tally->last_used_line,
            "this line is for vertex %" PRIu64 ", but line %" PRIu64 " declares %" PRIu64
            "; in a METIS file a blank line is a vertex too",
            job.rows_before + tally->last_used_row, layout->count_line, layout->vertices);
    if (!share_problem(group, reading->problem))
        return false;
    uint64_t imbalance = parallel_for(reading->edges.count, EDGES_A_CHUNK, number_rows, &job);
    bool symmetric = group_total(group, imbalance) == 0;
    if (!check_counts(reading, layout, group_total(group, tally->rows), symmetric))
        return false;
    reading->graph->directed = !symmetric;
    if (symmetric)
        keep_upward_edges(&reading->edges);
    return true;
}
