// Shortest paths, as the timing loop sees them.
#include "kernels/sssp/sssp.h"
#include "formats/dump.h"
#include "harness/adapters/kernel.h"
#include "validate/sssp_check.h"

static void prepare(Session *session) {
    const Graph *graph = session->workload->graph;
    if (session->parameters.delta == 0)
        session->parameters.delta = sssp_default_delta(graph);
    session->work = sssp_create(graph);
}

static void release(const Session *session) {
    sssp_destroy(session->work);
}

static void run(Session *session, int64_t root) {
    sssp_search(session->work, session->parameters.delta, root, session->vertices,
                session->distances, session->trace);
}

static bool check(Session *session, int64_t root, bool validate, json_t *facts, Failure *failure) {
    SsspFacts found;
    if (!(validate ? validate_sssp : measure_sssp)(&session->validator, root, session->vertices,
                                                   session->distances, &found, failure))
        return false;
    put_integer(facts, "nedge", (int64_t)found.edges.nedge);
    put_integer(facts, "self_loops", (int64_t)found.edges.self_loops);
    put_integer(facts, "reached", (int64_t)found.reached);
    put_number(facts, "max_distance", found.max_distance);
    put_number(facts, "distance_sum", found.distance_sum);
    return true;
}

static bool dump(const Session *session, const char *stem, Problem *problem) {
    const DumpGraph graph = workload_for_dump(session->workload);
    return dump_column(&graph, COLUMN_PARENTS, session->vertices, stem, problem) &&
           dump_column(&graph, COLUMN_DISTANCES, session->distances, stem, problem);
}

static void describe(const Session *session, json_t *section) {
    put_number(section, "delta", session->parameters.delta);
}

static void restore(Session *session, const json_t *section) {
    session->parameters.delta = number_at(section, "delta");
}

const Kernel sssp_kernel = {
    .fills_vertices = true,
    .fills_distances = true,
    .prepare = prepare,
    .release = release,
    .run = run,
    .check = check,
    .describe = describe,
    .restore = restore,
    .dump = dump,
    .work_footprint = sssp_footprint,
    .check_footprint = validate_sssp_footprint,
};
