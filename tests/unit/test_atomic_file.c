#include "io/atomic_file.h"
#include "io/text_file.h"
#include "tests/support/mpi_tests.h"
#include "tests/support/test_files.h"

#include <glob.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

// Also that no temporary file is left.
static void expect_content(const char *path, const char *expected) {
    char *text = text_file_load(path, 100, &(Problem){0});
    assert_string_equal(text, expected);
    free(text);
    glob_t found;
    assert_int_equal(glob(test_path("*.partial").text, 0, NULL, &found), GLOB_NOMATCH);
    globfree(&found);
}

static void a_file_changes_only_when_committed(void **state) {
    (void)state;
    TestPath path = test_file("record", "old\n", 4, SAVE_PLAIN);
    Problem problem = {0};
    AtomicFile file;
    assert_true(atomic_file_probe(path.text, REPLACE_EXISTING, &problem));
    assert_true(atomic_file_open(&file, path.text, REPLACE_EXISTING, &problem));
    fputs("half", file.stream);
    atomic_file_abandon(&file);
    expect_content(path.text, "old\n");
    assert_true(atomic_file_write(path.text, REPLACE_EXISTING, "new\n", 4, &problem));
    expect_content(path.text, "new\n");
}

static void a_file_that_appears_meanwhile_is_kept(void **state) {
    (void)state;
    TestPath path = test_path("raced");
    Problem problem = {0};
    AtomicFile late;
    assert_true(atomic_file_open(&late, path.text, KEEP_EXISTING, &problem));
    assert_true(atomic_file_write(path.text, KEEP_EXISTING, "first\n", 6, &problem));
    assert_false(atomic_file_commit(&late, &problem));
    assert_contains(problem.message, "exists already");
    assert_false(atomic_file_probe(path.text, KEEP_EXISTING, &problem));
    expect_content(path.text, "first\n");
}

static void links_and_permissions_survive(void **state) {
    (void)state;
    TestPath target = test_file("target", "old\n", 4, SAVE_PLAIN);
    TestPath link = test_path("link");
    struct stat status;
    assert_int_equal(symlink("target", link.text) | chmod(target.text, 0640), 0);
    assert_true(atomic_file_write(link.text, REPLACE_EXISTING, "new\n", 4, &(Problem){0}));
    expect_content(target.text, "new\n");
    assert_int_equal(stat(target.text, &status), 0);
    assert_int_equal(status.st_mode & 0777, 0640);
}

static void unwritable_places_are_refused(void **state) {
    (void)state;
    Problem problem = {0};
    assert_int_equal(mkfifo(test_path("pipe").text, 0600), 0);
    assert_false(atomic_file_probe(test_path("pipe").text, REPLACE_EXISTING, &problem));
    assert_contains(problem.message, "not a regular file");
    assert_false(atomic_file_probe(test_path("no/such").text, REPLACE_EXISTING, &problem));
    assert_int_equal(problem.status, STATUS_USAGE);
    assert_false(atomic_file_probe("", REPLACE_EXISTING, &problem));
}

static void a_failed_write_keeps_the_old_file(void **state) {
    (void)state;
    TestPath path = test_file("full", "old\n", 4, SAVE_PLAIN);
    Problem problem = {0};
    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){2, before.rlim_max});
    bool written = atomic_file_write(path.text, REPLACE_EXISTING, "new\n", 4, &problem);
    setrlimit(RLIMIT_FSIZE, &before);
    assert_false(written);
    assert_int_equal(problem.status, STATUS_RESOURCES);
    expect_content(path.text, "old\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_changes_only_when_committed),
        cmocka_unit_test(a_file_that_appears_meanwhile_is_kept),
        cmocka_unit_test(links_and_permissions_survive),
        cmocka_unit_test(unwritable_places_are_refused),
        cmocka_unit_test(a_failed_write_keeps_the_old_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
