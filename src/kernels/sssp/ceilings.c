// Most remote arcs lead to well-connected vertices, and after a pull those are all near the root. A
// ceiling on the distances in each range of numbers then saves most of the offers that are still to
// be made.
#include "kernels/sssp/distance.h"
#include "kernels/sssp/state.h"

typedef struct {
    const Sssp *sssp;
    int64_t highest[CEILINGS]; // as bits
} Survey;

static uint64_t find_highest(void *context, size_t begin, size_t end) {
    Survey *survey = context;
    const Sssp *sssp = survey->sssp;
    const Columns columns = sssp->graph->columns;
    const float *by_number = ordinary_distances(sssp);
    const int shift = sssp->ceilings.shift;
    for (size_t range = begin; range < end; range++) {
        size_t stop = min_size((range + 1) << shift, sssp->graph->numbering.count);
        int32_t highest = 0;
#pragma omp simd reduction(max : highest)
        for (size_t number = max_size(range << shift, columns.replicated_numbers); number < stop;
             number++) {
            int32_t bits = (int32_t)bits_of(by_number[number]);
            highest = bits > highest ? bits : highest;
        }
        survey->highest[range] = highest;
    }
    return 0;
}

void lower_ceilings(Sssp *sssp) {
    if (!graph_has_remote_rows(sssp->graph))
        return;
    Survey survey = {sssp, {0}};
    parallel_for(CEILINGS, 1, find_highest, &survey);
    group_max(&sssp->graph->grid->all, survey.highest, CEILINGS);
    for (size_t range = 0; range < CEILINGS; range++)
        sssp->ceilings.of_range[range] = float_of((uint32_t)survey.highest[range]);
}
