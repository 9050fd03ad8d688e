// Any bytes, read as a graph file, give either a sound tuple list or one line of message. The first
// byte chooses the file's name, and so perhaps its format, and whether weights are wanted; the
// second chooses the flags.
#include "base/numbers.h"
#include "formats/input/input.h"
#include "io/text_encoding.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerInitialize(int *argc, char ***argv) {
    int provided = 0;
    return MPI_Init_thread(argc, argv, MPI_THREAD_FUNNELED, &provided);
}

static void require(bool condition) {
    if (!condition)
        abort();
}

static void check_graph(const InputGraph *graph, const TupleList *list) {
    require(list->count > 0 && graph->connected <= graph->vertices);
    for (uint64_t i = 0; graph->names && i < name_table_count(graph->names); i++)
        require(text_is_utf8(name_table_at(graph->names, i)) &&
                name_table_find(graph->names, name_table_at(graph->names, i)) == (int64_t)i);
    require(!graph->names || name_table_count(graph->names) == (uint64_t)graph->vertices);
    for (size_t i = 0; i < list->count; i++) {
        int64_t dense[] = {tuple_u(list->tuples[i]), tuple_v(list->tuples[i])};
        int64_t again[2];
        uint64_t labels[2];
        label_map_to_file(graph->labels, dense, 2, labels);
        label_map_to_dense(graph->labels, labels, 2, again);
        require(memcmp(dense, again, sizeof dense) == 0);
        require(label_map_holds(graph->labels, dense[0]) &&
                label_map_holds(graph->labels, dense[1]));
        require(!list->weighted || (isfinite(list->weights[i]) && !signbit(list->weights[i])));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const extensions[] = {"edges", "csv", "mtx", "gr", "graph", "adjlist", "e"};
    static char *const columns[][3] = {{"2", "1", "3"}, {"source", "target", "weight"}};
    if (size < 2)
        return 0;
    const char *directory = getenv("TMPDIR");
    char path[4096];
    snprintf(path, sizeof path, "%s/fuzz-%ld.%s", directory ? directory : "/tmp", (long)getpid(),
             extensions[data[0] / 2 % COUNT_OF(extensions)]);
    FILE *file = fopen(path, "wb");
    require(file && fwrite(data + 2, 1, size - 2, file) == size - 2 && fclose(file) == 0);

    Group group = group_of(MPI_COMM_SELF);
    InputRequest request = {.path = path, .weighted = data[0] % 2, .memory_limit = 1 << 26};
    if (data[1] >= 0x80 + FORMAT_COUNT) {
        request.labels = (LabelKind)(data[1] % 4);
        request.header = (HeaderChoice)(data[1] / 4 % 3);
        request.columns = columns[data[1] / 12 % 2];
        request.column_count = data[1] / 24 % 3 ? data[1] / 24 % 3 + 1 : 0;
    } else if (data[1] >= 0x80) {
        request.format = (GraphFormat)(data[1] - 0x80);
    }
    InputGraph graph;
    TupleList list;
    Problem problem = {0};
    if (input_read(&graph, &list, &group, &request, NULL, &problem))
        check_graph(&graph, &list);
    else
        require(problem.status != STATUS_OK && strstr(problem.message, path) &&
                !strchr(problem.message, '\n'));
    tuple_list_destroy(&list);
    input_destroy(&graph);
    unlink(path);
    return 0;
}
