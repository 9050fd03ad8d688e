#include "harness/description.h"

#include "base/version.h"
#include "harness/vertex_names.h"
#include "settings/config.h"

#include <stdlib.h>
#include <string.h>

static void put_option(json_t *object, const Option *option, const Settings *settings) {
    char *text = option_text(option, settings);
    if (*text)
        put_text(object, option->name, text);
    free(text);
}

static void describe_reading(const InputAccount *account, json_t *graph) {
    if (*account->member)
        put_text(graph, "member", account->member);
    put_text(graph, "labels", label_kind_names[account->labels]);
    if (account->labels == LABELS_TWO_SIDED)
        json_object_set_new(graph, "second_side_offset", json_label(account->second_side));
    if (account->vertex_list)
        put_flag(graph, "vertex_list", true);
    json_t *columns = put_object(graph, "columns");
    put_text(columns, "source", account->ends[0].text);
    put_text(columns, "target", account->ends[1].text);
    put_text(columns, "weight", *account->weight.text ? account->weight.text : NULL);
    json_t *ignored = put_array(columns, "ignored");
    for (int i = 0; i < account->ignored_count && i < MOST_IGNORED_NAMES; i++)
        json_array_append_new(ignored, json_text(account->ignored[i].text));
    if (account->ignored_count > MOST_IGNORED_NAMES)
        json_array_append_new(ignored,
                              json_sprintf("%d more", account->ignored_count - MOST_IGNORED_NAMES));
    json_t *warnings = put_array(graph, "warnings");
    for (int i = 0; i < account->warnings.count; i++)
        json_array_append_new(warnings, json_text(account->warnings.lines[i]));
}

// The first edges and a few counts, from which a person can spot a misread file that no check
// caught.
static void describe_edges(const Workload *workload, json_t *graph) {
    const InputAccount *account = &workload->source.account;
    json_t *edges = put_array(graph, "first_edges");
    for (int64_t i = 0; i < SHOWN_EDGES && i < workload->tuples.total; i++) {
        json_t *edge = json_array();
        for (int end = 0; end < 2; end++)
            json_array_append_new(edge,
                                  workload_vertex_json(workload, account->first_ends[2 * i + end]));
        if (workload->shape.weighted)
            json_array_append_new(edge, json_real(account->first_weights[i]));
        json_array_append_new(edges, edge);
    }
    put_integer(graph, "lines_passed_over", (int64_t)account->lines_passed_over);
    put_integer(graph, "self_loops", (int64_t)account->self_loops);
    put_integer(graph, "repeats", (int64_t)account->repeats);
    put_flag(graph, "repeats_estimated", workload->tuples.total > MOST_EDGES_COMPARED);
}

static void describe_graph(const Workload *workload, json_t *graph) {
    const Settings *settings = workload->job->settings;
    const InputGraph *source = &workload->source;
    int64_t tuples = workload->tuples.total;
    put_text(graph, "family", settings->input ? "file" : family_names[settings->family]);
    put_integer(graph, "scale", bit_width((uint64_t)source->vertices - 1));
    if (tuples % source->vertices == 0)
        put_integer(graph, "edgefactor", tuples / source->vertices);
    else
        put_number(graph, "edgefactor", (double)tuples / (double)source->vertices);
    put_integer(graph, "vertices", source->vertices);
    put_integer(graph, "tuples", tuples);
    put_checksum(graph, "fingerprint", workload->fingerprint);
    put_option(graph, option_find("seed", EVERY_COMMAND), settings);
    if (settings->input) {
        put_text(graph, "input", settings->input);
        put_text(graph, "format", graph_format_names[source->format]);
        put_flag(graph, "directed", source->directed);
        describe_reading(&source->account, graph);
        describe_edges(workload, graph);
    } else if (settings->family == FAMILY_KRONECKER) {
        put_option(graph, option_find("initiator", EVERY_COMMAND), settings);
    }
}

// A sweep's own options come later in the table, and so replace the run's of the same name.
static void describe_settings(const Settings *settings, json_t *object) {
    for (const Option *option = options; option->name; option++)
        if (config_includes(settings, option))
            put_option(object, option, settings);
}

static void describe_binding(const Machine *machine, json_t *binding) {
    json_t *ranks = put_array(binding, "first_node");
    json_t *widths = put_array(binding, "cpus_of_ranks");
    for (int rank = 0; rank < machine->ranks_on_node; rank++) {
        char *cpus = cpu_set_text(&machine->placements[rank].cpus);
        json_array_append_new(ranks, json_pack("{s:s, s:i}", "cpus", cpus, "threads",
                                               machine->placements[rank].threads));
        free(cpus);
        unsigned width = 0;
        for (size_t i = 0; i < MOST_CPUS / 64; i++)
            width += count_bits(machine->placements[rank].cpus.words[i]);
        json_array_append_new(widths, json_integer(width));
    }
    put_integer(binding, "cores_on_node", machine->node.cores);
    put_integer(binding, "numa_domains", machine->node.numa_domains);
    put_text(binding, "omp_proc_bind", getenv("OMP_PROC_BIND"));
    put_text(binding, "omp_places", getenv("OMP_PLACES"));
    put_text(binding, "warning", machine->warning);
}

static const char *scheduler_job_id(void) {
    static const char *const variables[] = {"SLURM_JOB_ID", "PBS_JOBID",   "LSB_JOBID",
                                            "PJM_JOBID",    "FLUX_JOB_ID", "JOB_ID"};
    for (size_t i = 0; i < COUNT_OF(variables); i++)
        if (getenv(variables[i]))
            return getenv(variables[i]);
    return NULL;
}

static void describe_provenance(const Job *job, json_t *provenance) {
    const Machine *machine = job->machine;
    char library[MPI_MAX_LIBRARY_VERSION_STRING] = "";
    char host[MPI_MAX_PROCESSOR_NAME] = "";
    int length = 0;
    MPI_Get_library_version(library, &length);
    library[strcspn(library, "\n")] = '\0'; // some go on for a page
    MPI_Get_processor_name(host, &length);

    put_text(provenance, "command", job->settings->command_line);
    put_text(provenance, "program_version", program_version());
    put_text(provenance, "commit", program_commit());
    put_text(provenance, "sources", program_sources());
    put_text(provenance, "compiler", program_compiler());
    put_text(provenance, "flags", program_flags());
    put_text(provenance, "mpi_library", library);
    put_text(provenance, "cpu", machine->node.cpu_model);
    put_text(provenance, "host", host);
    put_checksum(provenance, "hosts_checksum", machine->hosts_checksum);
    put_integer(provenance, "nodes", machine->nodes);
    put_integer(provenance, "cores", machine->cores);
    put_integer(provenance, "memory_bytes", (int64_t)machine->memory);
    describe_binding(machine, put_object(provenance, "binding"));
    put_text(provenance, "job_id", scheduler_job_id());
}

json_t *describe_setup(const Job *job) {
    json_t *setup = json_object();
    put_integer(setup, "ranks", job->world.size);
    put_integer(setup, "threads", job->machine->threads);
    timing_describe(job->timing, setup);
    describe_settings(job->settings, put_object(setup, "settings"));
    describe_provenance(job, put_object(setup, "provenance"));
    return setup;
}

json_t *describe_job(const Workload *workload, const char *format, const char *began) {
    json_t *document = document_create(format);
    put_flag(document, "complete", false);
    json_object_update_new(document, describe_setup(workload->job));
    put_integer(document, "index_bits", workload->engine->index_bits);
    json_t *grid = put_object(document, "grid");
    put_integer(grid, "rows", shape_grid_rows(&workload->shape));
    put_integer(grid, "columns", workload->shape.grid_columns);
    put_number(document, "generation_time", workload->generation_time);
    put_number(document, "construction_time", workload->construction_time);
    put_number(document, "tiling_time", workload->tiling_time);
    put_integer(document, "estimated_bytes", (int64_t)workload->estimated_bytes);
    describe_graph(workload, put_object(document, "graph"));
    put_text(json_at(document, "provenance"), "instruction_set", simd_name(workload->simd));
    put_text(json_at(document, "provenance"), "began", began);
    return document;
}
