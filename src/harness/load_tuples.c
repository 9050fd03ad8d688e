// Step 1 of the benchmark: checks that the job fits in memory, and generates or reads the tuples.
#include "harness/setup.h"

#include "formats/graph_writer.h"
#include "harness/memory_check.h"
#include "harness/vertex_names.h"
#include "tuples/tuple_file.h"
#include "validate/adjacency.h"

#include <inttypes.h>

static bool check_fit(Workload *workload, const Sizing *sizing, const MemoryBudget *budget,
                      Problem *problem) {
    const Job *job = workload->job;
    workload->estimated_bytes = sizing_estimate(sizing, &workload->shape) * job->world.size;
    return memory_check(job, sizing, &workload->shape, budget, problem);
}

static void announce(const Workload *workload) {
    const Job *job = workload->job;
    const Machine *machine = job->machine;
    job_note(job, "job", "%d rank%s x %d thread%s on %d node%s, grid %s, %s, about %s of memory",
             job->world.size, plural(job->world.size), machine->threads, plural(machine->threads),
             machine->nodes, plural(machine->nodes),
             phrase_grid(job->world.size, workload->shape.grid_columns).text,
             simd_name(workload->simd), phrase_bytes(workload->estimated_bytes).text);
    if (machine->warning)
        job_warn(job, "%s", machine->warning);
}

static bool generate_tuples(Workload *workload, const Sizing *sizing, const MemoryBudget *budget,
                            Problem *problem) {
    const Job *job = workload->job;
    const Settings *settings = job->settings;
    Recipe recipe = settings_recipe(settings);
    if (!recipe_check(&recipe, problem) ||
        !roots_check(settings, recipe_vertices(&recipe), problem))
        return false;
    workload->shape = sizing_generated_shape(sizing, recipe.scale);
    if (!check_fit(workload, sizing, budget, problem))
        return false;
    announce(workload);
    int64_t vertices = recipe_vertices(&recipe);
    workload->source = (InputGraph){.range = vertices, .vertices = vertices, .has_weights = true};
    Generation generation = {recipe, workload->simd, workload->shape.weighted};
    TupleStorage storage = {settings->tmpfile, settings->reusefile ? graph_write_column : NULL};
    double started = clock_start(&job->world);
    if (!tuple_list_generate(&workload->tuples, &job->world, &generation, storage, job->progress,
                             problem))
        return false;
    workload->generation_time = clock_stop(&job->world, started);
    job_note(job, "graph", "%s, SCALE %d: %" PRId64 " vertices, %" PRId64 " tuple%s, made in %s",
             family_names[recipe.family], recipe.scale, vertices, workload->tuples.total,
             plural((double)workload->tuples.total),
             phrase_seconds(workload->generation_time).text);
    return true;
}

static void describe_file(const Workload *workload) {
    const Job *job = workload->job;
    const InputGraph *file = &workload->source;
    job_note(job, "graph", "%s (%s): %" PRId64 " %s, %" PRId64 " tuple%s, read in %s",
             job->settings->input, graph_format_names[file->format], file->vertices,
             file->vertices == 1 ? "vertex" : "vertices", workload->tuples.total,
             plural((double)workload->tuples.total),
             phrase_seconds(workload->generation_time).text);
    if (file->directed)
        job_note(job, "",
                 "the edges are taken as undirected, though the file does not say that they are");
    if (workload->shape.weighted && !file->has_weights)
        job_note(job, "", "the file has no weights, so every edge weighs 1");
    for (int i = 0; i < file->account.warnings.count; i++)
        job_warn(job, "%s", file->account.warnings.lines[i]);
}

// The size of the graph is known only once it is read, so the reader watches the budget itself.
static bool read_tuples(Workload *workload, const Sizing *sizing, const MemoryBudget *budget,
                        Problem *problem) {
    const Job *job = workload->job;
    const Settings *settings = job->settings;
    InputGraph *file = &workload->source;
    InputRequest request = {settings->input,
                            settings->format.format,
                            settings_need_weights(settings),
                            settings->tmpfile,
                            settings->memory_check ? budget->bytes : 0,
                            settings->columns.texts,
                            settings->columns.count,
                            (LabelKind)settings->labels,
                            (HeaderChoice)settings->header};
    double started = clock_start(&job->world);
    if (!input_read(file, &workload->tuples, &workload->grid->all, &request, job->progress,
                    problem))
        return false;
    tuple_list_flush(&workload->tuples, problem);
    if (!share_problem(&job->world, problem))
        return false;
    workload->generation_time = clock_stop(&job->world, started);
    workload->shape = sizing_shape(sizing, (double)file->range, (double)file->connected,
                                   (double)workload->tuples.total);
    if (!check_fit(workload, sizing, budget, problem))
        return false;
    announce(workload);
    describe_file(workload);
    return true;
}

bool workload_load(Workload *workload, const Job *job, Problem *problem) {
    const Settings *settings = job->settings;
    *workload = (Workload){.job = job};
    Sizing sizing = sizing_make(settings, job->world.size, job->machine->threads);
    sizing.tuples_on_disk = !group_any(&job->world, !sizing.tuples_on_disk);
    MemoryBudget budget = memory_budget(job->machine->ranks_on_node);
    sizing.rank_bytes = -group_largest(&job->world, -budget.bytes);
    if (settings->input && settings->tuple_source == SOURCE_GENERATOR)
        return problem_set(problem, STATUS_USAGE,
                           "--validate-from generator needs a generated graph, not --input");
    if (!job_simd(job, &workload->simd, problem) ||
        (settings->command != COMMAND_VALIDATE && !sizing_check_grid(&sizing, problem)))
        return false;
    workload->grid = grid_create(job->world.comm, sizing_grid_columns(&sizing));
    if (!settings->input && (settings->columns.count || settings->labels || settings->header))
        job_warn(job, "--columns, --labels and --header have no effect without --input");
    if (settings->reusefile && (!settings->tmpfile || settings->input))
        job_warn(job, "REUSEFILE has no effect without TMPFILE and a generated graph");
    return settings->input ? read_tuples(workload, &sizing, &budget, problem)
                           : generate_tuples(workload, &sizing, &budget, problem);
}

void workload_destroy(Workload *workload) {
    if (workload->graph)
        workload->engine->destroy(workload->graph);
    adjacency_destroy(workload->adjacency);
    grid_destroy(workload->grid);
    tuple_list_destroy(&workload->tuples);
    input_destroy(&workload->source);
}
