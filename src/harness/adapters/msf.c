// The minimum spanning forest, as the timing loop sees it.
#include "kernels/msf/msf.h"
#include "base/memory.h"
#include "formats/dump.h"
#include "harness/adapters/kernel.h"
#include "validate/msf_check.h"

#include <stdlib.h>

static void prepare(Session *session) {
    session->work = NEW(SpanningForest);
}

static void release(const Session *session) {
    spanning_forest_destroy(session->work);
    free(session->work);
}

static void run(Session *session, int64_t root) {
    (void)root;
    *(SpanningForest *)session->work = msf_find(session->workload->graph);
}

static bool check(Session *session, int64_t root, bool validate, json_t *facts, Failure *failure) {
    (void)root;
    const SpanningForest *forest = session->work;
    MsfFacts found;
    if (!validate)
        found = measure_msf(&session->validator, &forest->edges);
    else if (!validate_msf(&session->validator, &forest->edges, &found, failure))
        return false;
    put_number(facts, "forest_weight", found.forest_weight);
    put_integer(facts, "forest_edges", (int64_t)found.forest_edges);
    put_integer(facts, "rounds", forest->rounds);
    return true;
}

static bool dump(const Session *session, const char *stem, Problem *problem) {
    const DumpGraph graph = workload_for_dump(session->workload);
    const SpanningForest *forest = session->work;
    return dump_edges(&graph, &forest->edges, stem, problem);
}

static void describe(const Session *session, json_t *section) {
    (void)session;
    put_text(section, "algorithm", "boruvka");
}

const Kernel msf_kernel = {
    .prepare = prepare,
    .release = release,
    .run = run,
    .check = check,
    .describe = describe,
    .dump = dump,
    .work_footprint = msf_footprint,
    .check_footprint = validate_msf_footprint,
};
