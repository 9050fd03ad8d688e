#include "formats/input/edges.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "base/parallel.h"

#include <stdlib.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

void edges_resize(Edges *edges, size_t capacity) {
    edges->ends = reallocate(edges->ends, capacity, 2 * sizeof *edges->ends);
    if (edges->weighted)
        edges->weights = reallocate(edges->weights, capacity, sizeof *edges->weights);
    edges->capacity = capacity;
    edges->count = min_size(edges->count, capacity);
}

void edges_destroy(Edges *edges) {
    free(edges->ends);
    free(edges->weights);
    *edges = (Edges){.weighted = edges->weighted};
}

bool edges_fit(size_t count, bool weighted, const InputRequest *request, Problem *problem) {
    size_t bytes = count * (2 * sizeof(uint64_t) + (weighted ? sizeof(float) : 0));
    return request->memory_limit <= 0 || (double)bytes <= request->memory_limit ||
           problem_set(problem, STATUS_RESOURCES,
                       "not enough memory to read %s: a rank's share of its edges needs more "
                       "than the %.1f MiB available; use more nodes",
                       request->path, request->memory_limit / (1 << 20));
}

bool edges_extend(Edges *edges, size_t more, const InputRequest *request, Problem *problem) {
    size_t count = edges->count + more;
    if (!edges_fit(count, edges->weighted, request, problem))
        return false;
    if (count >= edges->capacity)
        edges_resize(edges, count + count / 4 + 1);
    edges->count = count;
    return true;
}

void edges_append(Edges *edges, const Edges *more) {
    for (size_t i = 0; i < more->count; i++)
        edges_push(edges, more->ends[2 * i], more->ends[2 * i + 1], 1);
}

uint64_t edge_hash(uint64_t u, uint64_t v) {
    return XXH3_64bits_withSeed(&u, sizeof u, XXH3_64bits(&v, sizeof v));
}

// An edge and its mirror image cancel.
static uint64_t sum_imbalance(void *context, size_t begin, size_t end) {
    const Edges *edges = context;
    uint64_t imbalance = 0;
    for (const uint64_t *at = edges->ends + 2 * begin; begin++ < end; at += 2)
        imbalance += edge_hash(at[0], at[1]) - edge_hash(at[1], at[0]);
    return imbalance;
}

bool edges_drop_mirror_images(const Group *group, Edges *edges) {
    if (group_total(group, parallel_for(edges->count, EDGES_A_CHUNK, sum_imbalance, edges)) != 0)
        return false;
    size_t mentions = edges->count;
    edges->count = 0;
    for (size_t i = 0; i < mentions; i++)
        if (edges->ends[2 * i] <= edges->ends[2 * i + 1])
            edges_push(edges, edges->ends[2 * i], edges->ends[2 * i + 1],
                       edges->weighted ? edges->weights[i] : 1);
    return true;
}

static void merge_survey(Survey *sum, const Survey *part) {
    sum->loops += part->loops;
    for (int end = 0; end < 2; end++) {
        sum->sums[end] += part->sums[end];
        sum->least[end] = min_int64(sum->least[end], part->least[end]);
        sum->most[end] = max_int64(sum->most[end], part->most[end]);
    }
}

typedef struct {
    const Edges *edges;
    Survey survey;
} Surveying;

static uint64_t survey_chunk(void *context, size_t begin, size_t end) {
    Surveying *job = context;
    Survey part = {.least = {INT64_MAX, INT64_MAX}};
    for (size_t i = begin; i < end; i++) {
        const uint64_t *ends = job->edges->ends + 2 * i;
        int64_t u = (int64_t)min_size(ends[0], INT64_MAX);
        int64_t v = (int64_t)min_size(ends[1], INT64_MAX);
        merge_survey(&part, &(Survey){0, ends[0] == ends[1], {ends[0], ends[1]}, {u, v}, {u, v}});
    }
#pragma omp critical(edge_survey)
    merge_survey(&job->survey, &part);
    return 0;
}

Survey edges_survey(const Group *group, const Edges *edges) {
    Surveying job = {edges, {group_total(group, edges->count), .least = {INT64_MAX, INT64_MAX}}};
    parallel_for(edges->count, EDGES_A_CHUNK, survey_chunk, &job);
    job.survey.loops = group_total(group, job.survey.loops);
    group_sum(group, job.survey.sums, 2);
    group_min(group, job.survey.least, 2);
    group_max(group, job.survey.most, 2);
    return job.survey;
}
