// The timing loop and the sweep's sharing of searches, on the real kernels.
#include "harness/setup.h"
#include "settings/load.h"
#include "sweep/verdict.h"
#include "tests/support/mpi_tests.h"
#include "tests/support/test_files.h"

#include <stdlib.h>
#include <unistd.h>

typedef struct {
    Settings settings;
    Job job;
    Workload workload;
    Keys keys;
    Session session;
} Bench;

static void bench_open(Bench *bench) {
    char *argv[] = {"tepsmark", "9", "--keys", "3", NULL};
    Problem problem = {0};
    Group world = group_of(MPI_COMM_WORLD);
    assert_true(settings_load(&bench->settings, 4, argv, &world, &problem));
    bench->job = (Job){&bench->settings, world, .machine = machine_survey(&world)};
    assert_true(workload_load(&bench->workload, &bench->job, &problem));
    assert_true(workload_build(&bench->workload, &problem));
    assert_true(keys_scored(&bench->workload, &bench->keys, &problem));
    bench->session = session_open(&bench->workload, KERNEL_BFS);
}

static void bench_close(Bench *bench) {
    session_close(&bench->session);
    free(bench->keys.roots);
    workload_destroy(&bench->workload);
    machine_destroy((Machine *)bench->job.machine);
    settings_destroy(&bench->settings);
}

static void write_nothing(Session *session, int64_t root) {
    (void)session;
    (void)root;
}

static void a_result_left_by_the_last_search_does_not_pass(void **state) {
    (void)state;
    Bench bench;
    bench_open(&bench);
    Problem problem = {0};
    json_t *facts = session_search(&bench.session, bench.keys.roots[0], true, &problem);
    assert_true(flag_at(facts, "validated"));
    json_decref(facts);
    Kernel lazy = bfs_kernel;
    lazy.run = write_nothing;
    bench.session.kernel = &lazy;
    assert_null(session_search(&bench.session, bench.keys.roots[0], true, &problem));
    assert_int_equal(problem.status, STATUS_INVALID);
    assert_contains(problem.message, "bfs validation failed: rule 1, root ");
    bench_close(&bench);
}

static void last_rank_dawdles(Session *session, int64_t root) {
    (void)root;
    const Group *world = &session->workload->job->world;
    if (world->rank == world->size - 1)
        usleep(20000);
}

static void the_slowest_rank_sets_the_time(void **state) {
    (void)state;
    Bench bench;
    bench_open(&bench);
    Kernel slow = bfs_kernel;
    slow.run = last_rank_dawdles;
    bench.session.kernel = &slow;
    assert_true(session_time(&bench.session, 0) >= 0.019);
    bench_close(&bench);
}

static void expect_schedule(const Trace *trace, const char *schedule) {
    size_t level = 0;
    while (*schedule) {
        Direction direction = *schedule == 'T' ? DIRECTION_TOP_DOWN : DIRECTION_BOTTOM_UP;
        char *end = NULL;
        for (long count = strtol(schedule + 1, &end, 10); count > 0; count--) {
            assert_true(level < trace->level_count);
            assert_int_equal(trace->levels[level++].direction, direction);
        }
        schedule = end;
    }
    assert_int_equal(level, trace->level_count);
}

static void each_point_really_takes_its_trials_directions(void **state) {
    (void)state;
    Bench bench;
    bench_open(&bench);
    Axes axes = {{4, (double[]){0.01, 2, 30, 1e6}}, {3, (double[]){0.5, 20, 1e6}}, {0}};
    Study study = study_create(&bench.session, &bench.keys, &axes, 1);
    assert_in_range(study.trial_count, 3 * bench.keys.count, 12 * bench.keys.count - 1);
    Trace trace = {0};
    for (size_t i = 0; i < study.point_count * bench.keys.count; i++) {
        bench.session.parameters = study.points[i / bench.keys.count];
        session_trace(&bench.session, bench.keys.roots[i % bench.keys.count], &trace);
        expect_schedule(&trace, study.trials[study.trial_of[i]].schedule);
    }
    trace_destroy(&trace);
    study_destroy(&study);
    bench_close(&bench);
}

static void the_verdict_weighs_medians_and_ranges(void **state) {
    (void)state;
    Trial trials[] = {{.nedge = 120, .rounds = 3, .times = (double[]){1, 5, 6}},
                      {.nedge = 120, .rounds = 3, .times = (double[]){3, 2, 2}},
                      {.nedge = 120, .rounds = 3, .times = (double[]){4, 4, 5}}};
    Parameters points[] = {{.rule = {.alpha = 1, .beta = 1}},
                           {.rule = {.alpha = 90, .beta = 1}},
                           {.rule = {.alpha = 20, .beta = 1}},
                           {.rule = {.alpha = 10, .beta = 1}}};
    Study study = {&(Session){.id = KERNEL_BFS}, &(Keys){.count = 1}, 3, points, 4, trials, 3,
                   (size_t[]){0, 1, 1, 2}};
    PointScore score = study_score(&study, 0);
    assert_true(score.teps == 24 && score.least == 20 && score.most == 120);
    assert_int_equal(study_best(&study), 2);
    assert_true(study_within_noise(&study, 0));
    assert_false(study_within_noise(&study, 2));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_result_left_by_the_last_search_does_not_pass),
        cmocka_unit_test(the_slowest_rank_sets_the_time),
        cmocka_unit_test(each_point_really_takes_its_trials_directions),
        cmocka_unit_test(the_verdict_weighs_medians_and_ranges),
    };
    return run_mpi_tests(tests);
}
