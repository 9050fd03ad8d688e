// Small files, each with the edges that it means or the message that it earns.
#include "base/numbers.h"
#include "tests/support/mpi_tests.h"
#include "tests/support/test_files.h"
#include "tuples/input/input.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    const char *name, *text, *expected;
} Case;

typedef struct {
    char text[sizeof(Problem)]; // "U-V:WEIGHT ..." in the file's labels, or the message
    InputGraph graph;
    bool read;
} Outcome;

enum { MOST_EDGES = 16 };

static void describe_edges(Outcome *outcome, const TupleList *list, const Group *group) {
    int64_t dense[2 * MOST_EDGES] = {0};
    uint64_t labels[2 * MOST_EDGES];
    float weights[MOST_EDGES] = {0};
    assert_in_range(list->total, 1, MOST_EDGES);
    for (size_t i = 0; i < list->count; i++) {
        dense[2 * (list->first + i)] = tuple_u(list->tuples[i]);
        dense[2 * (list->first + i) + 1] = tuple_v(list->tuples[i]);
        weights[list->first + i] = list->weighted ? list->weights[i] : 0;
    }
    group_max(group, dense, 2 * MOST_EDGES);
    MPI_Allreduce(MPI_IN_PLACE, weights, MOST_EDGES, MPI_FLOAT, MPI_SUM, group->comm);
    label_map_to_file(outcome->graph.labels, dense, 2 * list->total, labels);
    char *at = outcome->text;
    for (int64_t i = 0; i < list->total; i++) {
        at += sprintf(at, "%s%" PRIu64 "-%" PRIu64, i ? " " : "", labels[2 * i], labels[2 * i + 1]);
        if (list->weighted)
            at += sprintf(at, ":%g", (double)weights[i]);
    }
}

static Outcome read_path(const char *path, GraphFormat format, bool weighted) {
    Group group = group_of(MPI_COMM_WORLD);
    InputRequest request = {.path = path, .format = format, .weighted = weighted};
    Outcome outcome = {0};
    Problem problem = {0};
    TupleList list;
    outcome.read = input_read(&outcome.graph, &list, &group, &request, NULL, &problem);
    assert_int_equal(problem.status, outcome.read ? STATUS_OK : STATUS_USAGE);
    if (outcome.read)
        describe_edges(&outcome, &list, &group);
    else
        snprintf(outcome.text, sizeof outcome.text, "%s", problem.message);
    tuple_list_destroy(&list);
    input_destroy(&outcome.graph);
    return outcome;
}

static Outcome read_text(const char *name, const char *text, bool weighted) {
    return read_path(test_file(name, text, strlen(text), SAVE_PLAIN).text, FORMAT_AUTO, weighted);
}

static void expect_edges(const Case *cases, size_t count) {
    for (size_t i = 0; i < count; i++) {
        bool weighted = strchr(cases[i].expected, ':') != NULL;
        Outcome outcome = read_text(cases[i].name, cases[i].text, weighted);
        if (strcmp(outcome.text, cases[i].expected) != 0)
            fail_msg("%s\ngave %s, not %s", cases[i].text, outcome.text, cases[i].expected);
    }
}

static void expect_refusals(const Case *cases, size_t count, bool weighted) {
    for (size_t i = 0; i < count; i++) {
        Outcome outcome = read_text(cases[i].name, cases[i].text, weighted);
        assert_contains(outcome.text, cases[i].expected);
        assert_false(outcome.read);
    }
}

static void edge_lists_read_like_clean_ones(void **state) {
    (void)state;
    static const Case cases[] = {
        {"a.el", "1 2\n2 3", "1-2 2-3"},
        {"a", "\n\n  1   2 \n\n\t2\t\t3\n\n\x1a", "1-2 2-3"},
        {"a.txt", "# Directed graph\n% b\n1\t2\n// c\n2 3 # d\n3\t4#e\n", "1-2 2-3 3-4"},
        {"a.txt", "Roads from A to B, 2024\nfrom to\n---- --\n1 2\n", "1-2"},
        {"a.txt", "Table 1 shows caf\xe9s\n1 2\n", "1-2"},
        {"a.csv", "Roads,,\n,,\na,b,km\n1,2,0.5\n,,\n2, 3 ,4,\n", "1-2:0.5 2-3:4"},
        {"a.csv", "sep=;\n\"Source\";\"Target\";\"Weight\"\n\"1\";\"2\";\"0,5\"\n", "1-2:0.5"},
        {"a.csv", "1|2|3\n", "1-2:3"},
        {"a.csv", "1,2,some words,x\n2,3\n", "1-2 2-3"},
        {"a.csv", "Id,Label,Target,Source,Weight\n7,\"a, \"\"b\"\"\",2,1,0.25\n", "1-2:0.25"},
        {"a.tsv", "name\tfrom_node\tto_node\tcost\nHigh St\t1\t2\t3\n\t2\t3\t4\n", "1-2:3 2-3:4"},
        {"a.csv", ",a,b\n0,5,6\n1,6,7\n", "5-6 6-7"},
        {"a.txt", "\"from\" \"to\"\n\"1\" 5 6\n", "5-6"},
        {"a.csv", "source,target,timestamp\n1,2,1700000000\n", "1-2:1"},
        {"a.csv", "source,target,note\n1,2,x\n", "1-2:1"},
        {"a.el", "1.0 +2 -1\n1e+05 3.000000000000000000e+00 nan\n", "1-2 100000-3"},
        {"a.wel", "1 2 1e-3\n2 3 .5\n3 4 -0\n4 5 0,125\n", "1-2:0.001 2-3:0.5 3-4:0 4-5:0.125"},
        {"a.el", "0 18446744073709551615\n9007199254740993.0 0\n",
         "0-18446744073709551615 9007199254740993-0"},
        {"a.el", "281474976710655 281474976710654\n", "281474976710655-281474976710654"},
        {"a.el", "281474976710655 281474976710656\n", "281474976710655-281474976710656"},
    };
    expect_edges(cases, COUNT_OF(cases));
}

static void declared_formats_read_like_clean_ones(void **state) {
    (void)state;
    static const Case cases[] = {
        {"a.txt", "%%MatrixMarket matrix coordinate real general\n% c\n3 3 2\n1 2 .5\n3 2 2\n",
         "1-2:0.5 3-2:2"},
        {"a", "\n%matrixmarket MATRIX Coordinate Pattern symmetric\n\n   3  3  1\n3 1", "3-1:1"},
        {"a.mtx", "%%MatrixMarket matrix coordinate complex hermitian\n2 2 1\n2 1 -1 4\n", "2-1"},
        {"a.MTX", "% no banner\n3 3 1\n1 3 7\n", "1-3:7"},
        {"a.mtx",
         "%%MatrixMarket matrix coordinate pattern general\n"
         "900000000000000000 900000000000000000 1\n900000000000000000 7\n",
         "900000000000000000-7"},
        {"a.txt", "c 9th DIMACS\nc\np sp 3 2\nc arcs\na 1 2 5\n\n a 3 2 0\n", "1-2:5 3-2:0"},
        {"a.col", "p edge 3 1\ne 1 3\n", "1-3:1"},
        {"a.gr", "p tw 3 1\n1 3\n", "1-3"},
        {"a.gr", "p max 3 1\nn 1 s\nn 3 t\na 1 3 9\n", "1-3:9"},
        {"a.graph", "% c\n4 2\n2 4\n1\n% c\n\n1\n\n\n", "1-2 1-4"},
        {"a.graph", "3 2 011 2\n9 9 2 5 3 6\n9 9 1 5\n9 9 1 6\n", "1-2:5 1-3:6"},
        {"a.graph", "3 2 100\n3 2\n3 1 3\n3 2\n", "1-2 2-3"},
        {"a.graph", "3 3 100\n2 3\n\n2\n", "1-2 1-3 3-2"},
        {"a.metis", "3 1\n\n3\n2", "2-3"},
    };
    expect_edges(cases, COUNT_OF(cases));
}

static void broken_edge_lists_are_refused_with_their_line(void **state) {
    (void)state;
    static const Case cases[] = {
        {"b.el", "", "b.el has no edges"},
        {"b.csv", "# c\nsource,target\n", "b.csv has no edges"},
        {"b.el", "# c\n1 2\n\n2 bob\n3 eve\n", "b.el:4: the vertex \"bob\" is not a number"},
        {"b.el", "1 bob\n2 3\n", "b.el:1: \"1 bob\" is not an edge"},
        {"b.el", "ann 1\n2 3\n", "b.el:1: \"ann 1\" is not an edge"},
        {"b.el", "ann bob\nbob eve\n2 3\n", "b.el:1: \"ann bob\" is not an edge"},
        {"b.csv", "source,target\nann,bob\n1,2\n", "b.csv:2: \"ann,bob\" is not an edge"},
        {"b.csv", "source,target\nann,bob\n", "b.csv:2: \"ann,bob\" is not an edge"},
        {"b.el", "5\n1 2\n", "b.el:1: \"5\" is not an edge"},
        {"b.el", "1 2\n3", "b.el:2: a vertex is missing"},
        {"b.tsv", "1\t2\t3\n1\t\t3\n", "b.tsv:2: a vertex is missing"},
        {"b.el", "1 -2\n", "b.el:1: the vertex \"-2\" is negative"},
        {"b.el", "1 2.5\n", "\"2.5\" is not a whole number"},
        {"b.el", "1 2.000\n", "\"2.000\" is ambiguous"},
        {"b.csv", "1,\"2,000\"\n", "\"2,000\" is ambiguous"},
        {"b.csv", "1,1.23457E+11\n", "may have been rounded"},
        {"b.el", "1 18446744073709551616\n", "does not fit in 64 bits"},
        {"b.el", "1 2\n1 \x1b[2J\n", "the vertex \"?[2J\""},
        {"b.el", "PK\x03\x04...", "b.el is a zip archive"},
    };
    expect_refusals(cases, COUNT_OF(cases), false);
}

static void bad_weights_are_refused_with_their_line(void **state) {
    (void)state;
    static const Case cases[] = {
        {"b.wel", "1 2 1\n2 3 -0.5\n", "b.wel:2: the weight \"-0.5\" is negative"},
        {"b.wel", "1 2 NaN\n", "b.wel:1: the weight \"NaN\" is not a number"},
        {"b.csv", "a,b,km\n1,2,nan\n", "b.csv:2: the weight \"nan\" is not a number"},
        {"b.wel", "1 2 inf\n", "is infinite"},
        {"b.wel", "1 2 1e39\n", "is too large"},
        {"b.wel", "1 2 1,234\n", "is ambiguous"},
        {"b.wel", "1 2 1\n2 3\n", "b.wel:2: a weight is missing"},
        {"b.wel", "1 2\n2 3 1\n", "b.wel:2: this edge has a third column"},
        {"b.csv", "source,target,weight\n1,2,0,5\n", "b.csv:2: the weight is in doubt"},
        {"b.mtx", "%%MatrixMarket matrix coordinate complex general\n1 1 1\n1 1 1 1\n", "b.mtx:1:"},
        {"b.gr", "p sp 2 1\na 1 2 -4\n", "b.gr:2: the weight \"-4\" is negative"},
    };
    expect_refusals(cases, COUNT_OF(cases), true);
}

#define BANNER "%%MatrixMarket matrix coordinate pattern general\n"

static void files_that_disagree_with_their_header_are_refused(void **state) {
    (void)state;
    static const Case cases[] = {
        {"b.mtx", BANNER "3 3 2\n1 2\n",
         "b.mtx:2: the header declares 2 edges, but the file has 1"},
        {"b.mtx", BANNER "3 3 1\n1 2\n2 3\n", "declares 1 edges, but the file has 2"},
        {"b.mtx", BANNER "3 3 2\n1 2\n0 1\n", "b.mtx:4: the vertex 0 is outside 1 to 3"},
        {"b.mtx", BANNER "3 4 1\n1 2\n", "b.mtx:2: a graph's matrix is square"},
        {"b.mtx", BANNER "3 3\n1 2\n", "b.mtx:2: the number of entries"},
        {"b.mtx", BANNER "0 0 0\n", "b.mtx has no edges"},
        {"b.mtx", BANNER, "ends before its size line"},
        {"b.mtx", "%%MatrixMarket matrix array real general\n1 1\n1\n", "b.mtx:1: a dense"},
        {"b.gr", "p sp 3 2\na 1 2 1\n", "b.gr:1: the header declares 2 edges"},
        {"b.gr", "p sp 3 1\na 1 4 1\n", "b.gr:2: the vertex 4 is outside"},
        {"b.gr", "p sp 3 1\np sp 3 1\n", "b.gr:2: \"p sp 3 1\" is neither"},
        {"b.gr", "c\na 1 2 1\n", "b.gr:2: a DIMACS file needs a line"},
        {"b.graph", "3 3\n2\n1 3\n2\n", "b.graph:1: the header declares 3 edges"},
        {"b.graph", "2 1\n2\n\n% c\n1\n", "b.graph:5: this line is for vertex 3"},
        {"b.graph", "3 1\n2\n3\n\n", "not all are listed from both ends"},
        {"b.graph", "2 1 1\n2 1\n1\n", "b.graph:3: the last neighbour has no weight"},
        {"b.graph", "2 1 2\n2\n1\n", "b.graph:1: the third number"},
        {"b.graph", "2 1 100\n1 x\n1 1\n", "b.graph:2: the vertex \"x\""},
    };
    expect_refusals(cases, COUNT_OF(cases), false);
}

static void the_summary_facts_are_right(void **state) {
    (void)state;
    static const struct {
        Case file; // expects a warning
        int64_t vertices;
        bool directed, has_weights;
    } cases[] = {
        {{"c.el", "5 6\n6 9\n", ""}, 3, true, false},
        {{"c.el", "5 6 1\n6 90000000000 1\n", ""}, 3, true, true},
        {{"c.txt", "# Undirected graph\n# Nodes: 2 Edges: 3\n1 2\n", "c.txt:2: the comment"},
         2,
         false,
         false},
        {{"c.el", "4 3\n1 2\n2 3\n3 4\n", "first line"}, 4, true, false},
        {{"c.mtx", BANNER "9 9 1\n2 3\n", ""}, 9, true, false},
        {{"c.mtx", "%%MatrixMarket matrix coordinate real symmetric\n7000000 7000000 1\n3 2 1\n",
          ""},
         7000000,
         false,
         true},
        {{"c.graph", "4 1\n2\n1\n", "has lines for 2"}, 4, false, false},
        {{"c.graph", "2 2\n2\n1\n", "from both ends"}, 2, false, false},
        {{"c.graph", "2 1 1\n2 5\n\n", ""}, 2, true, true},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Outcome outcome = read_text(cases[i].file.name, cases[i].file.text, false);
        assert_true(outcome.read);
        assert_int_equal(outcome.graph.vertices, cases[i].vertices);
        assert_int_equal(outcome.graph.directed, cases[i].directed);
        assert_int_equal(outcome.graph.has_weights, cases[i].has_weights);
        assert_contains(outcome.graph.warning, cases[i].file.expected);
        assert_int_equal(!outcome.graph.warning[0], !cases[i].file.expected[0]);
    }
}

static void the_format_option_beats_the_name(void **state) {
    (void)state;
    const char text[] = "2 1\n2 \n1 \n";
    assert_string_equal(
        read_path(test_file("d.txt", text, strlen(text), SAVE_PLAIN).text, FORMAT_METIS, false)
            .text,
        "1-2");
    assert_string_equal(
        read_path(test_file("d.graph", text, 4, SAVE_PLAIN).text, FORMAT_EDGE_LIST, false).text,
        "2-1");
    assert_contains(read_path(test_path("absent").text, FORMAT_AUTO, false).text, "No such file");
    assert_contains(read_path(test_path(".").text, FORMAT_AUTO, false).text, "not a regular file");
}

// The first tuples begin with the bytes of a byte-order mark and of gzip's magic number.
static void binary_tuples_are_told_from_text(void **state) {
    (void)state;
    Tuple tuples[] = {tuple_make(0xfeff, 7), tuple_make(0x088b1f, 7), tuple_make(7, 1LL << 40)};
    float weights[] = {0.5F, 0, -1};
    TestPath path = test_file("e.edges", tuples, sizeof(Tuple), SAVE_PLAIN);
    Outcome outcome = read_path(path.text, FORMAT_AUTO, true);
    assert_string_equal(outcome.text, "65279-7:1");
    assert_int_equal(outcome.graph.vertices, 65280);

    path = test_file("e.graph", tuples + 1, 2 * sizeof(Tuple), SAVE_PLAIN);
    test_file("e.graph.weights", weights, 2 * sizeof(float), SAVE_PLAIN);
    assert_string_equal(read_path(path.text, FORMAT_AUTO, true).text,
                        "559903-7:0.5 7-1099511627776:0");
    test_file("e.graph.weights", weights + 1, 2 * sizeof(float), SAVE_PLAIN);
    assert_contains(read_path(path.text, FORMAT_AUTO, true).text, "weight 2 is -1");
    test_file("e.graph.weights", weights, sizeof weights, SAVE_PLAIN);
    assert_contains(read_path(path.text, FORMAT_AUTO, true).text, "has more weights");
    test_file("e.graph.weights", weights, sizeof(float), SAVE_PLAIN);
    assert_contains(read_path(path.text, FORMAT_AUTO, true).text, "has fewer weights");

    path = test_file("f.gz", tuples, sizeof(Tuple), SAVE_GZIP);
    test_file("f.weights.gz", weights, sizeof(float), SAVE_GZIP);
    assert_string_equal(read_path(path.text, FORMAT_AUTO, true).text, "65279-7:0.5");
    for (unsigned saving = SAVE_PLAIN; saving <= SAVE_GZIP; saving += SAVE_GZIP) {
        path = test_file("g.bin", tuples, sizeof tuples - 1, saving);
        assert_contains(read_path(path.text, FORMAT_AUTO, false).text, "truncated");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(edge_lists_read_like_clean_ones),
        cmocka_unit_test(declared_formats_read_like_clean_ones),
        cmocka_unit_test(broken_edge_lists_are_refused_with_their_line),
        cmocka_unit_test(bad_weights_are_refused_with_their_line),
        cmocka_unit_test(files_that_disagree_with_their_header_are_refused),
        cmocka_unit_test(the_summary_facts_are_right),
        cmocka_unit_test(the_format_option_beats_the_name),
        cmocka_unit_test(binary_tuples_are_told_from_text),
    };
    return run_mpi_tests(tests);
}
