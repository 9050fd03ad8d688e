// tepsmark generate: writes a graph's tuples.
#include "cli/commands.h"

#include "formats/graph_writer.h"

#include <inttypes.h>

static bool generate(const Job *job, Problem *problem) {
    const Settings *settings = job->settings;
    if (settings->scale == 0 || !settings->graph_output)
        return refuse_missing(&generate_command, settings, settings->scale ? "--output" : "SCALE",
                              problem);
    Generation generation = {settings_recipe(settings), SIMD_SCALAR, settings->weights};
    if (!recipe_check(&generation.recipe, problem) || !job_simd(job, &generation.simd, problem))
        return false;
    GraphFormat suggested = graph_name_hint(settings->graph_output).format;
    if (settings->format.format == FORMAT_AUTO && suggested > FORMAT_MATRIX_MARKET)
        job_warn(job,
                 "%s gets binary tuples, since %s files cannot be written; --format settles it",
                 settings->graph_output, graph_format_names[suggested]);
    double started = MPI_Wtime();
    if (!graph_write(&job->world, &generation, settings->graph_output, settings->format,
                     job->progress, problem))
        return false;
    int64_t tuples = recipe_tuples(&generation.recipe);
    job_note(job, "wrote", "%" PRId64 " tuple%s%s to %s in %s", tuples, plural((double)tuples),
             settings->weights ? " and their weights" : "", settings->graph_output,
             phrase_seconds(MPI_Wtime() - started).text);
    return true;
}

const CommandEntry generate_command = {
    generate,
    true,
    "SCALE [EDGEFACTOR] --output FILE",
    "write a graph's tuples to a file",
    "  tepsmark generate 20 --output edges --weights   the reference's edges and edges.weights\n"
    "  tepsmark generate 16 --output graph.mtx         Matrix Market, going by the name\n"
    "  tepsmark generate 12 --family grid --output grid.el\n",
};
