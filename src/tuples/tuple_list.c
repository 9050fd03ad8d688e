#include "tuples/tuple_list.h"

#include "base/problem.h"
#include "generator/generator.h"
#include "tuples/digest.h"
#include "tuples/tuple_file.h"

TupleSpan tuple_list_read(const TupleList *list, size_t begin, size_t end, bool with_weights,
                          TupleBuffer *buffer) {
    bool weighted = with_weights && list->weighted;
    if (!list->file && !list->regenerates)
        return (TupleSpan){list->tuples + begin, weighted ? list->weights + begin : NULL,
                           end - begin};
    TupleSpan span = {buffer->tuples, weighted ? buffer->weights : NULL, end - begin};
    if (list->regenerates) {
        generator_fill(list->origin->generator, list->first + (int64_t)begin, span.count,
                       buffer->tuples, weighted ? buffer->weights : NULL);
        digest_add(&list->origin->regenerated, span);
        return span;
    }
    column_file_read(list->file->columns[COLUMN_TUPLES], begin, end, buffer->tuples);
    if (weighted)
        column_file_read(list->file->columns[COLUMN_WEIGHTS], begin, end, buffer->weights);
    return span;
}

void tuple_list_end_pass(const TupleList *list, bool with_weights) {
    if (!list->regenerates)
        return;
    TupleOrigin *origin = list->origin;
    if (origin->regenerated.edges != origin->digest.edges ||
        (with_weights && origin->regenerated.weights != origin->digest.weights))
        fail_alone(STATUS_RESOURCES, "the tuples that were generated again for validation are not "
                                     "those that were stored; a node may be faulty");
    origin->regenerated = (Digest){0};
}
