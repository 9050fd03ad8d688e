// Breadth-first search, as the timing loop sees it.
#include "kernels/bfs/bfs.h"
#include "formats/dump.h"
#include "harness/adapters/kernel.h"
#include "validate/bfs_check.h"

#include <stdlib.h>

static void prepare(Session *session) {
    session->work = bfs_create(session->workload->graph, session->workload->simd);
}

static void release(const Session *session) {
    bfs_destroy(session->work);
}

static void run(Session *session, int64_t root) {
    bfs_search(session->work, &session->parameters.rule, root, session->vertices, session->trace);
}

static bool check(Session *session, int64_t root, bool validate, json_t *facts, Failure *failure) {
    BfsFacts found;
    if (!(validate ? validate_bfs : measure_bfs)(&session->validator, root, session->vertices,
                                                 &found, failure))
        return false;
    put_integer(facts, "nedge", (int64_t)found.edges.nedge);
    put_integer(facts, "self_loops", (int64_t)found.edges.self_loops);
    put_integer(facts, "reached", (int64_t)found.reached);
    put_integer(facts, "levels", (int64_t)found.level_count);
    json_t *sizes = put_array(facts, "level_sizes");
    for (size_t i = 0; i < min_size(found.level_count, session->most_levels); i++)
        json_array_append_new(sizes, json_integer((json_int_t)found.level_sizes[i]));
    put_checksum(facts, "depth_checksum", found.depth_checksum);
    free(found.level_sizes);
    return true;
}

static bool dump(const Session *session, const char *stem, Problem *problem) {
    const DumpGraph graph = workload_for_dump(session->workload);
    return dump_column(&graph, COLUMN_PARENTS, session->vertices, stem, problem);
}

static void describe(const Session *session, json_t *section) {
    const DirectionRule *rule = &session->parameters.rule;
    put_text(section, "direction", direction_names[rule->direction]);
    put_number(section, "alpha", rule->alpha);
    put_number(section, "beta", rule->beta);
}

static void restore(Session *session, const json_t *section) {
    session->parameters.rule.alpha = number_at(section, "alpha");
    session->parameters.rule.beta = number_at(section, "beta");
}

const Kernel bfs_kernel = {
    .fills_vertices = true,
    .prepare = prepare,
    .release = release,
    .run = run,
    .check = check,
    .describe = describe,
    .restore = restore,
    .dump = dump,
    .work_footprint = bfs_footprint,
    .check_footprint = validate_bfs_footprint,
};
