// Tuples that are generated again must be those that were stored.
#include "base/memory.h"
#include "generator/generator.h"
#include "tests/support/defaults.h"
#include "tests/support/mpi_tests.h"
#include "tuples/digest.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

typedef enum { REORDERED, OTHER_END, OTHER_WEIGHT, SWAPPED_WEIGHTS } Change;

// The exit status of a pass over the generator's tuples, when the stored ones had that change.
static int status_of_pass(Change change) {
    Recipe recipe = recipe_standard(10);
    TupleOrigin origin = {.generator = generator_create(&recipe, SIMD_SCALAR)};
    TupleBuffer *buffer = NEW(TupleBuffer);
    Tuple *tuples = buffer->tuples;
    float *weights = buffer->weights;
    generator_fill(origin.generator, 0, 2, tuples, weights);
    const Tuple stored[] = {
        tuples[1], tuple_make(tuple_v(tuples[0]), tuple_u(tuples[0]) ^ (change == OTHER_END))};
    const float stored_weights[] = {weights[change != SWAPPED_WEIGHTS],
                                    change == OTHER_WEIGHT ? 1
                                                           : weights[change == SWAPPED_WEIGHTS]};
    digest_add(&origin.digest, (TupleSpan){stored, stored_weights, 2});
    const TupleList list = {.count = 2, .weighted = true, .regenerates = true, .origin = &origin};
    fflush(NULL);
    pid_t child = fork();
    if (child == 0) {
        close(STDERR_FILENO);
        tuple_list_read(&list, 0, 2, true, buffer);
        tuple_list_end_pass(&list, true);
        _exit(STATUS_OK);
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFEXITED(status));
    generator_destroy(origin.generator);
    free(buffer);
    return WEXITSTATUS(status);
}

static void only_the_order_may_differ(void **state) {
    (void)state;
    assert_int_equal(status_of_pass(REORDERED), STATUS_OK);
    for (Change change = OTHER_END; change <= SWAPPED_WEIGHTS; change++)
        assert_int_equal(status_of_pass(change), STATUS_RESOURCES);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(only_the_order_may_differ)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
