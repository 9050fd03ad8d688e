#include "formats/input/input.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "base/parallel.h"
#include "base/phrase.h"
#include "base/scratch.h"
#include "comm/group.h"
#include "formats/input/doubts.h"
#include "formats/input/foreign.h"
#include "io/atomic_file.h"
#include "io/directory.h"
#include "io/text_encoding.h"
#include "tuples/tuple_file.h"

#include <stdlib.h>
#include <string.h>

enum { PACKED_AT_ONCE = 1 << 20 };

static void name_file(Reading *reading) {
    const char *path = reading->request->path;
    const char *member = reading->graph->account.member;
    snprintf(reading->name, sizeof reading->name, *member ? "%s(%s)" : "%s",
             strcmp(path, "-") == 0 ? "standard input" : path, member);
}

// On rank 0: opens the file and looks at its first bytes. No other rank may, since a pipe gives its
// bytes only once.
static bool glance_at_file(Reading *reading) {
    const char *path = reading->request->path;
    InputAccount *account = &reading->graph->account;
    name_file(reading);
    if (path_exists(path) && !check_file_name(reading, path))
        return false;
    ByteFile *file = reading->file = byte_file_open(path, member_is_graph, reading->problem);
    if (!file)
        return false;
    snprintf(account->member, sizeof account->member, "%s", file->member ? file->member : "");
    name_file(reading);
    reading->layout.file_size = file->size;
    if (reading->layout.format == FORMAT_AUTO &&
        text_encoding_of(file->head, file->head_length).binary &&
        !name_promises_text(graph_name_hint(file->member ? file->member : path)))
        reading->layout.format = FORMAT_BINARY;
    return check_first_bytes(reading, file) && check_file_name(reading, account->member);
}

static bool read_file(Reading *reading) {
    const Group *group = reading->group;
    InputGraph *graph = reading->graph;
    Layout *layout = &reading->layout;
    *layout = (Layout){reading->request->format, .separator = BLANKS,
                       .columns = {{0, 1}, NO_COLUMN}, .labels = reading->request->labels};
    if (group->rank == 0)
        glance_at_file(reading);
    bool read = share_problem(group, reading->problem);
    share_bytes(group, layout, sizeof *layout);
    share_bytes(group, graph->account.member, sizeof graph->account.member);
    name_file(reading);
    read =
        read && (format_is_binary(layout->format) ? read_binary_graph : read_text_graph)(reading);
    byte_file_close(reading->file);
    graph->format = layout->format;
    graph->directed = layout->directed;
    graph->has_weights = layout->columns.weight != NO_COLUMN;
    graph->account.labels = layout->labels;
    return read;
}

// LDBC Graphalytics lists the vertices of NAME.e in NAME.v: an adjacency list without neighbours.
static void read_vertex_list(Reading *reading) {
    const char *path = reading->request->path;
    InputAccount *account = &reading->graph->account;
    if (file_name_matches(account->member, "*.e"))
        doubt(reading, 0, BY_NOTHING,
              "vertices without edges are left out; unpack the archive to read its .v file too");
    if (!file_name_matches(path, "*.e") || account->labels != LABELS_NUMBERS)
        return;
    size_t length = graph_name_hint(path).length;
    char *list_path = text_format("%.*sv%s", (int)length - 1, path, path + length);
    InputRequest request = {list_path, FORMAT_ADJACENCY_LIST,
                            .memory_limit = reading->request->memory_limit};
    Problem problem = {0};
    Reading list = {reading->group, &request, NULL, &problem, .graph = NEW(InputGraph)};
    if (group_any(list.group, list.group->rank == 0 && path_exists(list_path))) {
        account->vertex_list = read_file(&list) && !group_any(list.group, list.edges.count > 0);
        if (account->vertex_list)
            edges_append(&reading->lone, &list.lone);
        else
            warn_at(&account->warnings, list_path, 0,
                    "this is no list of vertices, and is ignored%s%s", problem.status ? ": " : "",
                    problem.message);
    }
    edges_destroy(&list.edges);
    edges_destroy(&list.lone);
    free(list.graph);
    free(list_path);
}

static bool read_edges(Reading *reading) {
    const InputRequest *request = reading->request;
    if (request->column_count == 1)
        return problem_set(reading->problem, STATUS_USAGE,
                           "--columns takes SOURCE,TARGET or SOURCE,TARGET,WEIGHT");
    if (!read_file(reading))
        return false;
    if (!group_any(reading->group, reading->edges.count > 0))
        return problem_set(reading->problem, STATUS_USAGE, "%s has no edges", reading->name);
    read_vertex_list(reading);
    return true;
}

typedef struct {
    const Edges *edges;
    const TupleList *list;
    size_t first;
    int write_error;
} Packing;

static uint64_t pack_span(void *context, size_t begin, size_t end) {
    Packing *job = context;
    const Edges *edges = job->edges;
    size_t first = job->first + begin;
    SCRATCH(TupleBuffer, buffer, 1);
    for (size_t i = 0; i < end - begin; i++) {
        const uint64_t *ends = edges->ends + 2 * (first + i);
        buffer->tuples[i] = tuple_make((int64_t)ends[0], (int64_t)ends[1]);
        buffer->weights[i] = edges->weighted ? edges->weights[first + i] : 1;
    }
    int error = tuple_list_write(job->list, first,
                                 (TupleSpan){buffer->tuples, buffer->weights, end - begin});
    if (error)
        __atomic_store_n(&job->write_error, error, __ATOMIC_RELAXED);
    return 0;
}

// From the back, so that the edges give up their memory as the tuples take theirs.
static bool pack_tuples(Reading *reading, TupleList *list) {
    const InputRequest *request = reading->request;
    Edges *edges = &reading->edges;
    *list = (TupleList){.total = (int64_t)group_total(reading->group, edges->count),
                        .first = (int64_t)group_sum_before(reading->group, edges->count),
                        .count = edges->count,
                        .weighted = request->weighted};
    Packing job = {.edges = edges, .list = list};
    bool has_room = tuple_list_allocate(list, request->scratch_path, reading->problem);
    while (has_room && edges->count > 0 && !job.write_error) {
        job.first = edges->count - min_size(edges->count, PACKED_AT_ONCE);
        parallel_for(edges->count - job.first, TUPLE_SPAN, pack_span, &job);
        edges_resize(edges, job.first);
    }
    if (job.write_error)
        problem_cannot_write(reading->problem, request->scratch_path, job.write_error);
    return share_problem(reading->group, reading->problem);
}

bool input_read(InputGraph *graph, TupleList *list, const Group *group, const InputRequest *request,
                Progress *progress, Problem *problem) {
    *graph = (InputGraph){0};
    *list = (TupleList){0};
    Reading reading = {group, request, progress, problem, .graph = graph};
    progress_begin(progress, "reading");
    bool read = read_edges(&reading) && map_labels(&reading);
    if (read) {
        check_edges(&reading);
        share_bytes(group, &graph->account, sizeof graph->account);
        read = pack_tuples(&reading, list);
    }
    progress_end(progress);
    edges_destroy(&reading.edges);
    edges_destroy(&reading.lone);
    if (!read) {
        tuple_list_destroy(list);
        input_destroy(graph);
    }
    return read;
}

void input_destroy(InputGraph *graph) {
    label_map_destroy(graph->labels);
    name_table_destroy(graph->names);
    graph->labels = NULL;
    graph->names = NULL;
}
