// Files large enough for many blocks and pieces, split among the ranks.
#include "base/memory.h"
#include "base/numbers.h"
#include "base/scratch.h"
#include "formats/input/input.h"
#include "tests/support/mpi_tests.h"
#include "tests/support/test_files.h"
#include "tests/support/test_graphs.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { EDGES = 40000, VERTICES = 9000, LINE_CAPACITY = 64 };

typedef struct {
    InputGraph graph;
    TupleList list;
    Problem problem;
} Input;

typedef struct {
    char *text;
    size_t length;
    int64_t ends[2 * EDGES]; // every vertex occurs
} Listing;

// Vertex v is written as 5 + v * spread.
static Listing *list_edges(uint64_t spread, size_t broken_edge) {
    Listing *listing = NEW(Listing);
    listing->text = allocate(EDGES, LINE_CAPACITY);
    uint64_t state = 7;
    char *at = listing->text + sprintf(listing->text, "# caf\xe9\nsource,target,weight\n");
    for (size_t i = 0; i < EDGES; i++) {
        int64_t u = listing->ends[2 * i] = (int64_t)(i * 7 % VERTICES);
        int64_t v = listing->ends[2 * i + 1] = (int64_t)(test_random(&state) % VERTICES);
        at += sprintf(at, "%" PRIu64 ",%" PRIu64 "%s,%zu.5\n", 5 + u * spread, 5 + v * spread,
                      i >= broken_edge ? "x" : "", i);
    }
    listing->length = (size_t)(at - listing->text) - 1; // no final newline
    return listing;
}

static void listing_destroy(Listing *listing) {
    free(listing->text);
    free(listing);
}

static Input read_input(InputRequest request) {
    Group group = group_of(MPI_COMM_WORLD);
    group.message_limit = 1000;
    Input input = {0};
    input_read(&input.graph, &input.list, &group, &request, NULL, &input.problem);
    return input;
}

static Input read_listing(const Listing *listing, unsigned saving, InputRequest request) {
    TestPath path = test_file("many.csv", listing->text, listing->length, saving);
    request.path = path.text;
    request.weighted = true;
    return read_input(request);
}

static void input_end(Input *input) {
    tuple_list_destroy(&input->list);
    input_destroy(&input->graph);
}

// Vertex v has the dense label first + v * step.
static void expect_listing(const Input *input, const Listing *listing, int64_t first,
                           int64_t step) {
    const TupleList *list = &input->list;
    assert_string_equal(input->problem.message, "");
    assert_int_equal(list->total, EDGES);
    assert_int_equal(input->graph.vertices, VERTICES);
    for (size_t i = 0; i < list->count; i++) {
        SCRATCH(TupleBuffer, buffer, 1);
        TupleSpan span = tuple_list_read(list, i, i + 1, true, buffer);
        size_t index = list->first + i;
        assert_int_equal(tuple_u(*span.tuples), first + listing->ends[2 * index] * step);
        assert_int_equal(tuple_v(*span.tuples), first + listing->ends[2 * index + 1] * step);
        assert_true(*span.weights == (float)index + 0.5F);
    }
}

static const unsigned savings[] = {SAVE_PLAIN, SAVE_CRLF | SAVE_MARK, SAVE_GZIP,
                                   SAVE_UTF16 | SAVE_MARK | SAVE_CRLF};

static void edges_keep_the_files_order(void **state) {
    (void)state;
    Listing *listing = list_edges(2, EDGES);
    for (size_t i = 0; i < COUNT_OF(savings); i++) {
        Input input = read_listing(listing, savings[i], (InputRequest){0});
        expect_listing(&input, listing, 5, 2);
        assert_true(label_map_holds(input.graph.labels, 7));
        assert_false(label_map_holds(input.graph.labels, 8));
        assert_true(input.list.count * group_of(MPI_COMM_WORLD).size > EDGES / 2);
        input_end(&input);
    }
    listing_destroy(listing);
}

static void the_first_broken_line_is_named(void **state) {
    (void)state;
    Listing *listing = list_edges(1, 23456);
    for (size_t i = 0; i < COUNT_OF(savings); i++)
        assert_contains(read_listing(listing, savings[i], (InputRequest){0}).problem.message,
                        "many.csv:23459: ");
    listing_destroy(listing);
}

static void sparse_labels_are_numbered_in_order(void **state) {
    (void)state;
    const uint64_t spread = UINT64_MAX / VERTICES;
    Listing *listing = list_edges(spread, EDGES);
    TestPath scratch = test_path("scratch");
    Input input = read_listing(listing, SAVE_PLAIN, (InputRequest){.scratch_path = scratch.text});
    expect_listing(&input, listing, 0, 1);
    assert_null(input.list.tuples);
    assert_int_equal(input.graph.range, VERTICES);

    uint64_t labels[] = {5, 4, 6, 5 + (VERTICES - 1) * spread, UINT64_MAX};
    const int64_t expected[] = {0, -1, -1, VERTICES - 1, -1};
    int64_t dense[COUNT_OF(labels)];
    size_t count = group_of(MPI_COMM_WORLD).rank == 1 ? 0 : COUNT_OF(labels);
    label_map_to_dense(input.graph.labels, labels, count, dense);
    assert_memory_equal(dense, expected, count * sizeof *dense);
    label_map_to_file(input.graph.labels, expected, count, labels);
    for (size_t i = 0; i < count; i++)
        assert_int_equal(labels[i], expected[i] < 0 ? UINT64_MAX : 5 + expected[i] * spread);
    input_end(&input);
    listing_destroy(listing);
}

static void a_file_beyond_the_memory_limit_is_refused(void **state) {
    (void)state;
    Listing *listing = list_edges(1, EDGES);
    Input input = read_listing(listing, SAVE_PLAIN, (InputRequest){.memory_limit = 10000});
    assert_int_equal(input.problem.status, STATUS_RESOURCES);
    listing_destroy(listing);
}

// A star, whose first line is longer than a block and than a rank's share. Odd vertices are
// isolated.
static void metis_rows_count_on_across_shares(void **state) {
    (void)state;
    char *text = allocate(EDGES, LINE_CAPACITY);
    char *at = text + sprintf(text, "%d %d\n", 2 * EDGES + 1, EDGES);
    for (int i = 1; i <= EDGES; i++)
        at += sprintf(at, "%d ", 2 * i);
    for (int i = 1; i <= EDGES; i++)
        at += sprintf(at, "\n1\n%s", i % 100 ? "" : "% no vertex\n");
    for (unsigned saving = SAVE_CRLF; saving <= (SAVE_CRLF | SAVE_GZIP); saving += SAVE_GZIP) {
        TestPath path = test_file("star.graph", text, strlen(text), saving);
        Input input = read_input((InputRequest){.path = path.text});
        assert_string_equal(input.problem.message, "");
        assert_false(input.graph.directed); // so every leaf's row had the right number
        assert_int_equal(input.list.total, EDGES);
        for (size_t i = 0; i < input.list.count; i++)
            assert_int_equal(tuple_v(input.list.tuples[i]), 2 * (input.list.first + i + 1));
        input_end(&input);
    }
    free(text);
}

// Each note looks like edges to a rank that begins inside it, and some span two blocks.
static void quoted_cells_may_span_lines(void **state) {
    (void)state;
    char *text = allocate(EDGES, LINE_CAPACITY);
    char *at = text + sprintf(text, "source,target,\"long\nnote\"\n");
    for (int i = 0; i < EDGES; i++)
        at += sprintf(at, i < 2000 ? "%d,%d,plain\n" : "%d,%d,\"a\n7,7,\"\"\n8,8,b\"\n", i, i + 1);
    for (size_t i = 0; i < COUNT_OF(savings); i++) {
        TestPath path = test_file("notes.csv", text, strlen(text), savings[i]);
        Input input = read_input((InputRequest){.path = path.text});
        assert_int_equal(input.list.total, EDGES);
        assert_int_equal(input.graph.account.warnings.count, 0);
        for (size_t edge = 0; edge < input.list.count; edge++)
            assert_int_equal(tuple_u(input.list.tuples[edge]), input.list.first + edge);
        input_end(&input);
    }
    sprintf(at, "1,x,\n");
    TestPath path = test_file("notes.csv", text, strlen(text), SAVE_PLAIN);
    assert_contains(read_input((InputRequest){.path = path.text}).problem.message,
                    "notes.csv:116003: ");
    free(text);
}

static void names_are_numbered_as_they_first_appear(void **state) {
    (void)state;
    char *text = allocate(EDGES, LINE_CAPACITY);
    char *at = text;
    for (int i = 0; i < EDGES; i++)
        at += sprintf(at, "\"town %d\"\ttown %d\n", i / 2, i + 1);
    TestPath path = test_file("towns.tsv", text, strlen(text), SAVE_PLAIN);
    Input input = read_input((InputRequest){.path = path.text});
    assert_int_equal(input.graph.vertices, EDGES + 1);
    for (size_t i = 0; i < input.list.count; i++) {
        assert_int_equal(tuple_u(input.list.tuples[i]), (input.list.first + i) / 2);
        assert_int_equal(tuple_v(input.list.tuples[i]), input.list.first + i + 1);
    }
    if (input.graph.names)
        assert_int_equal(name_table_find(input.graph.names, "town 31415"), 31415);
    input_end(&input);
    free(text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(edges_keep_the_files_order),
        cmocka_unit_test(the_first_broken_line_is_named),
        cmocka_unit_test(sparse_labels_are_numbered_in_order),
        cmocka_unit_test(a_file_beyond_the_memory_limit_is_refused),
        cmocka_unit_test(metis_rows_count_on_across_shares),
        cmocka_unit_test(quoted_cells_may_span_lines),
        cmocka_unit_test(names_are_numbered_as_they_first_appear),
    };
    return run_mpi_tests(tests);
}
