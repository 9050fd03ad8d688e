// Linked into the model build. With MODEL_JOB=SCALE,RANKS a small job on the standard graph takes
// the code paths of that large one, and each class of its vertices holds the same share of the
// edges' ends.
#ifndef MODEL
#define MODEL
#endif
#include "base/model.h"
#include "base/thresholds.h"
#include "graph/graph.h"
#include "tests/support/defaults.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define THRESHOLD_ROW(name, value, shrunk) {value, shrunk},
static struct { uint64_t value, shrunk; } table[] = {THRESHOLDS(THRESHOLD_ROW)};

static JobShape large; // no ranks without MODEL_JOB

static JobShape standard_job(int scale, int ranks) {
    Recipe recipe = recipe_standard(scale);
    return (JobShape){(double)recipe_vertices(&recipe), recipe_connected_vertices(&recipe),
                      (double)recipe_tuples(&recipe), ranks, .degrees = recipe_degrees(&recipe)};
}

static void shrink_if(bool passed, Threshold which) {
    if (passed)
        table[which].value = table[which].shrunk;
}

static void shrink_if_above(double size, Threshold which) {
    shrink_if(size > (double)table[which].value, which);
}

// The other entries concern a rank's own share, its threads or the graph's depth.
static void take_paths_of(const JobShape *job) {
    shrink_if(!graph_fits(job), MOST_NARROW_INDICES);
    shrink_if_above(job->vertices / job->ranks, LONGEST_NARROW_RUN);
    shrink_if_above(job->vertices - 1, HIGHEST_NARROW_LABEL);
    shrink_if_above(job->vertices - 1, HIGHEST_VECTOR_LABEL);
    shrink_if_above(job->ranks, MOST_TABLE_COPIES);
    shrink_if_above(job->ranks, FEW_MEMBERS);
    shrink_if_above(job->ranks, MOST_PRIVATE_COUNTS);
    shrink_if_above(job->ranks + 1.0, FEWEST_RANKS_FOR_RELAY);
}

__attribute__((constructor)) static void read_job(void) {
    const char *text = getenv("MODEL_JOB");
    if (!text)
        return;
    char *end = NULL;
    long scale = strtol(text, &end, 10);
    long ranks = *end == ',' ? strtol(end + 1, &end, 10) : 0;
    if (*end || scale < 1 || scale > LARGEST_SCALE || ranks < 1 || ranks > INT_MAX) {
        fprintf(stderr, "tepsmark: MODEL_JOB must be SCALE,RANKS, such as 43,152064, not '%s'\n",
                text);
        exit(STATUS_USAGE);
    }
    JobShape job = standard_job((int)scale, (int)ranks);
    take_paths_of(&job);
    large = job;
}

uint64_t threshold(Threshold which) {
    return table[which].value;
}

// The smallest standard graph with about so many connected vertices, or so many arcs.
static JobShape small_job(double connected_vertices, double arcs) {
    JobShape job = standard_job(1, 1);
    for (int scale = 2;
         scale <= LARGEST_SCALE &&
         (M_SQRT2 * job.connected_vertices < connected_vertices || M_SQRT2 * 2 * job.tuples < arcs);
         scale++)
        job = standard_job(scale, 1);
    return job;
}

static double connected_in_class(const JobShape *job, int index) {
    return -job->degrees.vertices[index] * expm1(-job->degrees.mean[index]);
}

static double share_of_class(const JobShape *job, int index) {
    return job->degrees.vertices[index] * job->degrees.mean[index] / (2 * job->tuples);
}

// Spends an amount of one measure on the best-connected vertices, and gives their other measure.
typedef double Measure(const JobShape *job, int index);
static double convert(const JobShape *job, double amount, Measure *from, Measure *to) {
    double result = 0;
    for (int i = 0; i < job->degrees.count && amount > 0; i++) {
        result += fmin(amount / from(job, i), 1) * to(job, i);
        amount -= from(job, i);
    }
    return result;
}

double vertices_of_ranks(double some_ranks, double connected_vertices, int ranks) {
    if (!large.ranks || some_ranks >= large.ranks)
        return some_ranks * (connected_vertices / (large.ranks ? 1 : ranks));
    double share = convert(&large, some_ranks * large.connected_vertices / large.ranks,
                           connected_in_class, share_of_class);
    JobShape small = small_job(connected_vertices, 0);
    return convert(&small, share, share_of_class, connected_in_class);
}

// Degrees come in steps, so the class may have a smaller share here, but has no larger one.
double degree_by_rule(DegreeRule *rule, double arcs, int ranks) {
    if (!large.ranks)
        return rule(arcs, ranks);
    double degree = rule(2 * large.tuples, large.ranks);
    double share = 0;
    for (int i = 0; i < large.degrees.count && large.degrees.mean[i] > degree; i++)
        share += share_of_class(&large, i);
    JobShape small = small_job(0, arcs);
    int first_outside = 0;
    while (first_outside + 1 < small.degrees.count &&
           share >= share_of_class(&small, first_outside))
        share -= share_of_class(&small, first_outside++);
    return exp2(ceil(log2(fmax(small.degrees.mean[first_outside], 1))));
}
