// tepsmark validate: checks anyone's tree against the tuples.
#include "cli/commands.h"

#include "base/memory.h"
#include "comm/group.h"
#include "formats/dump.h"
#include "harness/session.h"
#include "harness/setup.h"
#include "harness/vertex_names.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

// Before the graph is made, which may take minutes.
static bool check_readable(const Job *job, const char *path, Problem *problem) {
    if (path && job->world.rank == 0 && access(path, R_OK) != 0)
        problem_cannot_read(problem, path, strerror(errno));
    return share_problem(&job->world, problem);
}

static void print_verdict(const Settings *settings, const json_t *facts) {
    printf("valid: the %s tree from root %s passes all five rules\n",
           settings->distances ? "shortest-path" : "breadth-first", settings->root.texts[0]);
    printf("reached: %.0f\nnedge: %.0f\n", number_at(facts, "reached"), number_at(facts, "nedge"));
    if (settings->distances)
        printf("max_distance: %.9g\n", number_at(facts, "max_distance"));
    else
        printf("levels: %.0f\ndepth_checksum: %s\n", number_at(facts, "levels"),
               text_at(facts, "depth_checksum"));
}

// A session without a graph or a work space: the files take the kernel's place.
static bool check_files(const Workload *workload, int64_t root, Problem *problem) {
    const Job *job = workload->job;
    const Settings *settings = job->settings;
    Partition partition =
        partition_make(workload->source.first, workload->source.range, job->world.size);
    size_t owned = partition_size(&partition, job->world.rank);
    KernelId id = settings->distances ? KERNEL_SSSP : KERNEL_BFS;
    Session session = {
        .kernel = narrow_kernels[id], // a check is the same in both
        .validator = {.group = &workload->grid->all,
                      .partition = &partition,
                      .tuples = &workload->tuples,
                      .simd = workload->simd},
        .vertices = NEW_ARRAY(int64_t, owned),
        .distances = settings->distances ? NEW_ARRAY(float, owned) : NULL,
    };
    DumpGraph graph = workload_for_dump(workload);
    graph.partition = &partition;
    json_t *facts = json_object();
    Failure failure = {0};
    bool good = dump_read(&graph, COLUMN_PARENTS, settings->parents, session.vertices, problem) &&
                (!settings->distances || dump_read(&graph, COLUMN_DISTANCES, settings->distances,
                                                   session.distances, problem));
    if (good && !session.kernel->check(&session, root, true, facts, &failure))
        good = workload_refuse(workload, kernel_names[id], &failure, problem);
    if (good && job->world.rank == 0)
        print_verdict(settings, facts);
    json_decref(facts);
    session_close(&session);
    return good;
}

static bool validate(const Job *job, Problem *problem) {
    const Settings *settings = job->settings;
    if (!require_graph(&validate_command, settings, problem))
        return false;
    if (settings->root.count == 0 || !settings->parents)
        return refuse_missing(&validate_command, settings,
                              settings->parents ? "--root" : "--parents", problem);
    if (!check_readable(job, settings->parents, problem) ||
        !check_readable(job, settings->distances, problem))
        return false;
    Workload workload;
    bool good = workload_load(&workload, job, problem);
    int64_t root = good ? workload_root(&workload, settings->root.texts[0], problem) : -1;
    good = root >= 0 && check_files(&workload, root, problem);
    workload_destroy(&workload);
    return good;
}

const CommandEntry validate_command = {
    validate,
    true,
    "SCALE [EDGEFACTOR] --root R --parents FILE [--distances FILE]",
    "check anyone's search tree by the five rules",
    "  tepsmark 10 --roots 458 --dump out\n"
    "  tepsmark validate 10 --root 458 --parents out/bfs-458.parents\n"
    "  tepsmark validate --input roads.gr --root 1 --parents tree.txt --distances lengths.txt\n",
};
