// The probe's tests. Each rank searches a small graph of its own and streams memory, and the nodes
// time their links (links.c). outliers.c compares the results.
#include "probe/probe.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "base/parallel.h"
#include "harness/key_choice.h"
#include "harness/session.h"
#include "harness/setup.h"
#include "machine/memory_budget.h"
#include "settings/options.h"

#include <math.h>
#include <stdlib.h>

enum { SCALE_FOR_ONE_THREAD = 17, LARGEST_PROBE_SCALE = 22, MOST_PASSES = 3 };

// Each test lasts many time slices, so that another process on the core shows.
static const double seconds_a_test = 0.3;
// The stream test's buffers, well past a thread's share of any cache.
static const double stream_bytes_a_thread = 32 << 20, fewest_stream_bytes = 128 << 20;

// A job of this rank alone, with default settings whatever a config file says about runs.
typedef struct {
    Settings settings;
    Job job;
    Workload workload;
    Keys keys;
    Session session;
    double nedge;
} OwnSearch;

static bool search_open(OwnSearch *own, const Job *job, Problem *problem) {
    *own = (OwnSearch){.job = {&own->settings, group_of(MPI_COMM_SELF), .machine = job->machine}};
    for (const Option *option = options; option->name; option++)
        option_reset(option, &own->settings);
    own->settings.scale = min_int64(
        SCALE_FOR_ONE_THREAD + bit_width((uint64_t)job->machine->threads - 1), LARGEST_PROBE_SCALE);
    own->settings.keys = 1;
    if (!workload_load(&own->workload, &own->job, problem) ||
        !workload_build(&own->workload, problem) ||
        !keys_scored(&own->workload, &own->keys, problem))
        return false;
    own->session = session_open(&own->workload, KERNEL_BFS);
    json_t *facts = session_search(&own->session, own->keys.roots[0], true, problem);
    own->nedge = number_at(facts, "nedge");
    json_decref(facts);
    return problem->status == STATUS_OK;
}

static void search_close(OwnSearch *own) {
    session_close(&own->session);
    free(own->keys.roots);
    workload_destroy(&own->workload);
    settings_destroy(&own->settings);
}

static void measure_search(const Job *job, OwnSearch *own, double *figures) {
    Usage usage = usage_create();
    double seconds = 0;
    double edges = 0;
    double started = clock_start(&job->world);
    usage_begin(&usage);
    do {
        seconds += session_time(&own->session, own->keys.roots[0]);
        edges += own->nedge;
    } while (MPI_Wtime() - started < seconds_a_test);
    usage_end(&usage);
    figures[SEARCH] = edges / seconds;
    figures[ON_CORE] = fmax(1 - usage_off_core_share(&usage), 0.001);
    usage_destroy(&usage);
}

// Bytes read and written a second, while the node's other ranks do the same.
static double measure_stream(const Job *job) {
    double wanted = fmax(stream_bytes_a_thread * job->machine->threads, fewest_stream_bytes);
    double spare_bytes = memory_budget(job->machine->ranks_on_node).bytes / 4;
    size_t half = (size_t)-group_largest(&job->world, -fmin(wanted, spare_bytes)) / 2;
    char *from = NEW_PLACED_ARRAY(char, half);
    char *to = NEW_PLACED_ARRAY(char, half);
    double bytes = 0;
    double seconds = 0;
    double started = clock_start(&job->world);
    while (seconds < seconds_a_test) {
        parallel_copy(to, from, half);
        bytes += 2 * (double)half;
        seconds = MPI_Wtime() - started;
    }
    array_destroy(from);
    array_destroy(to);
    return bytes / seconds;
}

static void improve(const Job *job, OwnSearch *own, double *best) {
    double figures[PROBE_FIGURE_COUNT];
    measure_search(job, own, figures);
    figures[STREAM] = measure_stream(job);
    links_measure(job, figures);
    for (size_t i = 0; i < PROBE_FIGURE_COUNT; i++)
        best[i] = (probe_figures[i].is_rate ? fmax : fmin)(best[i], figures[i]);
}

// A hiccup must not get a node excluded, so an outlier has to stay one through every pass.
static void find_outliers(const Job *job, OwnSearch *own, json_t *document) {
    double tolerance = job->settings->probe_tolerance;
    double best[PROBE_FIGURE_COUNT];
    for (size_t i = 0; i < PROBE_FIGURE_COUNT; i++)
        best[i] = NAN;
    RankTable table = {0};
    int passes = 0;
    do {
        free(table.rows);
        improve(job, own, best);
        table = rank_table_gather(job, probe_figures, PROBE_FIGURE_COUNT, best);
    } while (++passes < MOST_PASSES &&
             group_any(&job->world, outliers_count(&table, tolerance) > 0));
    put_integer(document, "scale", own->settings.scale);
    put_integer(document, "passes", passes);
    put_integer(document, "link_rounds", link_rounds(job->machine->nodes));
    if (job->world.rank == 0)
        outliers_put(&table, tolerance, document);
    free(table.rows);
}

bool probe_run(const Job *job, json_t *document, Problem *problem) {
    OwnSearch *own = NEW(OwnSearch);
    Problem why = {0};
    if (!search_open(own, job, &why))
        problem_set(problem, why.status, "rank %d on %s: %s", job->world.rank, job->machine->host,
                    why.message);
    bool good = share_problem(&job->world, problem);
    if (good)
        find_outliers(job, own, document);
    search_close(own);
    free(own);
    return good;
}
