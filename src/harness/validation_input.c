#include "harness/validation_input.h"

#include "comm/ask_owners.h"
#include "harness/sizing.h"
#include "tuples/tiling.h"
#include "validate/adjacency.h"

// Compares a pass of the generator with one from the disk, whose speed with all ranks reading is
// known from kernel 1.
static bool generating_is_faster(const Workload *workload) {
    PassTimes times = tuple_list_pass_times(&workload->tuples, &workload->job->world);
    job_note(workload->job, "tuples", "a pass takes %s from the disk, and %s from the generator",
             phrase_seconds(times.reading).text, phrase_seconds(times.generating).text);
    return times.generating < times.reading;
}

static bool chooses_generator(const Workload *workload) {
    const Settings *settings = workload->job->settings;
    if (sizing_gives_up_list(settings, &workload->shape))
        return true;
    return !settings->input && settings->tuple_source == SOURCE_AUTO &&
           group_any(&workload->job->world, workload->tuples.file) &&
           generating_is_faster(workload);
}

static bool order_tuples(Workload *workload, Problem *problem) {
    const Job *job = workload->job;
    const Validator validator = {.group = &workload->grid->all,
                                 .partition = workload->partition,
                                 .tuples = &workload->tuples};
    bool copied = vertex_table_is_copied(job->world.size);
    if (sizing_forgoes_ordering(job->settings, &workload->shape))
        job_note(job, "tuples", "there is no room to order them, so validation is slower");
    if (!workload->shape.tiled || (copied && workload->tuples.regenerates))
        return true;
    double started = clock_start(&job->world);
    bool good = copied ? tuple_list_tile(validator.tuples, validator.group, validator.partition,
                                         job->progress, problem)
                       : adjacency_create(&workload->adjacency, &validator, job->progress, problem);
    workload->tiling_time = clock_stop(&job->world, started);
    if (good && !copied && !workload->adjacency)
        job_note(job, "tuples", "one rank would hold too many in order, so validation is slower");
    return good;
}

bool workload_prepare_validation(Workload *workload, Problem *problem) {
    if (!tuple_list_is_intact(&workload->tuples, &workload->job->world, problem))
        return false;
    if (chooses_generator(workload))
        tuple_list_regenerate(&workload->tuples);
    return order_tuples(workload, problem);
}
