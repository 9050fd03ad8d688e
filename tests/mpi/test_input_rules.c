// The rules that hold for every format: each with files that it must catch, and files that it must
// leave alone.
#include "base/numbers.h"
#include "comm/group.h"
#include "tests/support/mpi_tests.h"
#include "tests/support/test_files.h"
#include "tests/support/test_inputs.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COLUMNS(...)                                                                               \
    .columns = (char *[]){__VA_ARGS__}, .column_count = COUNT_OF(((char *[]){__VA_ARGS__}))

typedef struct {
    const char *name, *text;
    const char *edges; // NULL for a refusal
    const char *says;  // in the refusal or the first warning; "" for no warning
    InputRequest flags;
} Trial;

static void expect(const Trial *trials, size_t count) {
    for (const Trial *trial = trials; trial < trials + count; trial++) {
        TestPath path = test_file(trial->name, trial->text, strlen(trial->text), SAVE_PLAIN);
        InputRequest request = trial->flags;
        request.path = path.text;
        Outcome outcome = read_request(&request);
        const char *said = outcome.read ? outcome.warning : outcome.text;
        if (outcome.read != (trial->edges != NULL) || !strstr(said, trial->says) ||
            (!*trial->says && *said) || (trial->edges && strcmp(outcome.text, trial->edges) != 0))
            fail_msg("%s\ngave %s\n%s", trial->text, outcome.text, outcome.warning);
    }
}

static void a_first_row_that_could_hold_counts_is_a_doubt(void **state) {
    (void)state;
    const char *counts = "t:1: the first row is read as an edge, but may hold counts";
    const char *both_ways = "6 3\n1 2\n2 1\n2 3\n3 2\n5 6\n6 5\n";
    const Trial trials[] = {
        {"t", both_ways, "6-3 1-2 2-1 2-3 3-2 5-6 6-5", counts, {0}},
        {"t", both_ways, "6-3 1-2 2-1 2-3 3-2 5-6 6-5", "", {.header = HEADER_NO}},
        {"t", both_ways, "1-2 2-1 2-3 3-2 5-6 6-5", "6 vertices", {.header = HEADER_YES}},
        {"t", "4 6\n1 2\n2 3\n3 4\n", "4-6 1-2 2-3 3-4", counts, {0}},
        {"t", "3 9\n1 2\n2 3\n3 9\n", "3-9 1-2 2-3 3-9", counts, {0}},
        {"t", "4 2\n1 2\n2 2\n3 4\n", "4-2 1-2 2-2 3-4", counts, {0}},
        {"t", "4 4 3\n1 2 5\n2 3 5\n3 4 5\n", "4-4 1-2 2-3 3-4", counts, {0}},
        {"t", "4 3\n100 200\n200 300\n300 400\n", "4-3 100-200 200-300 300-400", counts, {0}},
        {"t", "9 3\n100 200\n200 300\n300 400\n", "9-3 100-200 200-300 300-400", counts, {0}},
        {"t", "2 5 3\n1 4 9\n2 4 9\n1 5 9\n", "2-5 1-4 2-4 1-5", counts, {0}},
        {"t", "4 4 3\na b\nb c\nc d\n", NULL, "a line of counts, which --header yes", {0}},
        {"t", "4 3\na b\nb c\nc d\n", "4-3 a-b b-c c-d", counts, {0}},
        {"t", "4 3\na b\nb c\nc d\n", "a-b b-c c-d", "", {.header = HEADER_YES}},
        {"t", "9 7\n1 2\n2 3\n3 4\n4 9\n5 6\n", "9-7 1-2 2-3 3-4 4-9 5-6", "", {0}},
        {"t", "from,to\n4,3\n1,2\n2,3\n3,4\n", "4-3 1-2 2-3 3-4", "", {0}},
    };
    expect(trials, COUNT_OF(trials));
}

static void a_flag_settles_only_the_doubt_that_names_it(void **state) {
    (void)state;
    const char *neighbours = "5\n1 2\n0 2\n0 1\n4\n3\n";
    const InputRequest as_lists = {.format = FORMAT_ADJACENCY_LIST, .header = HEADER_YES};
    const Trial trials[] = {
        {"five.graph-txt", neighbours, NULL, "a WebGraph text file", {0}},
        {"five.graph-txt", neighbours, "1-2 0-2 0-1", "WebGraph's text", as_lists},
        {"t", "3\n0 1 2\n1 2\n2\n", "0-1 0-2 1-2", "", as_lists},
        {"t", "3\n1 2\n0 2\n0 1\n", "1-2 0-2 0-1", "lists of neighbours", {.header = HEADER_YES}},
        {"t", "4 3\n1 2\n2 3\n3 4\n", "4-3 1-2 2-3 3-4", "may hold counts", {COLUMNS("1", "2")}},
        {"t", "user,film\n1,1\n2,1\n", "1-1 2-1", "two-sided", {COLUMNS("user", "film")}},
        {"t", "0,1,1\n1,0,0\n1,0,0\n", "0-1 1-0 1-0", "adjacency matrix", {COLUMNS("1", "2")}},
        {"t", "1 2 3 4\n2 3\n", "1-2 2-3", "an adjacency list", {COLUMNS("1", "2")}},
    };
    expect(trials, COUNT_OF(trials));
}

static void an_incidence_matrix_is_a_doubt(void **state) {
    (void)state;
    const char *pairs = "1\t1\t1\n2\t1\t1\n4\t2\t1\n3\t2\t1\n";
    const Trial trials[] = {
        {"pair_inc.tsv", pairs, "1-1 2-1 4-2 3-2", "an incidence matrix", {0}},
        {"t", pairs, "1-1 2-1 4-2 3-2", "an incidence matrix", {0}},
        {"t", pairs, "1-1 2-1 4-2 3-2", "", {.labels = LABELS_NUMBERS}},
        {"t", "1 1 1\n1 2 -1\n2 2 1\n2 3 -1\n", "1-1 1-2 2-2 2-3", "an incidence matrix", {0}},
        {"loop_inc.tsv", "1 1 1\n2 1 1\n2 2 1\n", "1-1 2-1 2-2", "an incidence matrix", {0}},
        {"acme_inc.tsv", "1\t2\t7\n2\t3\t8\n", "1-2 2-3", "", {0}},
    };
    expect(trials, COUNT_OF(trials));
}

static Outcome read_two_names(const char *const names[2]) {
    char text[200];
    snprintf(text, sizeof text, "source,target\n%s,mill\n%s,dock\n", names[0], names[1]);
    return read_text("t", text, false);
}

static void names_that_a_person_would_read_as_one_are_a_doubt(void **state) {
    (void)state;
    static const char *const twins[][2] = {{"caf\u00e9", "cafe\u0301"},
                                           {"ab", "a\u200bb"},
                                           {"ab", "\ufeffab"},
                                           {"ab", "ab\u00a0"},
                                           {"AB", "\uff21\uff22"},
                                           {"Paris", "P\u0430ris"},
                                           {"Москва", "москва"},
                                           {"O'Neil", "O\u2019Neil"},
                                           {"a-b", "a\u2013b"},
                                           {"fin", "\ufb01n"},
                                           {"Straße", "Strasse"},
                                           {"ab", "'ab'"},
                                           {"12", "12.0"}};
    static const char *const others[][2] = {
        {"北京", "上海"}, {"Киев", "Минск"}, {"कम", "काम"}, {"😀", "😎"}, {"1.5", "15"}};
    for (size_t i = 0; i < COUNT_OF(twins); i++)
        assert_contains(read_two_names(twins[i]).warning, "are read as two vertices");
    assert_contains(read_two_names((const char *[]){"\ud55c", "\u1112\u1161\u11ab"}).warning,
                    "decomposed Unicode");
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        Outcome outcome = read_two_names(others[i]);
        assert_int_equal(outcome.vertices, 4);
        assert_string_equal(outcome.warning, "");
    }
}

static void a_flag_means_the_same_for_every_format(void **state) {
    (void)state;
    const char *matrix =
        "%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n1 1 2\n2 1 -1\n3 2 -1\n";
    const InputRequest only_ends = {.weighted = true, COLUMNS("1", "2")};
    const Trial trials[] = {
        {"negative.mtx", matrix, NULL, "such as 1,2", {.weighted = true}},
        {"negative.mtx", matrix, "1-1:1 2-1:1 3-2:1", "", only_ends},
        {"t", "%%MatrixMarket matrix coordinate complex general\n2 2 1\n1 2 3 4\n", "1-2:1", "",
         only_ends},
        {"t.gr", "p sp 2 1\na 1 2 -4\n", "1-2:1", "", only_ends},
        {"t.net", "*Vertices 2\n*Edges\n1 2 -4\n", "1-2:1", "", only_ends},
        {"t.graph", "2 1 1\n2 -4\n1 -4\n", "1-2:1", "", only_ends},
        {"t.min",
         "p min 2 1\na 1 2 0 9 7\n",
         "1-2:9",
         "",
         {.weighted = true, COLUMNS("1", "2", "4")}},
        {"t.adjlist", "1 1 2\n2 1\n", "1-3 1-4 2-3", "", {.labels = LABELS_TWO_SIDED}},
        {"t", matrix, NULL, "must begin with 1,2", {COLUMNS("1", "3")}},
        {"t", matrix, NULL, "--labels names does not fit", {.labels = LABELS_NAMES}},
        {"t", matrix, NULL, "--header cannot", {.header = HEADER_NO}},
    };
    expect(trials, COUNT_OF(trials));
}

static void a_message_gives_the_true_way_on(void **state) {
    (void)state;
    const char *long_ids = "900000000000000000001 900000000000000000002\n"
                           "900000000000000000002 900000000000000000003\n";
    const char *nodes_and_edges =
        "\"_id\",\"_labels\",\"name\",\"_start\",\"_end\",\"_type\"\n"
        "\"1\",\":T\",\"a\",,,\n\"2\",\":T\",\"b\",,,\n\"3\",\":T\",\"c\",,,\n"
        ",,,\"1\",\"2\",\"R\"\n,,,\"2\",\"3\",\"R\"\n";
    const char *again = "download the graph again";
    const Trial trials[] = {
        {"t", long_ids, NULL, "add --labels names", {0}},
        {"t",
         long_ids,
         "900000000000000000001-900000000000000000002 900000000000000000002-900000000000000000003",
         "",
         {.labels = LABELS_NAMES}},
        {"t",
         nodes_and_edges,
         "1-2 2-3",
         "t:2: this row has neither end",
         {COLUMNS("_start", "_end")}},
        {"t.mtx.gz", "version https://git-lfs.github.com/spec/v1\nsize 12\n", NULL, again, {0}},
        {"t.graph", "\n<!DOCTYPE html>\n<title>Sign in</title>\n", NULL, again, {0}},
        {"t.csv", "<?xml version=\"1.0\"?>\n<Error><Code>AccessDenied</Code>\n", NULL, again, {0}},
        {"t", "u,v\n1,2\n(1 row)\n", NULL, "t:3: \"(1 row)\" is not an edge", {0}},
        {"t.txt", "404: Not Found", NULL, again, {0}},
        {"t", "7z\xbc\xaf\x27\x1c", NULL, "unpack it first", {0}},
    };
    expect(trials, COUNT_OF(trials));
}

static InputAccount account_of(const char *text, LabelKind labels) {
    Group group = group_of(MPI_COMM_WORLD);
    TestPath path = test_file("t", text, strlen(text), SAVE_PLAIN);
    InputRequest request = {path.text, .weighted = true, .labels = labels};
    InputGraph graph;
    TupleList list;
    assert_true(input_read(&graph, &list, &group, &request, NULL, &(Problem){0}));
    tuple_list_destroy(&list);
    input_destroy(&graph);
    return graph.account;
}

static void the_account_has_the_first_edges_and_the_counts(void **state) {
    (void)state;
    const char *text =
        "# roads\nfrom,to,km\n1,2,4\n\n2,2,5\n2,1,6\n# closed\n2,2,1\n1,2,1\n2,3,1\n";
    InputAccount account = account_of(text, LABELS_AUTO);
    assert_memory_equal(account.first_ends, ((int64_t[]){1, 2, 2, 2, 2, 1}), 6 * sizeof(int64_t));
    assert_memory_equal(account.first_weights, ((double[]){4, 5, 6}), 3 * sizeof(double));
    assert_int_equal(account.lines_passed_over, 4);
    assert_int_equal(account.self_loops, 2);
    assert_int_equal(account.repeats, 2);
    account = account_of("1,1\n1,2\n2,1\n1,1\n", LABELS_TWO_SIDED);
    assert_int_equal(account.self_loops, 0);
    assert_int_equal(account.repeats, 1);
}

static void repeats_in_a_large_file_are_estimated(void **state) {
    (void)state;
    enum { EDGES = 400000, REPEATS = 100000 };
    _Static_assert(EDGES > (int)MOST_EDGES_COMPARED, "the edges are sampled");
    char *text = malloc((size_t)16 * EDGES);
    for (int i = 0, length = 0; i < EDGES; i++)
        length += sprintf(text + length, "%d %d\n", i % (EDGES - REPEATS), EDGES);
    assert_in_range(account_of(text, LABELS_AUTO).repeats, REPEATS - 2000, REPEATS + 2000);
    free(text);
}

// The sample takes all copies of an edge or none, so one edge may overflow it.
static void a_flood_of_copies_stays_within_the_count_of_edges(void **state) {
    (void)state;
    enum { EDGES = 2 * MOST_EDGES_COMPARED + 1 };
    char *text = calloc(4 * EDGES + 1, 1);
    uint64_t repeats = 0;
    for (char label = '1'; label <= '9' && repeats == 0; label++) {
        for (size_t i = 0; i < EDGES; i++)
            memcpy(text + 4 * i, (char[]){'0', ' ', label, '\n'}, 4);
        repeats = account_of(text, LABELS_AUTO).repeats;
    }
    assert_int_equal(repeats, EDGES - 1);
    free(text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_first_row_that_could_hold_counts_is_a_doubt),
        cmocka_unit_test(a_flag_settles_only_the_doubt_that_names_it),
        cmocka_unit_test(an_incidence_matrix_is_a_doubt),
        cmocka_unit_test(names_that_a_person_would_read_as_one_are_a_doubt),
        cmocka_unit_test(a_flag_means_the_same_for_every_format),
        cmocka_unit_test(a_message_gives_the_true_way_on),
        cmocka_unit_test(the_account_has_the_first_edges_and_the_counts),
        cmocka_unit_test(repeats_in_a_large_file_are_estimated),
        cmocka_unit_test(a_flood_of_copies_stays_within_the_count_of_edges),
    };
    return run_mpi_tests(tests);
}
