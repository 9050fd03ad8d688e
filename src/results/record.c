#include "results/record.h"

#include "base/memory.h"
#include "results/consistency.h"
#include "results/eligibility.h"
#include "results/seal.h"
#include "results/statistics.h"
#include "settings/settings.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void put_statistics(json_t *all, const char *key, Statistics statistics) {
    json_t *figures = put_object(all, key);
    for (int i = 0; i < STAT_COUNT; i++)
        put_number(figures, statistic_name((Statistic)i, strcmp(key, "teps") == 0),
                   statistics.of[i]);
}

static void put_field_statistics(json_t *all, const json_t *searches, const char *key,
                                 bool validated_only) {
    double *values = allocate(json_array_size(searches), sizeof *values);
    size_t count = 0;
    for (size_t i = 0; i < json_array_size(searches); i++)
        if (!validated_only || flag_at(json_array_get(searches, i), "validated"))
            values[count++] = number_at(json_array_get(searches, i), key);
    if (count > 0)
        put_statistics(all, key, statistics_of(values, count));
    free(values);
}

static void score_kernel(json_t *kernel) {
    const json_t *searches = json_at(kernel, "searches");
    size_t count = json_array_size(searches);
    json_t *all = put_object(kernel, "statistics");
    put_number(kernel, "harmonic_mean_teps", 0);
    if (count == 0)
        return;
    put_field_statistics(all, searches, "time", false);
    put_field_statistics(all, searches, "nedge", false);
    double *seconds_per_edge = allocate(count, sizeof(double));
    for (size_t i = 0; i < count; i++) {
        const json_t *search = json_array_get(searches, i);
        seconds_per_edge[i] = number_at(search, "time") / number_at(search, "nedge");
    }
    Statistics teps = statistics_of_teps(seconds_per_edge, count);
    free(seconds_per_edge);
    put_statistics(all, "teps", teps);
    put_number(kernel, "harmonic_mean_teps", teps.of[STAT_MEAN]);
    put_field_statistics(all, searches, "validate_time", true);
}

void record_conclude(json_t *record) {
    for (int id = 0; id < KERNEL_COUNT; id++) {
        json_t *kernel = json_at(record, kernel_names[id]);
        if (kernel_takes_keys((KernelId)id) && json_is_object(kernel))
            score_kernel(kernel);
    }
    json_t *objections = eligibility_objections(record);
    put_flag(record, "submittable", json_array_size(objections) == 0);
    json_object_set_new(record, "not_submittable_because", objections);
    put_text(record, "size_class", size_class_of((int)fmin(number_at(record, "graph.scale"), 64)));
    put_text(record, "seal", seal_of(record).text);
}

// Another machine's arithmetic may differ in the last digits.
static bool same_figures(json_t *stated, json_t *computed) {
    if (json_is_number(stated) && json_is_number(computed))
        return fabs(json_number_value(stated) - json_number_value(computed)) <=
               1e-9 * fabs(json_number_value(computed));
    if (!json_is_object(stated) || !json_is_object(computed))
        return stated == computed || json_equal(stated, computed);
    for (void *at = json_object_iter(computed); at; at = json_object_iter_next(computed, at))
        if (!same_figures(json_object_get(stated, json_object_iter_key(at)),
                          json_object_iter_value(at)))
            return false;
    return true;
}

// The path of a field that does not follow from the measurements, or NULL. The wording of the
// objections is free to change, so only their verdict is compared.
static const char *wrong_conclusion(const json_t *record) {
    static const char *const paths[] = {
        "bfs.harmonic_mean_teps", "bfs.statistics", "sssp.harmonic_mean_teps",
        "sssp.statistics",        "submittable",    "size_class",
    };
    json_t *again = json_deep_copy(record);
    record_conclude(again);
    const char *wrong = NULL;
    for (size_t i = 0; !wrong && i < sizeof paths / sizeof paths[0]; i++)
        if (!same_figures(json_at(record, paths[i]), json_at(again, paths[i])))
            wrong = paths[i];
    json_decref(again);
    return wrong;
}

bool record_verify(json_t *record, const char *path, Problem *problem) {
    bool sealed = strcmp(text_at(record, "seal"), seal_of(record).text) == 0;
    const char *wrong = wrong_conclusion(record);
    if (wrong)
        return problem_set(problem, STATUS_INVALID,
                           "%s fails verification: %s does not follow from its searches%s", path,
                           wrong, sealed ? "" : ", and the seal does not match its content");
    if (!sealed)
        return problem_set(problem, STATUS_INVALID,
                           "%s fails verification: the seal does not match its content, which has "
                           "changed since the run wrote it",
                           path);
    const char *contradiction = record_contradiction(record);
    return !contradiction ||
           problem_set(problem, STATUS_INVALID, "%s fails verification: %s", path, contradiction);
}

json_t *record_load(const char *path, Problem *problem) {
    json_t *record = document_load(path, RECORD_FORMAT, problem);
    if (!record || record_verify(record, path, problem))
        return record;
    json_decref(record);
    return NULL;
}
