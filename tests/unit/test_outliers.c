// A run's diagnosis and the probe's verdict, on made-up figures of up to 150,000 ranks.
#include "base/memory.h"
#include "benchmark/afterwards.h"
#include "benchmark/diagnosis.h"
#include "probe/probe.h"
#include "tests/support/mpi_tests.h"
#include "tests/support/test_files.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { RANKS_A_NODE = 4 };

// Healthy ranks differ by up to a fifth.
static RankTable healthy_table(const RankFigure *figures, size_t figure_count, const double *usual,
                               int ranks) {
    RankTable table = {figures, figure_count, allocate((size_t)ranks, sizeof(RankRow)),
                       (size_t)ranks, .nodes = (ranks + RANKS_A_NODE - 1) / RANKS_A_NODE};
    for (int rank = 0; rank < ranks; rank++) {
        RankRow *row = &table.rows[rank];
        *row = (RankRow){rank, .node = rank / RANKS_A_NODE};
        snprintf(row->host, sizeof row->host, "node%03d.example", row->node);
        for (size_t i = 0; i < figure_count; i++)
            row->figures[i] = usual[i] * (0.9 + 0.002 * (double)((rank * 37 + 11 * i) % 101));
    }
    return table;
}

static RankTable healthy_run(int ranks) {
    return healthy_table(cost_figures, COST_FIGURE_COUNT, (double[]){1, 9, 0.01, 50, 0, 0.9, 0.01},
                         ranks);
}

// Of ten seconds of searches. Takes the table over.
static json_t *diagnose(RankTable table, Family family, double slowest_compute_seconds) {
    Machine machine = {.crowded = false};
    Job job = {&(Settings){.family = family}, {.size = (int)table.count}, .machine = &machine};
    Workload workload = {&job, .shape = {.vertices = 0x1p40, .ranks = (int)table.count}};
    rank_table_find_typical(&table);
    json_t *diagnosis =
        diagnosis_of(&table, &workload,
                     &(Costs){64, 10, .slowest_compute_seconds = slowest_compute_seconds,
                              .throughout.seconds = 100});
    free(table.rows);
    return diagnosis;
}

// NULL expects none. Takes the diagnosis over.
static void expect_warning(json_t *diagnosis, const char *part) {
    const json_t *warnings = json_at(diagnosis, "warnings");
    assert_int_equal(json_array_size(warnings), part != NULL);
    if (part)
        assert_contains(json_string_value(json_array_get(warnings, 0)), part);
    json_decref(diagnosis);
}

static void a_healthy_run_gets_no_warning_and_a_small_record(void **state) {
    (void)state;
    json_t *diagnosis = diagnose(healthy_run(150000), FAMILY_KRONECKER, 1.5);
    assert_string_equal(text_at(diagnosis, "bound_by"), "communication");
    assert_string_equal(text_at(diagnosis, "evidence"),
                        "10% computing, 5% waiting for the slowest rank, 85% communicating");
    char *text = document_text(diagnosis);
    assert_in_range(strlen(text), 1000, 16000);
    free(text);
    expect_warning(diagnosis, NULL);
}

static RankTable run_with_slow_node(void) {
    RankTable table = healthy_run(1000);
    for (int rank = 168; rank < 172; rank++)
        table.rows[rank].figures[COMPUTE] = rank == 170 ? 8 : 7;
    table.rows[170].figures[HUGE_PAGES] = 0;
    table.rows[3].figures[COMPUTE] = 2;
    return table;
}

static void a_slow_node_is_named_unless_the_graph_may_be_uneven(void **state) {
    (void)state;
    json_t *diagnosis = diagnose(run_with_slow_node(), FAMILY_KRONECKER, 8);
    assert_string_equal(text_at(diagnosis, "bound_by"), "imbalance");
    assert_true(number_at(json_array_get(json_at(diagnosis, "worst_ranks"), 0), "rank") == 170);
    assert_true(number_at(json_array_get(json_at(diagnosis, "worst_ranks"), 1), "rank") == 3);
    expect_warning(diagnosis, "rank 170 on node042.example (with 3 more there, and 1 on 1 other "
                              "node) computed 8.0 times as long as the median rank, with 0% of");
    expect_warning(diagnose(run_with_slow_node(), FAMILY_GRID, 8), NULL);
}

static void time_off_a_core_is_not_blamed_on_the_network(void **state) {
    (void)state;
    RankTable table = healthy_run(2);
    table.rows[1].figures[OFF_CORE] = 8.9;
    json_t *diagnosis = diagnose(table, FAMILY_KRONECKER, 1.1);
    assert_string_equal(text_at(diagnosis, "bound_by"), "waiting for a core");
    expect_warning(diagnosis, "rank 1 on node000.example was kept off its core for 89%");

    table = healthy_run(2);
    table.rows[1].figures[OFF_CORE_THROUGHOUT] = 0.5;
    expect_warning(
        diagnose(table, FAMILY_KRONECKER, 1.1),
        "rank 1 on node000.example was kept off its core for 50% of the time, validation included");
}

static void sleep_root_milliseconds(Session *session, int64_t root) {
    (void)session;
    usleep(1000 * (useconds_t)root);
}

// Seven searches took 10 ms and one far longer. Its key needs that many milliseconds.
static json_t *explain(double slow_seconds, int64_t needed) {
    Workload workload = {.job = &(Job){.world = {.size = 1}}};
    Session session = {.kernel = &(Kernel){.run = sleep_root_milliseconds}, .workload = &workload};
    Keys keys = {8, (int64_t[]){10, 10, 10, needed, 10, 10, 10, 10}};
    json_t *section = json_object();
    json_t *searches = put_array(section, "searches");
    for (size_t key = 0; key < keys.count; key++)
        json_array_append_new(searches, json_pack("{s:f}", "time", key == 3 ? slow_seconds : 0.01));
    json_t *diagnosis = json_pack("{s:[]}", "warnings");
    explain_slow_searches(&(Scoring){&session, &keys, .section = section}, diagnosis);
    assert_int_equal(json_array_size(json_at(diagnosis, "repeats")), slow_seconds > 0.02);
    json_decref(section);
    return diagnosis;
}

static void a_slow_search_is_a_disturbance_only_if_its_repeat_is_fast(void **state) {
    (void)state;
    expect_warning(explain(0.015, 15), NULL);
    expect_warning(explain(0.2, 200), NULL);
    expect_warning(explain(30, 10), "vary more than the keys explain: 1 search took");
}

static void the_probe_names_each_sick_node_once(void **state) {
    (void)state;
    RankTable table = healthy_table(probe_figures, PROBE_FIGURE_COUNT,
                                    (double[]){1e9, 1e10, 0.9, 1e10, 2e-6}, 150000);
    for (size_t rank = 0; rank < table.count; rank++)
        if (rank % RANKS_A_NODE)
            table.rows[rank].figures[BANDWIDTH] = table.rows[rank].figures[LATENCY] = NAN;
    table.rows[40].figures[LATENCY] = 4e-6; // a few more hops
    rank_table_find_typical(&table);
    assert_int_equal(outliers_count(&table, 50), 0);

    table.rows[17].figures[STREAM] = 2e9;
    table.rows[18].figures[STREAM] = 3e9;
    table.rows[168].figures[BANDWIDTH] = 5e9;
    json_t *document = json_object();
    outliers_put(&table, 50, document);
    TextBuilder builder;
    probe_print(document, text_begin(&builder));
    char *text = text_end(&builder);
    assert_contains(text,
                    "rank 17 on node004.example (with 1 more there): memory stream 1.86 GiB/s");
    assert_contains(text, "rank 168 on node042.example: link bandwidth 4.66 GiB/s against 9.31");
    assert_contains(text, "\n--exclude=node004,node042\n");
    free(text);
    free(table.rows);
    json_decref(document);
}

static void in_few_rounds_every_node_meets_several_others(void **state) {
    (void)state;
    for (int nodes = 2; nodes < 200000; nodes += nodes < 70 ? 1 : nodes) {
        int rounds = link_rounds(nodes);
        assert_true(rounds <= ceil(log2(nodes)) + 2);
        for (int node = 0; node < nodes; node += 1 + nodes / 100) {
            int others = 0;
            for (int round = 0; round < rounds; round++) {
                int partner = link_partner(nodes, round, node);
                assert_int_equal(link_partner(nodes, round, partner), node);
                for (int earlier = 0; earlier < round; earlier++)
                    assert_int_not_equal(link_partner(nodes, earlier, node), partner);
                others += partner != node;
            }
            assert_true(others >= fmin(nodes - 1, 3));
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_healthy_run_gets_no_warning_and_a_small_record),
        cmocka_unit_test(a_slow_node_is_named_unless_the_graph_may_be_uneven),
        cmocka_unit_test(time_off_a_core_is_not_blamed_on_the_network),
        cmocka_unit_test(a_slow_search_is_a_disturbance_only_if_its_repeat_is_fast),
        cmocka_unit_test(the_probe_names_each_sick_node_once),
        cmocka_unit_test(in_few_rounds_every_node_meets_several_others),
    };
    return run_mpi_tests(tests);
}
