#include "base/memory.h"
#include "base/numbers.h"
#include "base/parallel.h"
#include "formats/graph_writer.h"
#include "formats/input/input.h"
#include "generator/generator.h"
#include "tests/support/defaults.h"
#include "tests/support/mpi_tests.h"
#include "tests/support/test_files.h"
#include "tuples/column_file.h"

#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

static Generation generation_at(int scale) {
    return (Generation){recipe_standard(scale), simd_best(), true};
}

// Compares with the plain generator, and destroys the list.
static void expect_generated(TupleList *list, const Group *group, const Recipe *recipe) {
    Generator *generator = generator_create(recipe, SIMD_SCALAR);
    uint64_t fingerprint = 0;
    assert_int_equal(list->total, recipe_tuples(recipe));
    assert_int_equal(group_total(group, list->count), list->total);
    for (size_t begin = 0; begin < list->count; begin += TUPLE_SPAN) {
        TupleBuffer buffer;
        TupleBuffer expected;
        TupleSpan span =
            tuple_list_read(list, begin, min_size(begin + TUPLE_SPAN, list->count), true, &buffer);
        int64_t first = list->first + (int64_t)begin;
        generator_fill(generator, first, span.count, expected.tuples, expected.weights);
        assert_memory_equal(span.tuples, expected.tuples, span.count * sizeof(Tuple));
        assert_memory_equal(span.weights, expected.weights, span.count * sizeof(float));
        for (size_t i = 0; i < span.count; i++) {
            int64_t words[] = {first + (int64_t)i, tuple_u(span.tuples[i]),
                               tuple_v(span.tuples[i])};
            fingerprint += XXH3_64bits(words, sizeof words);
        }
    }
    assert_int_equal(tuple_list_fingerprint(list, group), group_total(group, fingerprint));
    tuple_list_end_pass(list, true);
    generator_destroy(generator);
    tuple_list_destroy(list);
}

static Problem generate(Generation generation, TupleStorage storage) {
    Group group = group_of(MPI_COMM_WORLD);
    Problem problem = {0};
    TupleList list;
    if (tuple_list_generate(&list, &group, &generation, storage, NULL, &problem))
        expect_generated(&list, &group, &generation.recipe);
    return problem;
}

static size_t files_matching(const char *pattern) {
    glob_t found = {0};
    MPI_Barrier(MPI_COMM_WORLD);
    glob(test_path(pattern).text, 0, NULL, &found);
    size_t count = found.gl_pathc;
    globfree(&found);
    MPI_Barrier(MPI_COMM_WORLD);
    return count;
}

static int64_t size_of(const char *path) {
    struct stat status;
    assert_int_equal(stat(path, &status), 0);
    return status.st_size;
}

static void every_storage_holds_the_generators_tuples(void **state) {
    (void)state;
    TestPath kept = test_path("kept");
    Generation two_tuples = generation_at(1);
    two_tuples.recipe.edgefactor = 1;
    assert_string_equal(generate(two_tuples, (TupleStorage){NULL, NULL}).message, "");
    assert_string_equal(generate(two_tuples, (TupleStorage){kept.text, NULL}).message, "");
    assert_string_equal(generate(generation_at(11), (TupleStorage){NULL, NULL}).message, "");
    assert_string_equal(generate(generation_at(11), (TupleStorage){kept.text, NULL}).message, "");
    assert_int_equal(files_matching("kept*"), 0);
    for (int time = 0; time < 2; time++)
        assert_string_equal(
            generate(generation_at(11), (TupleStorage){kept.text, graph_write_column}).message, "");
    assert_int_equal(files_matching("kept*"), 2);
}

static void a_temporary_list_leaves_a_file_of_its_name_alone(void **state) {
    (void)state;
    TestPath path = test_file("precious", "data", 4, SAVE_PLAIN);
    assert_string_equal(generate(generation_at(4), (TupleStorage){path.text, NULL}).message, "");
    assert_contains(
        generate(generation_at(4), (TupleStorage){path.text, graph_write_column}).message,
        "it has 4 bytes");
    assert_int_equal(size_of(path.text), 4);
}

// The file has a hole where the tuples before these would be.
static void offsets_pass_four_gibibytes(void **state) {
    (void)state;
    const int64_t far = ((int64_t)1 << 32) + 3 + group_of(MPI_COMM_WORLD).rank;
    TestPath path = test_path("far");
    Tuple tuple = tuple_make(1LL << 47, 5);
    Tuple found;
    ColumnFile *file = column_file_create(open(path.text, O_RDWR | O_CREAT, 0600), path.text,
                                          sizeof tuple, far, 1);
    assert_int_equal(column_file_write(file, 0, 1, &tuple), 0);
    assert_true(size_of(path.text) >= (far + 1) * 12);
    column_file_read(file, 0, 1, &found);
    assert_memory_equal(&found, &tuple, sizeof tuple);
    column_file_destroy(file);
}

static uint64_t count_wrong_items(void *file, size_t begin, size_t end) {
    uint32_t items[TUPLE_SPAN];
    uint64_t wrong = 0;
    column_file_read(file, begin, end, items);
    for (size_t i = begin; i < end; i++)
        wrong += items[i - begin] != i;
    return wrong;
}

// The spans straddle the blocks, and the threads all want the same block at once.
static void threads_share_the_blocks_of_a_file(void **state) {
    (void)state;
    const size_t count = 12 * LONGEST_BLOCK + 77;
    const size_t round = 50000;
    TestPath path = test_path("blocks");
    ColumnFile *file =
        column_file_create(open(path.text, O_RDWR | O_CREAT, 0600), path.text, sizeof(uint32_t),
                           (int64_t)count * group_of(MPI_COMM_WORLD).rank, count);
    uint32_t *items = NEW_ARRAY(uint32_t, count);
    for (uint32_t i = 0; i < count; i++)
        items[i] = i;
    for (size_t at = 0; at < count; at += round)
        assert_int_equal(column_file_write(file, at, min_size(at + round, count), items + at), 0);
    assert_int_equal(parallel_for(count, 1000, count_wrong_items, file), 0);
    assert_in_range(column_file_cost(file).bytes, count * sizeof *items, 2 * count * sizeof *items);
    array_destroy(items);
    column_file_destroy(file);
}

static void a_list_that_is_given_up_makes_the_same_tuples_again(void **state) {
    (void)state;
    Group group = group_of(MPI_COMM_WORLD);
    Generation generation = generation_at(11);
    TupleList list;
    assert_true(
        tuple_list_generate(&list, &group, &generation, (TupleStorage){0}, NULL, &(Problem){0}));
    tuple_list_regenerate(&list);
    assert_null(list.tuples);
    expect_generated(&list, &group, &generation.recipe);
}

static void flip_last_byte(const char *path) {
    if (group_of(MPI_COMM_WORLD).rank == 0) {
        int descriptor = open(path, O_RDWR);
        unsigned char byte = 0;
        assert_int_equal(pread(descriptor, &byte, 1, size_of(path) - 1), 1);
        byte ^= 1;
        assert_int_equal(pwrite(descriptor, &byte, 1, size_of(path) - 1), 1);
        close(descriptor);
    }
    MPI_Barrier(MPI_COMM_WORLD);
}

static void a_reused_file_is_checked_to_its_last_byte(void **state) {
    (void)state;
    TestPath path = test_path("reused");
    TupleStorage storage = {path.text, graph_write_column};
    Generation unweighted = generation_at(10);
    Generation other_seed = generation_at(10);
    Generation same_size = generation_at(11);
    unweighted.weighted = false;
    other_seed.recipe.seeds.second++;
    same_size.recipe.edgefactor /= 2;

    Group group = group_of(MPI_COMM_WORLD);
    assert_true(
        graph_write(&group, &unweighted, path.text, (FormatChoice){0}, NULL, &(Problem){0}));
    assert_contains(generate(other_seed, storage).message, "reused: its content is not");
    assert_contains(generate(same_size, storage).message, "reused: its content is not");
    assert_int_equal(files_matching("reused*"), 1);
    assert_string_equal(generate(generation_at(10), storage).message, "");
    flip_last_byte(test_path("reused.weights").text);
    assert_contains(generate(generation_at(10), storage).message, "reused.weights: its content");
    flip_last_byte(path.text);
    assert_contains(generate(generation_at(10), storage).message, "reused: its content");
}

static void written_files_read_back(void **state) {
    (void)state;
    static const char *const names[] = {"out", "out.bin.gz", "out.wel", "out.csv.gz"};
    Group group = group_of(MPI_COMM_WORLD);
    group.message_limit = 10007; // several writes for each rank's bytes
    Generation generation = generation_at(10);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        TestPath path = test_path(names[i]);
        Problem problem = {0};
        InputGraph graph;
        TupleList list;
        InputRequest request = {.path = path.text, .weighted = true};
        assert_true(graph_write(&group, &generation, path.text, (FormatChoice){0}, NULL, &problem));
        assert_true(input_read(&graph, &list, &group, &request, NULL, &problem));
        expect_generated(&list, &group, &generation.recipe);
        input_destroy(&graph);
    }
}

static int files_created_by_mpi;

int MPI_File_open(MPI_Comm comm, const char *filename, int amode, MPI_Info info, MPI_File *fh) {
    files_created_by_mpi += (amode & MPI_MODE_CREATE) && access(filename, F_OK) != 0;
    return PMPI_File_open(comm, filename, amode, info, fh);
}

static void mpi_creates_shared_files_so_that_striping_hints_apply(void **state) {
    (void)state;
    Group group = group_of(MPI_COMM_WORLD);
    files_created_by_mpi = 0;
    assert_string_equal(
        generate(generation_at(6), (TupleStorage){test_path("striped").text, graph_write_column})
            .message,
        "");
    assert_int_equal(group_total(&group, (uint64_t)files_created_by_mpi), 2);
}

// The limit is on the last rank alone, and for a shared file shows only in the middle of writing.
static void a_full_disk_on_one_rank_ends_all_and_destroys_nothing(void **state) {
    (void)state;
    Group group = group_of(MPI_COMM_WORLD);
    Generation generation = generation_at(10);
    TestPath old = test_file("old.el", "data", 4, SAVE_PLAIN);
    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    signal(SIGXFSZ, SIG_IGN);
    if (group.rank == group.size - 1)
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){100000, before.rlim_max});
    Problem writing = {0};
    graph_write(&group, &generation, old.text, (FormatChoice){0}, NULL, &writing);
    Problem scratch = generate(generation_at(13), (TupleStorage){old.text, NULL});
    Problem reuse = generate(generation, (TupleStorage){test_path("new").text, graph_write_column});
    setrlimit(RLIMIT_FSIZE, &before);

    assert_int_equal(writing.status, STATUS_RESOURCES);
    assert_int_equal(scratch.status, STATUS_RESOURCES);
    assert_int_equal(reuse.status, STATUS_RESOURCES);
    assert_int_equal(size_of(old.text), 4);
    assert_int_equal(
        files_matching("*.partial*") + files_matching("new*") + files_matching("old.el?*"), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_storage_holds_the_generators_tuples),
        cmocka_unit_test(a_temporary_list_leaves_a_file_of_its_name_alone),
        cmocka_unit_test(offsets_pass_four_gibibytes),
        cmocka_unit_test(threads_share_the_blocks_of_a_file),
        cmocka_unit_test(a_list_that_is_given_up_makes_the_same_tuples_again),
        cmocka_unit_test(a_reused_file_is_checked_to_its_last_byte),
        cmocka_unit_test(written_files_read_back),
        cmocka_unit_test(mpi_creates_shared_files_so_that_striping_hints_apply),
        cmocka_unit_test(a_full_disk_on_one_rank_ends_all_and_destroys_nothing),
    };
    return run_mpi_tests(tests);
}
