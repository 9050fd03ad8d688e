// Small files, each with the edges that it means or the message that it earns.
#include "base/numbers.h"
#include "tests/support/mpi_tests.h"
#include "tests/support/test_files.h"
#include "tests/support/test_inputs.h"

#include <string.h>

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
        {"a.csv", "1,2,some words\n2,3,\n", "1-2 2-3"},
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
        {"a.col", "p edge 3 1\nc weighted\ne 1 3 7\n", "1-3:7"},
        {"a.min", "p min 3 1\nn 1 4\na 1 3 0 99 7\n", "1-3:7"},
        {"a.net", "*Network n\n*Vertices 3\n1 \"a b\" .1 .2\n*Arcs\n1 2 5 c Red\n*Edges\n2 3\n",
         "1-2:5 2-3:1"},
        {"a.tntp",
         "<NUMBER OF NODES> 3\n<END OF METADATA>\n~ \tInit node \tTerm node \tCapacity "
         "\tLength\t;\n"
         "\t1\t2\t900\t4;\n~ closed\n",
         "1-2:4"},
        {"a.adjlist", "# c\n1 2 3\n2 3\n3\n", "1-2 1-3 2-3"},
        {"a.adjlist", "a: b c\nb: a\nc: a\n", "a-b a-c"},
        {"out.a", "% bip unweighted\n% 2 2 1\n1 1\n2 1\n", "1-3 2-3"},
    };
    expect_edges(cases, COUNT_OF(cases));
}

static void broken_edge_lists_are_refused_with_their_line(void **state) {
    (void)state;
    static const Case cases[] = {
        {"b.el", "", "b.el has no edges"},
        {"b.csv", "# c\nsource,target\n", "b.csv has no edges"},
        {"b.el", "# c\n1 2\n\n2 bob\n3 eve\n", "b.el:4: the vertex \"bob\" is not a number"},
        {"b.el", "1 bob\n2 3\n", "b.el:1: the vertex \"bob\" is not a number"},
        {"b.el", "ann 1\n2 3\n", "b.el:1: the vertex \"ann\" is not a number"},
        {"b.el", "ann bob\nbob eve\n2 3\n3 4\n4 5\n", "b.el:1: the vertex \"ann\""},
        {"b.csv", "source,target\nann,bob\n1,2\n2,3\n", "b.csv:2: the vertex \"ann\""},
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
        {"b.wel", "1 2\n2 3 1\n", "b.wel:2: the weight is in doubt"},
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
        {{"c.txt", "# Undirected graph\n# Nodes: 2 Edges: 3\n1 2\n",
          "c.txt:2: this line speaks of 3"},
         2,
         false,
         false},
        {{"c.el", "4 3\n1 2\n2 3\n3 4\n", "first row"}, 4, true, false},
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
        assert_int_equal(outcome.vertices, cases[i].vertices);
        assert_int_equal(outcome.directed, cases[i].directed);
        assert_int_equal(outcome.has_weights, cases[i].has_weights);
        assert_contains(outcome.warning, cases[i].file.expected);
        assert_int_equal(!*outcome.warning, !cases[i].file.expected[0]);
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
    assert_contains(read_path(test_path(".").text, FORMAT_AUTO, false).text, "Is a directory");
}

// The first tuples begin with the bytes of a byte-order mark and of gzip's magic number.
static void binary_tuples_are_told_from_text(void **state) {
    (void)state;
    Tuple tuples[] = {tuple_make(0xfeff, 7), tuple_make(0x088b1f, 7), tuple_make(7, 1LL << 40)};
    float weights[] = {0.5F, 0, -1};
    TestPath path = test_file("e.edges", tuples, sizeof(Tuple), SAVE_PLAIN);
    Outcome outcome = read_path(path.text, FORMAT_AUTO, true);
    assert_string_equal(outcome.text, "65279-7:1");
    assert_int_equal(outcome.vertices, 65280);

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

static void arrays_of_labels_are_not_taken_for_tuples(void **state) {
    (void)state;
    const uint32_t pairs[] = {0, 1, 1, 2, 2, 3};
    const uint32_t triples[] = {0, 1, 0x3fc00000, 1, 2, 0x40000000};
    const uint64_t long_pairs[] = {5, 1, 1, 2, 2, 3};
    const struct {
        const void *bytes;
        size_t length;
        GraphFormat format;
        const char *edges;
    } cases[] = {
        {pairs, sizeof pairs, FORMAT_PAIRS32, "0-1:1 1-2:1 2-3:1"},
        {triples, sizeof triples, FORMAT_TRIPLES32, "0-1:1.5 1-2:2"},
        {long_pairs, sizeof long_pairs, FORMAT_PAIRS64, "5-1:1 1-2:1 2-3:1"},
    };
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        TestPath path = test_file("h.bin", cases[i / 2].bytes, cases[i / 2].length,
                                  i % 2 ? SAVE_GZIP : SAVE_PLAIN);
        assert_contains(read_path(path.text, FORMAT_AUTO, true).text, "implausibly large");
        assert_string_equal(read_path(path.text, cases[i / 2].format, true).text,
                            cases[i / 2].edges);
    }
    const uint32_t noise[] = {0x9e3779b9, 0, 0x7f4a7c15};
    TestPath path = test_file("h.bin", noise, sizeof noise, SAVE_PLAIN);
    Outcome outcome = read_path(path.text, FORMAT_AUTO, false);
    assert_contains(outcome.warning, "labels past 2^32");
    outcome = read_path(path.text, FORMAT_BINARY, false);
    assert_string_equal(outcome.warning, "");
}

static void formats_that_are_not_read_are_named(void **state) {
    (void)state;
    static const Case cases[] = {
        {"i", "<?xml version=\"1.0\"?>\n<graphml>\n", "a GraphML file"},
        {"i", "Creator \"igraph\"\ngraph\n[\n", "a GML file"},
        {"i", "// c\ngraph G {\n1 -- 2;\n}\n", "a Graphviz DOT file"},
        {"i", "{\"nodes\": [], \"links\": []}", "a JSON file"},
        {"i", "AdjacencyGraph\n2\n1\n0\n1\n1\n", "Ligra"},
        {"i.csv", "<!DOCTYPE html>\n<html>Not found", "a web page"},
        {"i", "\x93NUMPY\x01", "a NumPy array"},
        {"i.xlsx", "PK\x03\x04", "a spreadsheet"},
        {"i.net", "*Vertices 2\n*Matrix\n0 1\n1 0\n", "i.net:2: of a Pajek file only"},
    };
    expect_refusals(cases, COUNT_OF(cases), false);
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
        cmocka_unit_test(arrays_of_labels_are_not_taken_for_tuples),
        cmocka_unit_test(formats_that_are_not_read_are_named),
    };
    return run_mpi_tests(tests);
}
