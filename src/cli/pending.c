// Refusals that stand in for the parts still to be linked.
#include "cli/commands.h"
#include "sweep/tune.h"

#include <string.h>

static bool pending(const Job *job, Problem *problem) {
    (void)job;
    return problem_set(problem, STATUS_USAGE, "this command is not built yet");
}

__attribute__((weak)) bool input_read(InputGraph *graph, TupleList *list, const Group *group,
                                      const InputRequest *request, Progress *progress,
                                      Problem *problem) {
    (void)graph, (void)list, (void)group, (void)request, (void)progress;
    return pending(NULL, problem);
}

__attribute__((weak)) void input_destroy(InputGraph *graph) {
    (void)graph;
}

__attribute__((weak)) void label_map_to_dense(const LabelMap *map, const uint64_t *labels,
                                              size_t count, int64_t *dense) {
    (void)map;
    memmove(dense, labels, count * sizeof *dense);
}

__attribute__((weak)) void label_map_to_file(const LabelMap *map, const int64_t *dense,
                                             size_t count, uint64_t *labels) {
    (void)map;
    memmove(labels, dense, count * sizeof *dense);
}

__attribute__((weak)) bool label_map_holds(const LabelMap *map, int64_t dense) {
    return !map && dense >= 0;
}
