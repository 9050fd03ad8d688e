#include "validate/tuple_scan.h"

#include "base/scratch.h"

typedef struct {
    Check *check;
    const TupleScan *scan;
    const TupleList *list;
} Pass;

static void name_ends(void *context, Lookups *ends) {
    const Pass *pass = context;
    SCRATCH(TupleBuffer, buffer, 1);
    TupleSpan span =
        tuple_list_read(pass->list, ends->begin, ends->end, pass->scan->with_weights, buffer);
    size_t count = 0;
    for (size_t i = 0; i < span.count; i++) {
        int64_t u = tuple_u(span.tuples[i]);
        int64_t v = tuple_v(span.tuples[i]);
        if (!tuple_is_inside(pass->check, u, v, DEFECT_TUPLE_OUTSIDE))
            continue;
        ends->labels[count] = u;
        ends->labels[count + 1] = v;
        if (span.weights)
            ends->notes[count].weight = ends->notes[count + 1].weight = span.weights[i];
        count += 2;
    }
    ends->count = count;
}

static uint64_t visit_ends(void *context, const Lookups *ends) {
    const TupleScan *scan = ((const Pass *)context)->scan;
    return scan->visit(scan->context, ends);
}

uint64_t scan_tuples(Check *check, const TupleScan *scan) {
    Pass pass = {check, scan, scan->list ? scan->list : check->tuples};
    LookupLoop loop = {scan->table, name_ends,     visit_ends,
                       &pass,       scan->courier, !scan->with_weights};
    uint64_t sum = lookup_for(&loop, pass.list->count);
    tuple_list_end_pass(pass.list, scan->with_weights);
    return sum;
}

double scan_bytes(const JobShape *shape, size_t value_size, size_t message_size) {
    double courier = shape->ranks > 1 && message_size ? exchange_bytes(shape, message_size, 0) : 0;
    return vertex_table_bytes(shape, shape->vertices, value_size) +
           lookup_bytes(shape, value_size) + courier;
}
