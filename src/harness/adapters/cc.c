// Connected components, as the timing loop sees them.
#include "kernels/cc/cc.h"
#include "formats/dump.h"
#include "harness/adapters/kernel.h"
#include "validate/cc_check.h"

static void run(Session *session, int64_t root) {
    (void)root;
    const Workload *workload = session->workload;
    session->rounds =
        cc_find(workload->graph, workload->simd, (CcAlgorithm)workload->job->settings->cc_algorithm,
                session->vertices);
}

static bool check(Session *session, int64_t root, bool validate, json_t *facts, Failure *failure) {
    (void)root;
    CcFacts found;
    if (!(validate ? validate_cc : measure_cc)(&session->validator, session->vertices, &found,
                                               failure))
        return false;
    // The check counts every label from the least to the greatest in a tuple. Vertices beyond those
    // are components too, and gaps in a file's numbering are not.
    int64_t uncounted = session->workload->source.vertices - session->validator.partition->count;
    put_integer(facts, "components", (int64_t)found.components + uncounted);
    put_integer(facts, "largest_component", (int64_t)found.largest_component);
    put_integer(facts, "rounds", session->rounds);
    return true;
}

static bool dump(const Session *session, const char *stem, Problem *problem) {
    const DumpGraph graph = workload_for_dump(session->workload);
    return dump_column(&graph, COLUMN_COMPONENTS, session->vertices, stem, problem);
}

static void describe(const Session *session, json_t *section) {
    put_text(section, "algorithm",
             cc_algorithm_names[session->workload->job->settings->cc_algorithm]);
}

const Kernel cc_kernel = {
    .fills_vertices = true,
    .run = run,
    .check = check,
    .describe = describe,
    .dump = dump,
    .work_footprint = cc_footprint,
    .check_footprint = validate_cc_footprint,
};
