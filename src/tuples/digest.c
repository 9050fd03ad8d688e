#include "tuples/digest.h"

#include "base/atomic.h"

void digest_add(Digest *digest, TupleSpan span) {
    Digest sum = {0};
    for (size_t i = 0; i < span.count; i++) {
        uint64_t edge = edge_digest(tuple_u(span.tuples[i]), tuple_v(span.tuples[i]));
        sum.edges += edge;
        if (span.weights)
            sum.weights += XXH3_64bits_withSeed(&span.weights[i], sizeof(float), edge);
    }
    ADD_SHARED(&digest->edges, sum.edges);
    ADD_SHARED(&digest->weights, sum.weights);
}

bool problem_tuples_changed(Problem *problem) {
    return problem_set(problem, STATUS_RESOURCES,
                       "the tuples in memory are not those that were stored; a node may be faulty");
}
