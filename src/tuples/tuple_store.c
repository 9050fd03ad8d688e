#include "tuples/tuple_store.h"

#include "base/atomic.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "base/parallel.h"
#include "base/scratch.h"
#include "comm/group.h"
#include "generator/generator.h"
#include "io/atomic_file.h"
#include "tuples/digest.h"
#include "tuples/tuple_file.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// Between rounds the ranks show progress and learn of each other's failures.
enum { MOST_ROUNDS = 64, SMALLEST_ROUND = 1 << 22 };

// One pass of the generator over this rank's run, which either stores or compares its tuples.
typedef struct {
    const TupleList *list;
    bool compare;
    Column column;      // the one to compare
    size_t round_begin; // in this rank's run
    int write_error;
} Pass;

// Returns whether the span failed.
static uint64_t generate_span(void *context, size_t begin, size_t end) {
    Pass *pass = context;
    const TupleList *list = pass->list;
    size_t first = pass->round_begin + begin;
    SCRATCH(TupleBuffer, fresh, 1);
    TupleSpan span = {fresh->tuples, fresh->weights, end - begin};
    double began = omp_get_wtime();
    generator_fill(list->origin->generator, list->first + (int64_t)first, span.count, fresh->tuples,
                   list->weighted ? fresh->weights : NULL);
    if (pass->column == COLUMN_TUPLES)
        ADD_SHARED(&list->origin->generating_ns, (uint64_t)(1e9 * (omp_get_wtime() - began)));
    if (pass->compare && pass->column == COLUMN_TUPLES)
        tuple_list_note(list, first, span);
    if (pass->compare)
        return !column_file_holds(list->file->columns[pass->column], first, first + span.count,
                                  span_column(span, pass->column));
    int error = tuple_list_write(list, first, span);
    if (error)
        __atomic_store_n(&pass->write_error, error, __ATOMIC_RELAXED);
    return error != 0;
}

// Collective. False on every rank if a span failed on any.
static bool run_pass(Pass *pass, const Group *group, const char *phase, Progress *progress) {
    size_t count = pass->list->count;
    size_t rounds = min_size(pass->list->total / group->size / SMALLEST_ROUND + 1, MOST_ROUNDS);
    bool failed = false;
    progress_begin(progress, phase);
    for (size_t round = 0; round < rounds && !failed; round++) {
        pass->round_begin = share_begin(count, rounds, round);
        size_t length = share_begin(count, rounds, round + 1) - pass->round_begin;
        failed = group_any(group, parallel_for(length, TUPLE_SPAN, generate_span, pass) != 0);
        progress_update(progress, (double)(round + 1) / (double)rounds);
    }
    progress_end(progress);
    return !failed;
}

static bool fill_list(const TupleList *list, const Group *group, Progress *progress,
                      Problem *problem) {
    if (!share_problem(group, problem))
        return false;
    Pass pass = {.list = list};
    if (run_pass(&pass, group, "generating", progress))
        tuple_list_flush(list, problem);
    else if (pass.write_error)
        problem_cannot_write(problem, list->file->path, pass.write_error);
    return share_problem(group, problem);
}

static bool open_reused_column(const TupleList *list, Column column, const char *path,
                               Problem *problem) {
    struct stat status;
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK); // a pipe must not block
    if (descriptor < 0)
        return problem_cannot_read(problem, path, strerror(errno));
    if (fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode)) {
        close(descriptor);
        return problem_set(problem, STATUS_USAGE, "cannot reuse %s: it is not a regular file",
                           path);
    }
    list->file->columns[column] =
        column_file_create(descriptor, path, column_size(column), list->first, list->count);
    int64_t bytes = list->total * (int64_t)column_size(column);
    if (status.st_size != bytes)
        return problem_set(problem, STATUS_USAGE,
                           "cannot reuse %s: it has %" PRId64 " bytes where this graph has %" PRId64
                           ", so it is truncated or from another SCALE or edgefactor; remove it or "
                           "name another TMPFILE",
                           path, (int64_t)status.st_size, bytes);
    return true;
}

static bool first_rank_finds(const Group *group, const char *path) {
    return group_any(group, group->rank == 0 && access(path, F_OK) == 0);
}

// Writes the column if it is absent, and in any case compares all of it with the generator's.
static bool reuse_column(Pass *pass, const Group *group, const Generation *generation,
                         ColumnWriter *write_column, Progress *progress, Problem *problem) {
    ColumnPath path = column_path(pass->list->file->path, pass->column);
    if (!first_rank_finds(group, path.text) &&
        !write_column(group, generation, pass->column, path.text, progress, problem)) {
        if (!first_rank_finds(group, path.text))
            return false;
        *problem = (Problem){0}; // another job wrote it meanwhile
    }
    open_reused_column(pass->list, pass->column, path.text, problem);
    if (!share_problem(group, problem))
        return false;
    return run_pass(pass, group, "checking the edge file", progress) ||
           problem_set(problem, STATUS_USAGE,
                       "cannot reuse %s: its content is not this graph's, so it is damaged or from "
                       "another seed, SCALE or family; remove it or name another TMPFILE",
                       path.text);
}

static bool reuse_file(const TupleList *list, const Group *group, const Generation *generation,
                       ColumnWriter *write_column, Progress *progress, Problem *problem) {
    Pass tuples = {.list = list, .compare = true, .column = COLUMN_TUPLES};
    Pass weights = tuples;
    weights.column = COLUMN_WEIGHTS;
    return reuse_column(&tuples, group, generation, write_column, progress, problem) &&
           (!list->weighted ||
            reuse_column(&weights, group, generation, write_column, progress, problem));
}

bool tuple_list_generate(TupleList *list, const Group *group, const Generation *generation,
                         TupleStorage storage, Progress *progress, Problem *problem) {
    int64_t total = recipe_tuples(&generation->recipe);
    size_t first = share_begin(total, group->size, group->rank);
    *list = (TupleList){.total = total,
                        .first = (int64_t)first,
                        .count = share_begin(total, group->size, group->rank + 1) - first,
                        .weighted = generation->weighted};
    bool reuses = storage.path && storage.reuse;
    if (reuses) {
        list->origin = NEW(TupleOrigin);
        list->file = tuple_file_create(storage.path);
    } else {
        tuple_list_allocate(list, storage.path, problem);
    }
    list->origin->generator = generator_create(&generation->recipe, generation->simd);
    bool made = reuses ? reuse_file(list, group, generation, storage.reuse, progress, problem)
                       : fill_list(list, group, progress, problem);
    if (!made)
        tuple_list_destroy(list);
    return made;
}

static ReadCost cost_of_column(const TupleList *list, Column column) {
    return column_file_cost(list->file ? list->file->columns[column] : NULL);
}

uint64_t tuple_list_bytes_read(const TupleList *list) {
    return list->origin->bytes_read + cost_of_column(list, COLUMN_TUPLES).bytes +
           cost_of_column(list, COLUMN_WEIGHTS).bytes;
}

static void release_storage(TupleList *list) {
    for (size_t i = 0; list->file && i < COUNT_OF(list->file->columns); i++)
        column_file_destroy(list->file->columns[i]);
    free(list->file);
    array_destroy(list->tuples);
    array_destroy(list->weights);
    list->file = NULL;
    list->tuples = NULL;
    list->weights = NULL;
}

void tuple_list_destroy(TupleList *list) {
    release_storage(list);
    if (list->origin)
        generator_destroy(list->origin->generator);
    free(list->origin);
    *list = (TupleList){0};
}

PassTimes tuple_list_pass_times(const TupleList *list, const Group *group) {
    ReadCost tuples = cost_of_column(list, COLUMN_TUPLES);
    double ns = (double)(tuples.ns + cost_of_column(list, COLUMN_WEIGHTS).ns);
    double passes = (double)tuples.bytes / (double)(max_size(list->count, 1) * sizeof(Tuple));
    double a_second = 1e9 * omp_get_max_threads();
    return (PassTimes){group_largest(group, passes > 0 ? ns / passes / a_second : 0),
                       group_largest(group, (double)list->origin->generating_ns / a_second)};
}

void tuple_list_regenerate(TupleList *list) {
    list->origin->bytes_read = tuple_list_bytes_read(list);
    release_storage(list);
    list->regenerates = true;
}

typedef struct {
    const TupleList *list;
    Digest found;
} Review;

static uint64_t review_span(void *context, size_t begin, size_t end) {
    Review *review = context;
    digest_add(&review->found, tuple_list_read(review->list, begin, end, true, NULL));
    return 0;
}

bool tuple_list_is_intact(const TupleList *list, const Group *group, Problem *problem) {
    Review review = {.list = list};
    parallel_for(list->file ? 0 : list->count, TUPLE_SPAN, review_span, &review);
    if (!list->file && memcmp(&review.found, &list->origin->digest, sizeof(Digest)) != 0)
        problem_tuples_changed(problem);
    return share_problem(group, problem);
}

uint64_t tuple_list_fingerprint(const TupleList *list, const Group *group) {
    return group_total(group, list->origin->fingerprint);
}

Footprint tuple_list_footprint(const JobShape *shape, bool in_file) {
    double count = shape->tuples / shape->ranks;
    double kept = 0;
    for (int column = 0; column <= shape->weighted; column++) {
        size_t size = column_size((Column)column);
        kept += in_file ? column_file_bytes(size, count, shape->threads) : count * (double)size;
    }
    const double buffers = 2; // of a thread: for what it reads, and what it makes of that
    return (Footprint){kept, buffers * sizeof(TupleBuffer) * shape->threads};
}
