#include "harness/session.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "harness/vertex_names.h"

#include <math.h>

// The byte that fills the result arrays before each run. Repeated, it is neither a label, nor a
// distance, nor the mark of an unreached vertex.
enum { POISON = 0xfe };

Session session_open(const Workload *workload, KernelId id) {
    const Job *job = workload->job;
    const Settings *settings = job->settings;
    const Partition *partition = workload->partition;
    Session session = {
        .id = id,
        .kernel = kernel_for(workload->engine, id),
        .workload = workload,
        .parameters = {{(Direction)settings->direction, settings->alpha, settings->beta},
                       settings->delta},
        .validator = {.group = &workload->grid->all,
                      .partition = partition,
                      .tuples = &workload->tuples,
                      .simd = workload->simd,
                      .adjacency = workload->adjacency},
        .owned = partition_size(partition, job->world.rank),
    };
    if (session.kernel->prepare)
        session.kernel->prepare(&session);
    if (session.kernel->fills_vertices)
        session.vertices = NEW_PLACED_ARRAY(int64_t, session.owned);
    if (session.kernel->fills_distances)
        session.distances = NEW_PLACED_ARRAY(float, session.owned);
    return session;
}

void session_close(Session *session) {
    if (session->work)
        session->kernel->release(session);
    array_destroy(session->vertices);
    array_destroy(session->distances);
}

double session_bytes(const JobShape *shape, KernelId id, bool runs) {
    const Kernel *kernel = kernel_for(engine_for(shape), id);
    size_t a_vertex =
        kernel->fills_vertices * sizeof(int64_t) + kernel->fills_distances * sizeof(float);
    Footprint work = runs ? kernel->work_footprint(shape) : (Footprint){0};
    Footprint check = kernel->check_footprint(shape);
    return (double)a_vertex * shape->vertices / shape->ranks + work.kept +
           fmax(work.passing, check.kept + check.passing);
}

static double poison_and_run(Session *session, int64_t root, double *own_seconds) {
    // An entry that the kernel fails to write must fail validation, not keep the last search's
    // value.
    if (session->vertices)
        parallel_fill(session->vertices, POISON, session->owned * sizeof(int64_t));
    if (session->distances)
        parallel_fill(session->distances, POISON, session->owned * sizeof(float));
    const Group *world = &session->workload->job->world;
    double started = clock_start(world);
    session->kernel->run(session, root);
    *own_seconds = MPI_Wtime() - started;
    return clock_stop(world, started);
}

// Gathering costs adds almost nothing to the timed run: only a clock reading around each MPI call.
double session_time(Session *session, int64_t root) {
    Costs *costs = session->costs;
    double own_seconds = 0;
    if (!costs)
        return poison_and_run(session, root, &own_seconds);
    const Group *world = &session->workload->job->world;
    Traffic *traffic = &session->workload->grid->traffic;
    group_wait(world); // rank 0 may still be saving the record
    usage_begin(&costs->usage);
    traffic->timed = true;
    traffic->wait_seconds = 0;
    double seconds = poison_and_run(session, root, &own_seconds);
    traffic->timed = false;
    usage_end(&costs->usage);
    double computed = fmax(own_seconds - traffic->wait_seconds, 0);
    costs->runs++;
    costs->seconds += seconds;
    costs->compute_seconds += computed;
    costs->slowest_compute_seconds += group_largest(world, computed);
    return seconds;
}

void session_trace(Session *session, int64_t root, Trace *trace) {
    group_wait(&session->workload->job->world);
    session->trace = trace;
    session->kernel->run(session, root);
    session->trace = NULL;
}

json_t *session_search(Session *session, int64_t root, bool validate, Problem *problem) {
    const Workload *workload = session->workload;
    json_t *facts = json_object();
    if (root >= 0)
        json_object_set_new(facts, "root", workload_vertex_json(workload, root));
    Clocks began = clocks_read();
    put_number(facts, "time", session_time(session, root));
    timing_check_phase(workload->job->timing, &workload->job->world, began);

    Failure failure = {0};
    double started = clock_start(&workload->job->world);
    bool good = session->kernel->check(session, root, validate, facts, &failure);
    double seconds = clock_stop(&workload->job->world, started);
    put_flag(facts, "validated", validate);
    put_number(facts, "validate_time", validate ? seconds : -1);
    if (good)
        return facts;
    json_decref(facts);
    workload_refuse(workload, kernel_names[session->id], &failure, problem);
    return NULL;
}
