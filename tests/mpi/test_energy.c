// Each rank plays a node, with a mock tree of its own.
#include "benchmark/energy.h"
#include "io/atomic_file.h"
#include "io/directory.h"
#include "io/document.h"
#include "tests/support/mpi_tests.h"
#include "tests/support/test_files.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Machine machine;
    Job job;
    TestPath root;
} MockNode;

static void set_up(MockNode *node, const char *name) {
    Group world = group_of(MPI_COMM_WORLD);
    node->machine = (Machine){.leads_node = true, .nodes = world.size};
    node->job = (Job){.world = world, .machine = &node->machine};
    char *own = text_format("%s-%d", name, world.rank);
    node->root = test_path(own);
    free(own);
}

// Whole or not at all, since the watch may read at any moment.
static void put(const MockNode *node, const char *directory, const char *file, const char *text) {
    char *parent = text_format("%s/sys/%s", node->root.text, directory);
    char *path = text_format("%s/%s", parent, file);
    Problem problem = {0};
    assert_true(make_directories(parent, &problem) &&
                atomic_file_write(path, REPLACE_EXISTING, text, strlen(text), &problem));
    free(path);
    free(parent);
}

static void put_counters(const MockNode *node, bool cray, bool powercap, int joules) {
    if (cray)
        put(node, "cray/pm_counters", "energy", phrase_exact(joules).text);
    if (powercap) {
        put(node, "class/powercap/intel-rapl:0", "name", "package-0");
        put(node, "class/powercap/intel-rapl:0", "energy_uj", phrase_exact(joules * 0.5e6).text);
    }
}

// The node uses so many joules, and its processor half of them.
static json_t *watch_use(const MockNode *node, bool cray, bool powercap, int joules) {
    put_counters(node, cray, powercap, 1000);
    EnergyWatch *watch = energy_watch_start(&node->job, node->root.text);
    put_counters(node, cray, powercap, 1000 + joules);
    return energy_watch_stop(watch);
}

static void the_widest_source_of_all_nodes_is_added_up(void **state) {
    (void)state;
    for (int last_is_cray = 0; last_is_cray < 2; last_is_cray++) {
        MockNode node;
        set_up(&node, last_is_cray ? "alike" : "unlike");
        int rank = node.job.world.rank;
        int size = node.job.world.size;
        json_t *outcome = watch_use(&node, last_is_cray || rank < size - 1, true, 4 * (rank + 1));
        assert_string_equal(text_at(outcome, "energy.covers"),
                            last_is_cray ? "nodes" : "processors");
        assert_true(number_at(outcome, "energy.joules") == (1 + last_is_cray) * size * (size + 1));
        json_decref(outcome);
    }
}

static void one_node_without_a_figure_voids_the_sum(void **state) {
    (void)state;
    const char *const reasons[] = {"started anew", "did not move", "offer"};
    for (int fault = 0; fault < 3; fault++) {
        MockNode node;
        set_up(&node, reasons[fault]);
        bool faulty = node.job.world.rank == node.job.world.size - 1;
        json_t *outcome = watch_use(&node, !faulty || fault < 2, false, faulty ? fault - 1 : 8);
        assert_null(json_at(outcome, "energy"));
        assert_contains(text_at(outcome, "unmeasured_because"), reasons[fault]);
        json_decref(outcome);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_widest_source_of_all_nodes_is_added_up),
        cmocka_unit_test(one_node_without_a_figure_voids_the_sum),
    };
    return run_mpi_tests(tests);
}
