#include "tuples/input/input.h"

#include "base/atomic_file.h"
#include "base/byte_file.h"
#include "base/numbers.h"
#include "base/parallel.h"
#include "base/text_encoding.h"
#include "comm/share.h"
#include "tuples/input/reading.h"
#include "tuples/tuple_file.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

enum { PACKED_AT_ONCE = 1 << 20 };

typedef struct {
    int64_t size;
    bool binary;
} Glance;

static bool glance_at_file(const InputRequest *request, Glance *glance, Problem *problem) {
    struct stat status;
    if (stat(request->path, &status) != 0)
        return problem_cannot_read(problem, request->path, strerror(errno));
    if (!S_ISREG(status.st_mode))
        return problem_cannot_read(problem, request->path, "it is not a regular file");
    ByteFile file;
    char sample[ENCODING_SAMPLE];
    size_t length = 0;
    if (byte_file_open(&file, request->path, problem))
        byte_file_read(&file, sample, sizeof sample, &length, problem);
    byte_file_close(&file);
    NameHint hint = graph_name_hint(request->path);
    TextEncoding encoding = text_encoding_of(sample, length);
    bool seems_binary = encoding.binary && !encoding.archive && !name_promises_text(hint);
    *glance =
        (Glance){status.st_size,
                 request->format == FORMAT_AUTO ? seems_binary : request->format == FORMAT_BINARY};
    return problem->status == STATUS_OK;
}

static bool read_edges(Reading *reading) {
    const Group *group = reading->group;
    const char *path = reading->request->path;
    Glance glance = {0};
    glance_at_file(reading->request, &glance, reading->problem);
    if (!share_problem(group, reading->problem))
        return false;
    int64_t seen = 2 * glance.size + glance.binary;
    int64_t extremes[] = {seen, -seen};
    group_max(group, extremes, 2);
    if (extremes[0] != -extremes[1])
        return problem_cannot_read(reading->problem, path,
                                   "the ranks see different files by that name");
    if (!(glance.binary ? read_binary_graph(reading) : read_text_graph(reading)))
        return false;
    return group_any(group, reading->edges.count > 0) ||
           problem_set(reading->problem, STATUS_USAGE, "%s has no edges", path);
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
    TupleBuffer buffer;
    for (size_t i = 0; i < end - begin; i++) {
        const uint64_t *ends = edges->ends + 2 * (first + i);
        buffer.tuples[i] = tuple_make((int64_t)ends[0], (int64_t)ends[1]);
        buffer.weights[i] = edges->weighted ? edges->weights[first + i] : 1;
    }
    int error =
        tuple_list_write(job->list, first, (TupleSpan){buffer.tuples, buffer.weights, end - begin});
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
    bool has_room = tuple_list_make_room(list, request->scratch_path, reading->problem);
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
    Reading reading = {group, request, progress, problem, graph, {0}, 0};
    progress_begin(progress, "reading");
    bool read = read_edges(&reading);
    if (read) {
        map_labels(&reading);
        read = pack_tuples(&reading, list);
    }
    progress_end(progress);
    edges_destroy(&reading.edges);
    if (!read) {
        tuple_list_destroy(list);
        input_destroy(graph);
    }
    return read;
}

void input_destroy(InputGraph *graph) {
    label_map_destroy(graph->labels);
    graph->labels = NULL;
}
