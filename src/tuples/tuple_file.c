#include "tuples/tuple_file.h"

#include "base/atomic.h"
#include "base/memory.h"
#include "io/atomic_file.h"
#include "io/file_io.h"
#include "tuples/digest.h"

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

TupleFile *tuple_file_create(const char *path) {
    TupleFile *file = NEW(TupleFile);
    snprintf(file->path, sizeof file->path, "%s", path);
    return file;
}

// Unlinked at once, so that the space comes back however the job ends.
static bool open_scratch_column(const TupleList *list, Column column, Problem *problem) {
    const char *path = list->file->path;
    struct stat status;
    bool directory = stat(path, &status) == 0 && S_ISDIR(status.st_mode);
    char name[PATH_MAX + sizeof "/tepsmark.XXXXXX"];
    snprintf(name, sizeof name, "%s%s.XXXXXX", path, directory ? "/tepsmark" : "");
    int descriptor = mkstemp(name);
    if (descriptor < 0)
        return problem_cannot_write(problem, path, errno);
    list->file->columns[column] =
        column_file_create(descriptor, name, column_size(column), 0, list->count);
    unlink(name);
    int64_t bytes = (int64_t)(list->count * column_size(column));
    int error = file_reserve(descriptor, bytes);
    return !error || problem_no_room(problem, path, error, bytes);
}

bool tuple_list_allocate(TupleList *list, const char *scratch_path, Problem *problem) {
    list->origin = NEW(TupleOrigin);
    if (!scratch_path) {
        list->tuples = NEW_ARRAY(Tuple, list->count);
        list->weights = list->weighted ? NEW_ARRAY(float, list->count) : NULL;
        return true;
    }
    list->file = tuple_file_create(scratch_path);
    return open_scratch_column(list, COLUMN_TUPLES, problem) &&
           (!list->weighted || open_scratch_column(list, COLUMN_WEIGHTS, problem));
}

static int write_column(const TupleList *list, Column column, size_t begin, TupleSpan span) {
    if (list->file)
        return column_file_write(list->file->columns[column], begin, begin + span.count,
                                 span_column(span, column));
    void *place = column == COLUMN_TUPLES ? (void *)(list->tuples + begin) : list->weights + begin;
    memcpy(place, span_column(span, column), span.count * column_size(column));
    return 0;
}

int tuple_list_overwrite(const TupleList *list, size_t begin, TupleSpan span) {
    int error = write_column(list, COLUMN_TUPLES, begin, span);
    return error || !list->weighted ? error : write_column(list, COLUMN_WEIGHTS, begin, span);
}

void tuple_list_note(const TupleList *list, size_t begin, TupleSpan span) {
    uint64_t fingerprint = 0;
    for (size_t i = 0; i < span.count; i++) {
        int64_t words[] = {list->first + (int64_t)(begin + i), tuple_u(span.tuples[i]),
                           tuple_v(span.tuples[i])};
        fingerprint += XXH3_64bits(words, sizeof words);
    }
    ADD_SHARED(&list->origin->fingerprint, fingerprint);
    span.weights = list->weighted ? span.weights : NULL;
    digest_add(&list->origin->digest, span);
}

int tuple_list_write(const TupleList *list, size_t begin, TupleSpan span) {
    tuple_list_note(list, begin, span);
    return tuple_list_overwrite(list, begin, span);
}

void tuple_list_forget(const TupleList *list, size_t begin, size_t end) {
    for (int column = 0; list->file && column <= list->weighted; column++)
        column_file_forget(list->file->columns[column], begin, end);
}

bool tuple_list_flush(const TupleList *list, Problem *problem) {
    int error = 0;
    for (int column = 0; list->file && !error && column <= list->weighted; column++)
        error = column_file_flush(list->file->columns[column]);
    return !error || problem_cannot_write(problem, list->file->path, error);
}
