#include "harness/memory_check.h"

#include "base/phrase.h"
#include "comm/group.h"

#include <stdlib.h>

static char *what_would_fit(const Sizing *sizing, double bytes) {
    if (sizing->settings->input)
        return text_format("use more nodes%s", sizing->tuples_on_disk
                                                   ? ""
                                                   : ", or keep the tuples on disk with TMPFILE");
    Sizing on_disk = *sizing;
    on_disk.tuples_on_disk = true;
    int largest = sizing_largest_scale(sizing, bytes);
    int largest_on_disk = sizing_largest_scale(&on_disk, bytes);
    if (largest == 0)
        return text_format("no SCALE fits");
    if (largest_on_disk > largest)
        return text_format("the largest SCALE that fits is %d, or %d with TMPFILE on a disk",
                           largest, largest_on_disk);
    return text_format("the largest SCALE that fits is %d", largest);
}

bool memory_check(const Job *job, const Sizing *sizing, const JobShape *shape,
                  const MemoryBudget *budget, Problem *problem) {
    const Settings *settings = job->settings;
    double needed = sizing_estimate(sizing, shape);
    double tightest = sizing->rank_bytes;
    if (settings->memory_check && needed > budget->bytes && budget->bytes == tightest) {
        char *graph = settings->input ? text_format("%s", settings->input)
                                      : text_format("SCALE %d", (int)settings->scale);
        char *advice = what_would_fit(sizing, tightest);
        const char *where = budget->sharers < job->machine->ranks_on_node ? " on each rank"
                            : job->machine->nodes > 1                     ? " on a node"
                                                                          : "";
        problem_set(problem, STATUS_RESOURCES, "%s needs %s of memory%s, but %s %s; %s", graph,
                    phrase_bytes(needed * budget->sharers).text, where, budget->limit,
                    phrase_bytes(tightest * budget->sharers).text, advice);
        free(graph);
        free(advice);
    }
    return share_problem(&job->world, problem);
}
