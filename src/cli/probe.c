// tepsmark probe: checks the job's nodes and links.
#include "cli/commands.h"

#include "harness/description.h"
#include "io/atomic_file.h"
#include "io/directory.h"
#include "probe/probe.h"
#include "results/report.h"

#include <stdlib.h>
#include <string.h>

// Warn if even the median rank has its cores for less than this share of the time. No rank is then
// an outlier, but all compete with something.
static const double least_time_on_core = 0.8;

// NULL if no file is wanted, or on a problem.
static char *prepare_output(const char *asked, Problem *problem) {
    if (asked && strcasecmp(asked, "none") == 0)
        return NULL;
    char *path = text_format("%s", asked ? asked : "results/probe.json");
    for (int number = 2; !asked && path_exists(path); number++) {
        free(path);
        path = text_format("results/probe-%d.json", number);
    }
    Problem why = {0};
    if ((asked || make_directories("results", &why)) &&
        atomic_file_probe(path, KEEP_EXISTING, &why))
        return path;
    problem_set(problem, why.status, "%s; give --output another file, or none", why.message);
    free(path);
    return NULL;
}

static void publish(const Job *job, const json_t *document, const char *path, Problem *problem) {
    probe_print(document, stdout);
    report_print_timing(document, stdout);
    fflush(stdout);
    double on_core = number_at(document, "quantiles.on_core_share.median");
    if (on_core < least_time_on_core && !job->machine->crowded)
        job_warn(job,
                 "even the median rank had its cores for only %.0f%% of the time: look for other "
                 "processes, or a CPU quota",
                 100 * on_core);
    char *text = document_text(document);
    if (path && atomic_file_write(path, KEEP_EXISTING, text, strlen(text), problem))
        job_note(job, "wrote", "%s", path);
    free(text);
    size_t nodes = json_array_size(json_at(document, "outliers"));
    if (nodes > 0 && problem->status == STATUS_OK)
        problem_set(problem, STATUS_INVALID, "the probe found %zu slow node%s", nodes,
                    plural((double)nodes));
}

static bool probe(const Job *job, Problem *problem) {
    const Machine *machine = job->machine;
    char *path = job->world.rank == 0 ? prepare_output(job->settings->probe_output, problem) : NULL;
    if (!share_problem(&job->world, problem))
        return false;
    job_note(job, "job", "%d rank%s x %d thread%s on %d node%s", job->world.size,
             plural(job->world.size), machine->threads, plural(machine->threads), machine->nodes,
             plural(machine->nodes));
    if (machine->warning)
        job_warn(job, "%s", machine->warning);
    json_t *document = document_create(PROBE_FORMAT);
    json_object_update_new(document, describe_setup(job));
    put_text(json_at(document, "provenance"), "began", phrase_utc_now().text);
    if (probe_run(job, document, problem) && job->world.rank == 0)
        publish(job, document, path, problem);
    json_decref(document);
    free(path);
    return share_problem(&job->world, problem);
}

const CommandEntry probe_command = {
    probe,
    true,
    "",
    "check the job's nodes and links, and name the slow ones",
    "  srun tepsmark probe                          with the layout of the run to come\n"
    "  mpirun -np 64 tepsmark probe --tolerance 20 --output probe.json\n",
};
