#include "tests/support/mpi_tests.h"

#include "tests/support/test_results.h"
#include "validate/exact_sum.h"
#include "validate/sssp_check.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

static Failure verdict(Subject *subject, int64_t root, const int64_t *parents,
                       const float *distances) {
    SsspFacts facts;
    Failure failure = {0};
    bool valid = validate_sssp(&subject->validator, root, parents + subject->own,
                               distances + subject->own, &facts, &failure);
    assert_int_equal(valid, failure.defect == DEFECT_NONE);
    return failure;
}

static void assert_facts(const TestGraph *graph, const int64_t *parents, const float *distances,
                         const SsspFacts *facts) {
    SsspFacts expected = {.edges = serial_edge_counts(graph, parents)};
    for (int64_t v = 0; v < graph->vertices; v++) {
        expected.reached += distances[v] >= 0;
        expected.distance_sum += fmaxf(distances[v], 0);
        expected.max_distance = fmaxf(expected.max_distance, distances[v]);
    }
    assert_memory_equal(&facts->edges, &expected.edges, sizeof expected.edges);
    assert_int_equal(facts->reached, expected.reached);
    assert_true(facts->max_distance == expected.max_distance);
    assert_true(fabs(facts->distance_sum - expected.distance_sum) <= 1e-12 * expected.distance_sum);
}

static void dijkstra_passes_and_the_least_change_to_a_distance_fails(void **state) {
    (void)state;
    for (size_t i = 0; i < test_graph_count(); i++) {
        Subject *subject = subject_create(test_graph(i));
        const TestGraph *graph = &subject->graph;
        int64_t root = test_graph_root(graph, 0);
        float *distances = serial_distances(graph, root);
        int64_t *parents = serial_sssp_parents(graph, root, distances);
        for (int validating = 0; validating < 2; validating++) {
            SsspFacts facts;
            Failure failure;
            assert_true((validating ? validate_sssp : measure_sssp)(
                &subject->validator, root, parents + subject->own, distances + subject->own, &facts,
                &failure));
            assert_facts(graph, parents, distances, &facts);
        }
        for (size_t trial = 1; trial <= 6; trial++) {
            float *distance = &distances[test_graph_root(graph, trial) - graph->first];
            float before = *distance;
            *distance = nextafterf(before, trial % 2 ? INFINITY : -INFINITY);
            assert_int_equal(verdict(subject, root, parents, distances).rule, 2);
            *distance = before;
        }
        free(parents);
        free(distances);
        subject_destroy(subject);
    }
}

// From 0 the distances are 0, 1, 1, 1, 2, and 5 and 6 are out of reach. Going from 1 to 2 costs
// nothing, and from 2 to 3 too little to change the sum.
static const TestEdge edges[] = {{0, 1, 1}, {1, 0, 3}, {1, 2, 0}, {2, 3, 1e-12F},
                                 {3, 4, 1}, {0, 4, 4}, {4, 4, 0}, {5, 6, 1}};

static void each_corruption_names_its_rule_and_vertex(void **state) {
    (void)state;
    static const struct {
        int64_t parents[7];
        float distances[7];
        Defect defect;
        int rule;
        int64_t vertex;
    } cases[] = {
        {{0, 0, 1, 2, 3, -1, -1}, {0, 1, 1, 1, 2, -1, INFINITY}, DEFECT_NONE, 0, 0},
        {{0, 2, 1, 2, 3, -1, -1}, {0, 1, 1, 1, 2, -1, -1}, DEFECT_NO_WAY_TO_ROOT, 1, 1},
        {{0, 0, 3, 2, 3, -1, -1}, {0, 1, 1, 1, 2, -1, -1}, DEFECT_NO_WAY_TO_ROOT, 1, 2},
        {{0, 0, 1, 2, 4, -1, -1}, {0, 1, 1, 1, 2, -1, -1}, DEFECT_NO_WAY_TO_ROOT, 1, 4},
        {{1, 0, 1, 2, 3, -1, -1}, {0, 1, 1, 1, 2, -1, -1}, DEFECT_ROOT_PARENT, 1, 0},
        {{0, 0, 1, 2, 7, -1, -1}, {0, 1, 1, 1, 2, -1, -1}, DEFECT_PARENT_OUTSIDE, 1, 4},
        {{0, 0, 1, 2, 3, -1, -1}, {1, 2, 2, 2, 3, -1, -1}, DEFECT_ROOT_DISTANCE, 2, 0},
        {{0, 0, 1, 2, 3, -1, -1}, {0, 1, 1, 1, NAN, -1, -1}, DEFECT_NOT_A_DISTANCE, 2, 4},
        {{0, 0, 1, 2, 3, -1, -1}, {0, 1, 1, -1, 2, -1, -1}, DEFECT_NOT_A_DISTANCE, 2, 3},
        {{0, 0, 1, 2, 3, -1, -1}, {0, 1, 1, 1, INFINITY, -1, -1}, DEFECT_NOT_A_DISTANCE, 2, 4},
        {{0, 0, 1, 2, 3, -1, -1}, {0, 1, 1, 1, 2, 0, -1}, DEFECT_UNREACHED_DISTANCE, 2, 5},
        {{0, 0, 1, 2, 3, -1, -1}, {0, 1, 1, 1, 2, -1, NAN}, DEFECT_UNREACHED_DISTANCE, 2, 6},
        {{0, 0, 1, 2, 3, -1, -1}, {0, 1, 1, 1, 1.5F, -1, -1}, DEFECT_DISTANCE_NOT_SUM, 2, 4},
        {{0, 0, 1, 2, 0, -1, -1}, {0, 1, 1, 1, 2, -1, -1}, DEFECT_DISTANCE_NOT_SUM, 2, 4},
        {{0, 0, 1, 2, 0, -1, -1}, {0, 1, 1, 1, 4, -1, -1}, DEFECT_SHORTER_PATH, 3, 4},
        {{0, 0, 1, 2, 0, -1, -1}, {0, 3, 3, 3, 4, -1, -1}, DEFECT_SHORTER_PATH, 3, 1},
        {{0, 0, 1, 2, -1, -1, -1}, {0, 1, 1, 1, -1, -1, -1}, DEFECT_LEFT_OUT, 4, 4},
        {{0, 0, 1, 1, 3, -1, -1}, {0, 1, 1, 1, 2, -1, -1}, DEFECT_PARENT_NOT_NEIGHBOUR, 5, 3},
        {{0, 0, 1, 2, 3, 0, 5}, {0, 1, 1, 1, 2, 1, 2}, DEFECT_PARENT_NOT_NEIGHBOUR, 5, 5},
    };
    Subject *subject = subject_create(graph_of_edges(7, edges, COUNT_OF(edges)));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Failure failure = verdict(subject, 0, cases[i].parents, cases[i].distances);
        assert_int_equal(failure.defect, cases[i].defect);
        assert_int_equal(failure.rule, cases[i].rule);
        assert_int_equal(failure.vertex, cases[i].vertex);
    }
    subject_destroy(subject);
}

// Every tuple is then a possible link in both directions: the most that an outbox must hold.
static void all_weights_zero(void **state) {
    (void)state;
    Subject *subject = subject_create(scrambled_path(100, 2000));
    for (size_t i = 0; i < subject->graph.count; i++)
        subject->graph.weights[i] = 0;
    int64_t *parents = serial_bfs_parents(&subject->graph, 0);
    const float distances[100] = {0};
    assert_int_equal(verdict(subject, 0, parents, distances).defect, DEFECT_NONE);
    free(parents);
    subject_destroy(subject);
}

static void sums_lose_nothing_to_rounding(void **state) {
    (void)state;
    Group group = group_of(MPI_COMM_WORLD);
    const float smalls[] = {FLT_TRUE_MIN, FLT_MIN, -0.1F, 3};
    for (size_t i = 0; i < COUNT_OF(smalls); i++) {
        ExactSum sum = {0};
        exact_sum_add(&sum, FLT_MAX);
        exact_sum_add(&sum, smalls[i]);
        exact_sum_add(&sum, -FLT_MAX);
        assert_true(exact_sum_total(&group, sum) == (double)smalls[i] * group.size);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dijkstra_passes_and_the_least_change_to_a_distance_fails),
        cmocka_unit_test(each_corruption_names_its_rule_and_vertex),
        cmocka_unit_test(all_weights_zero),
        cmocka_unit_test(sums_lose_nothing_to_rounding),
    };
    return run_mpi_tests(tests);
}
