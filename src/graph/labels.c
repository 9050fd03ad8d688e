// The first pass over the tuples: which labels occur.
#include "base/parallel.h"
#include "base/scratch.h"
#include "graph/build.h"

#include <math.h>

// The range begins at a multiple of this. The unused labels cost little, and the standard graph's
// range then begins at 0.
enum { FIRST_LABEL_MULTIPLE = 1 << 16 };

typedef struct {
    const TupleList *tuples;
    int64_t extremes[2]; // the largest label, and the smallest negated
    double weight_sum;
} Survey;

static uint64_t survey_chunk(void *context, size_t begin, size_t end) {
    Survey *survey = context;
    int64_t largest = INT64_MIN;
    int64_t smallest = INT64_MAX;
    double weight_sum = 0;
    SCRATCH(TupleBuffer, buffer, 1);
    for (; begin < end; begin += TUPLE_SPAN) {
        TupleSpan span =
            tuple_list_read(survey->tuples, begin, min_size(begin + TUPLE_SPAN, end), true, buffer);
        for (size_t i = 0; i < span.count; i++) {
            int64_t u = tuple_u(span.tuples[i]);
            int64_t v = tuple_v(span.tuples[i]);
            largest = max_int64(largest, max_int64(u, v));
            smallest = min_int64(smallest, min_int64(u, v));
        }
        for (size_t i = 0; span.weights && i < span.count; i++)
            weight_sum += span.weights[i];
    }
#pragma omp critical(survey)
    {
        survey->extremes[0] = max_int64(survey->extremes[0], largest);
        survey->extremes[1] = max_int64(survey->extremes[1], -smallest);
        survey->weight_sum += weight_sum;
    }
    return 0;
}

void find_labels(Build *build) {
    const Group *all = &build->graph->grid->all;
    Survey survey = {build->tuples, {-1, -INT64_MAX}, 0};
    parallel_for(build->tuples->count, (size_t)16 * TUPLE_SPAN, survey_chunk, &survey);
    group_max(all, survey.extremes, 2);
    group_sum_reals(all, &survey.weight_sum, 1);

    int64_t end = survey.extremes[0] + 1;
    int64_t first = end ? -survey.extremes[1] / FIRST_LABEL_MULTIPLE * FIRST_LABEL_MULTIPLE : 0;
    build->graph->partition = partition_make(first, end - first, all->size);
    build->mean_weight = survey.weight_sum / fmax((double)build->tuples->total, 1);
}
