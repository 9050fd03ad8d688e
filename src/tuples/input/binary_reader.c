// The reference's edge files.
#include "base/byte_file.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "comm/share.h"
#include "tuples/input/reading.h"
#include "tuples/tuple_file.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { BLOCK_TUPLES = 1 << 16, BLOCK_BYTES = BLOCK_TUPLES * sizeof(Tuple) };

static bool refuse_length(const Reading *reading) {
    return problem_set(reading->problem, STATUS_USAGE,
                       "%s is not text, and as binary tuples it is truncated: its length is no "
                       "multiple of %zu bytes",
                       reading->request->path, sizeof(Tuple));
}

static bool keep_tuples(Reading *reading, const Tuple *tuples, size_t count) {
    Edges *edges = &reading->edges;
    if (!edges_extend(edges, count, reading->request, reading->problem))
        return false;
    uint64_t *ends = edges->ends + 2 * (edges->count - count);
    for (size_t i = 0; i < count; i++) {
        ends[2 * i] = (uint64_t)tuple_u(tuples[i]);
        ends[2 * i + 1] = (uint64_t)tuple_v(tuples[i]);
    }
    return true;
}

static bool read_tuples(Reading *reading, ByteFile *file, void *block) {
    const Group *group = reading->group;
    if (!file->gzip) {
        size_t total = (size_t)file->size / sizeof(Tuple);
        if (file->size % sizeof(Tuple) != 0)
            return refuse_length(reading);
        file->position = (int64_t)(share_begin(total, group->size, group->rank) * sizeof(Tuple));
        file->end = (int64_t)(share_begin(total, group->size, group->rank + 1) * sizeof(Tuple));
    }
    for (size_t got = BLOCK_BYTES; got == BLOCK_BYTES;) {
        int owner = file->gzip ? byte_file_share_reached(file, group->size) : group->rank;
        if (owner > group->rank)
            break;
        if (!byte_file_read(file, block, BLOCK_BYTES, &got, reading->problem))
            return false;
        if (got % sizeof(Tuple) != 0)
            return refuse_length(reading);
        if (owner == group->rank && !keep_tuples(reading, block, got / sizeof(Tuple)))
            return false;
        progress_update(reading->progress, fmin(byte_file_fraction(file) * group->size, 1));
    }
    return true;
}

// The weights of NAME.gz may also be where gzip leaves them: NAME.weights or NAME.weights.gz.
static bool find_weights(const char *path, ColumnPath *found) {
    static const char *const endings[] = {"weights", "weights.gz"};
    *found = column_path(path, COLUMN_WEIGHTS);
    for (size_t i = 0; access(found->text, F_OK) != 0; i++) {
        if (i == COUNT_OF(endings) || !graph_name_hint(path).gzipped)
            return false;
        snprintf(found->text, sizeof found->text, "%.*s%s", (int)(strlen(path) - strlen("gz")),
                 path, endings[i]);
    }
    return true;
}

static bool skip_bytes(ByteFile *file, size_t bytes, void *block, Problem *problem) {
    if (!file->gzip) {
        file->position = (int64_t)min_size(bytes, file->size);
        return true;
    }
    for (size_t got = 1; bytes > 0 && got > 0; bytes -= got)
        if (!byte_file_read(file, block, min_size(bytes, BLOCK_BYTES), &got, problem))
            return false;
    return true;
}

static bool read_weights(Reading *reading, ByteFile *file, uint64_t first, void *block) {
    Edges *edges = &reading->edges;
    Problem *problem = reading->problem;
    bool last = reading->group->rank == reading->group->size - 1;
    size_t got = 0;
    size_t surplus = 0;
    if (!skip_bytes(file, first * sizeof(float), block, problem) ||
        !byte_file_read(file, edges->weights, edges->count * sizeof(float), &got, problem) ||
        (last && !byte_file_read(file, block, 1, &surplus, problem)))
        return false;
    if (got != edges->count * sizeof(float) || surplus)
        return problem_set(problem, STATUS_USAGE, "%s has %s weights than %s has tuples",
                           file->path, surplus ? "more" : "fewer", reading->request->path);
    for (size_t i = 0; i < edges->count; i++) {
        if (!(edges->weights[i] >= 0) || isinf(edges->weights[i]))
            return problem_set(problem, STATUS_USAGE,
                               "%s: weight %" PRIu64
                               " is %g; weights must be finite and not negative",
                               file->path, first + i + 1, (double)edges->weights[i]);
        edges->weights[i] = fabsf(edges->weights[i]); // no negative zero
    }
    return true;
}

bool read_binary_graph(Reading *reading) {
    const Group *group = reading->group;
    ColumnPath weights_path;
    reading->graph->format = FORMAT_BINARY;
    reading->graph->has_weights =
        group_any(group, find_weights(reading->request->path, &weights_path));
    reading->edges.weighted = reading->request->weighted && reading->graph->has_weights;
    void *block = array_create(BLOCK_BYTES, 1);
    ByteFile file;
    if (byte_file_open(&file, reading->request->path, reading->problem))
        read_tuples(reading, &file, block);
    byte_file_close(&file);
    if (share_problem(group, reading->problem) && reading->edges.weighted) {
        uint64_t first = group_sum_before(group, reading->edges.count);
        if (byte_file_open(&file, weights_path.text, reading->problem))
            read_weights(reading, &file, first, block);
        byte_file_close(&file);
    }
    array_destroy(block);
    return share_problem(group, reading->problem);
}
