// Linked into a copy of the program with --wrap, so that a fault strikes at a chosen point of the
// project's own code and never inside a library.
//
//   FAIL_ALLOCATION=n   the nth allocation fails, and every later one; 0 prints how many there were
//   KILL_IN_SEARCH=n    the rank dies in the nth search, between two of its levels
//   SLOW_SEARCH=n       the nth search takes two seconds
//   WRONG_SEARCH=n      the nth search gives a wrong parent
//   WRONG_DISTANCE=1    every search for shortest paths gives a wrong distance
//   STEP_CLOCK=n        MPI_Wtime is set back a second in the nth search
//   STOP_SIGNAL=s, STOP_IN=function, STOP_AT=n   the rank gets signal s in its nth call of that
#include "comm/shared_file.h"
#include "generator/generator.h"
#include "kernels/bfs/bfs.h"
#include "kernels/sssp/sssp.h"
#include "validate/bfs_check.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define WRAP(result, name, parameters)                                                             \
    result real_##name parameters __asm__("__real_" #name);                                        \
    result wrapped_##name parameters __asm__("__wrap_" #name);                                     \
    result wrapped_##name parameters

static long allocations, searches, reductions_to_live;

static long setting(const char *name) {
    const char *text = getenv(name);
    return text ? strtol(text, NULL, 10) : -1;
}

__attribute__((destructor)) static void print_count(void) {
    if (setting("FAIL_ALLOCATION") == 0)
        fprintf(stderr, "allocations: %ld\n", allocations);
}

static bool allocation_fails(void) {
    long first_to_fail = setting("FAIL_ALLOCATION");
    if (__atomic_add_fetch(&allocations, 1, __ATOMIC_RELAXED) < first_to_fail || first_to_fail <= 0)
        return false;
    errno = ENOMEM;
    return true;
}

WRAP(void *, calloc, (size_t count, size_t size)) {
    return allocation_fails() ? NULL : real_calloc(count, size);
}

WRAP(void *, realloc, (void *memory, size_t size)) {
    return allocation_fails() ? NULL : real_realloc(memory, size);
}

WRAP(void *, mmap, (void *at, size_t bytes, int protection, int flags, int file, off_t offset)) {
    return allocation_fails() ? MAP_FAILED : real_mmap(at, bytes, protection, flags, file, offset);
}

// Signals this rank at the STOP_AT-th call of the function that STOP_IN names, and waits for the
// end.
static void stop_if_asked(const char *function) {
    static long calls;
    const char *chosen = getenv("STOP_IN");
    if (!chosen || strcmp(chosen, function) != 0 || ++calls != setting("STOP_AT"))
        return;
    raise((int)setting("STOP_SIGNAL"));
    for (;;)
        pause();
}

WRAP(Generator *, generator_create, (const Recipe *recipe, Simd simd)) {
    stop_if_asked("generator_create");
    return real_generator_create(recipe, simd);
}

WRAP(bool, validate_bfs,
     (Validator * validator, int64_t root, const int64_t *parents, BfsFacts *facts,
      Failure *failure)) {
    stop_if_asked("validate_bfs");
    return real_validate_bfs(validator, root, parents, facts, failure);
}

WRAP(Graph *, graph_build, (Grid * grid, const TupleList *tuples, Progress *progress)) {
    stop_if_asked("graph_build");
    return real_graph_build(grid, tuples, progress);
}

WRAP(bool, shared_file_append,
     (SharedFile * file, const void *data, size_t bytes, Problem *problem)) {
    stop_if_asked("shared_file_append");
    return real_shared_file_append(file, data, bytes, problem);
}

WRAP(void, sssp_search,
     (Sssp * sssp, double delta, int64_t root, int64_t *parents, float *distances, Trace *trace)) {
    stop_if_asked("sssp_search");
    real_sssp_search(sssp, delta, root, parents, distances, trace);
    if (setting("WRONG_DISTANCE") > 0)
        distances[0] = 99;
}

WRAP(void, bfs_search,
     (Bfs * bfs, const DirectionRule *rule, int64_t root, int64_t *parents, Trace *trace)) {
    if (++searches == setting("KILL_IN_SEARCH"))
        reductions_to_live = 1;
    if (searches == setting("SLOW_SEARCH"))
        sleep(2);
    stop_if_asked("bfs_search");
    real_bfs_search(bfs, rule, root, parents, trace);
    if (searches == setting("WRONG_SEARCH"))
        parents[0] = parents[0] < 0 ? root : -1;
}

WRAP(double, MPI_Wtime, (void)) {
    return real_MPI_Wtime() - (setting("STEP_CLOCK") > 0 && searches >= setting("STEP_CLOCK"));
}

WRAP(int, MPI_Allreduce,
     (const void *in, void *out, int count, MPI_Datatype type, MPI_Op op, MPI_Comm comm)) {
    if (reductions_to_live > 0 && --reductions_to_live == 0) {
        fputs("killed in a search\n", stderr);
        raise(SIGKILL);
    }
    return real_MPI_Allreduce(in, out, count, type, op, comm);
}
