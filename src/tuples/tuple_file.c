#include "tuples/tuple_file.h"

#include "base/atomic_file.h"
#include "base/file_io.h"
#include "base/memory.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "edge files are tuples as in memory");

ColumnPath column_path(const char *path, Column column) {
    ColumnPath result;
    snprintf(result.text, sizeof result.text, "%.*s%s", PATH_MAX, path,
             column == COLUMN_WEIGHTS ? ".weights" : "");
    return result;
}

TupleFile *tuple_file_create(const char *path, int64_t first) {
    TupleFile *file = NEW(TupleFile);
    *file = (TupleFile){.descriptors = {-1, -1}, .first = first};
    snprintf(file->path, sizeof file->path, "%s", path);
    return file;
}

// Unlinked at once, so that the space comes back however the job ends.
static int open_nameless(const char *path) {
    struct stat status;
    bool directory = stat(path, &status) == 0 && S_ISDIR(status.st_mode);
    char name[PATH_MAX + sizeof "/tepsmark.XXXXXX"];
    snprintf(name, sizeof name, "%s%s.XXXXXX", path, directory ? "/tepsmark" : "");
    int descriptor = mkstemp(name);
    if (descriptor >= 0)
        unlink(name);
    return descriptor;
}

static bool open_scratch_column(const TupleList *list, Column column, Problem *problem) {
    TupleFile *file = list->file;
    int64_t bytes = (int64_t)(list->count * column_size(column));
    file->descriptors[column] = open_nameless(file->path);
    if (file->descriptors[column] < 0)
        return problem_cannot_write(problem, file->path, errno);
    int error = file_reserve(file->descriptors[column], bytes);
    return !error || problem_no_room(problem, file->path, error, bytes);
}

bool tuple_list_make_room(TupleList *list, const char *scratch_path, Problem *problem) {
    if (!scratch_path) {
        list->tuples = NEW_ARRAY(Tuple, list->count);
        list->weights = list->weighted ? NEW_ARRAY(float, list->count) : NULL;
        return true;
    }
    list->file = tuple_file_create(scratch_path, 0);
    return open_scratch_column(list, COLUMN_TUPLES, problem) &&
           (!list->weighted || open_scratch_column(list, COLUMN_WEIGHTS, problem));
}

static int64_t column_offset(const TupleFile *file, Column column, size_t index) {
    return (int64_t)((file->first + index) * column_size(column));
}

static int write_column(const TupleList *list, Column column, size_t begin, TupleSpan span) {
    size_t bytes = span.count * column_size(column);
    if (list->file)
        return file_write_at(list->file->descriptors[column], span_column(span, column), bytes,
                             column_offset(list->file, column, begin));
    void *place = column == COLUMN_TUPLES ? (void *)(list->tuples + begin) : list->weights + begin;
    memcpy(place, span_column(span, column), bytes);
    return 0;
}

int tuple_list_write(const TupleList *list, size_t begin, TupleSpan span) {
    int error = write_column(list, COLUMN_TUPLES, begin, span);
    return error || !list->weighted ? error : write_column(list, COLUMN_WEIGHTS, begin, span);
}

// Read, not mapped: mapped pages would count as the job's memory.
static void read_column(const TupleFile *file, Column column, size_t begin, size_t count,
                        void *data) {
    int error = file_read_at(file->descriptors[column], data, count * column_size(column),
                             column_offset(file, column, begin));
    if (error)
        fail_alone(error == ENODATA ? STATUS_USAGE : STATUS_RESOURCES, "cannot read %s: %s",
                   column_path(file->path, column).text,
                   error == ENODATA ? "it was cut short during the run" : strerror(error));
}

TupleSpan tuple_list_read(const TupleList *list, size_t begin, size_t end, bool with_weights,
                          TupleBuffer *buffer) {
    bool weighted = with_weights && list->weighted;
    if (!list->file)
        return (TupleSpan){list->tuples + begin, weighted ? list->weights + begin : NULL,
                           end - begin};
    read_column(list->file, COLUMN_TUPLES, begin, end - begin, buffer->tuples);
    if (weighted)
        read_column(list->file, COLUMN_WEIGHTS, begin, end - begin, buffer->weights);
    return (TupleSpan){buffer->tuples, weighted ? buffer->weights : NULL, end - begin};
}
