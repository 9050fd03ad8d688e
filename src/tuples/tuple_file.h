// The files behind a tuple list, and how a list is filled.
#pragma once

#include "base/problem.h"
#include "tuples/column_file.h"
#include "tuples/tuple_list.h"

#include <limits.h>

// A list in a file is one file of tuples and, if weighted, one of weights.
typedef enum { COLUMN_TUPLES, COLUMN_WEIGHTS } Column;

typedef struct TupleFile {
    ColumnFile *columns[2]; // by Column; NULL if not open
    char path[PATH_MAX];
} TupleFile;

static inline size_t column_size(Column column) {
    return column == COLUMN_TUPLES ? sizeof(Tuple) : sizeof(float);
}

static inline const void *span_column(TupleSpan span, Column column) {
    return column == COLUMN_TUPLES ? (const void *)span.tuples : span.weights;
}

// Where an edge file keeps a column: at its own path, or with ".weights" added.
typedef struct {
    char text[PATH_MAX + sizeof ".weights"];
} ColumnPath;
ColumnPath column_path(const char *path, Column column);

// With no column open yet.
TupleFile *tuple_file_create(const char *path);

// Allocates the storage of a list whose counts are set: in memory if `scratch_path` is NULL, else
// in unlinked files beside that path. Not collective. Destroy the list even if it fails.
bool tuple_list_allocate(TupleList *list, const char *scratch_path, Problem *problem);

// Any thread may call these, once for each tuple. tuple_list_write stores a span at `begin` of this
// rank's run, and returns 0 or an errno value. tuple_list_note stores nothing, and only adds the
// span to the digest and fingerprint of the list's origin.
int tuple_list_write(const TupleList *list, size_t begin, TupleSpan span);
void tuple_list_note(const TupleList *list, size_t begin, TupleSpan span);

// To reorder the list: forget whole blocks (column_file.h), then store other tuples there.
void tuple_list_forget(const TupleList *list, size_t begin, size_t end);
int tuple_list_overwrite(const TupleList *list, size_t begin, TupleSpan span);

// After the last write: whether the file system has taken them all. Not collective.
bool tuple_list_flush(const TupleList *list, Problem *problem);
