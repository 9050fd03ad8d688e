#include "results/eligibility.h"

#include "base/numbers.h"
#include "base/phrase.h"
#include "io/document.h"
#include "settings/settings.h"

#include <stdarg.h>
#include <string.h>

__attribute__((format(printf, 2, 3))) static void object(json_t *reasons, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    json_array_append_new(reasons, json_vsprintf(format, arguments));
    va_end(arguments);
}

static void judge_graph(const json_t *graph, json_t *reasons) {
    const char *family = text_at(graph, "family");
    if (strcmp(family, "file") == 0) {
        object(reasons, "the graph comes from a file, not from the standard generator");
        return;
    }
    if (strcmp(family, "kronecker") != 0) {
        object(reasons, "the graph's family is %s, not kronecker", family);
        return;
    }
    if (strcmp(text_at(graph, "initiator"), "0.57,0.19,0.19") != 0)
        object(reasons, "the initiator is %s, not 0.57,0.19,0.19", text_at(graph, "initiator"));
    if (strcmp(text_at(graph, "seed"), "2,3") != 0)
        object(reasons, "the seeds are %s, not 2,3", text_at(graph, "seed"));
    if (number_at(graph, "edgefactor") != STANDARD_EDGEFACTOR)
        object(reasons, "the edgefactor is %g, not 16", number_at(graph, "edgefactor"));
}

static void judge_searches(const char *kernel, const json_t *searches, json_t *reasons) {
    size_t count = json_array_size(searches);
    size_t unchecked = 0;
    for (size_t i = 0; i < count; i++)
        unchecked += !flag_at(json_array_get(searches, i), "validated");
    if (count != STANDARD_KEYS)
        object(reasons, "%s searched from %zu key%s, not 64", kernel, count, plural((double)count));
    if (unchecked > 0)
        object(reasons, "%zu of the %zu %s searches %s not validated", unchecked, count, kernel,
               unchecked == 1 ? "was" : "were");
}

// In records of the first release only the whole run has a `complete` flag, not each kernel.
bool eligibility_has_score(const json_t *record, const char *kernel) {
    return json_at(record, kernel) && !json_at(record, "failed_validation") &&
           (flag_at(record, "complete") || flag_at(json_at(record, kernel), "complete"));
}

const char *timing_of(const json_t *document) {
    return json_at(document, "timing") ? text_at(document, "timing") : "real";
}

bool timing_is_real(const json_t *document) {
    return strcmp(timing_of(document), "real") == 0;
}

json_t *eligibility_objections(const json_t *record) {
    json_t *reasons = json_array();
    if (!timing_is_real(record))
        object(reasons, "the times are not real (%s): %s", timing_of(record),
               text_at(record, "timing_because"));
    if (json_at(record, "failed_validation"))
        object(reasons, "a result failed validation: %s", text_at(record, "failed_validation"));
    else if (!eligibility_has_score(record, "bfs") && !eligibility_has_score(record, "sssp") &&
             !flag_at(record, "complete"))
        object(reasons, "the run is incomplete: it was stopped before its end");
    judge_graph(json_at(record, "graph"), reasons);
    if (!flag_at(record, "keys.sampled"))
        object(reasons, "the keys were given with --roots, not sampled");
    bool any_kernel = false;
    for (int id = 0; id < KERNEL_COUNT; id++) {
        const json_t *kernel = json_at(record, kernel_names[id]);
        any_kernel = any_kernel || kernel;
        if (json_is_false(json_at(kernel, "complete")))
            continue;
        if (kernel && kernel_takes_keys((KernelId)id))
            judge_searches(kernel_names[id], json_at(kernel, "searches"), reasons);
        else if (kernel)
            object(reasons, "%s is not a Graph500 kernel", kernel_names[id]);
    }
    if (!any_kernel)
        object(reasons, "no kernel was run");
    return reasons;
}

const char *size_class_of(int scale) {
    static const struct {
        int scale;
        const char *name;
    } classes[] = {{42, "huge"},  {39, "large"}, {36, "medium"},
                   {32, "small"}, {29, "mini"},  {SMALLEST_CLASS_SCALE, "toy"}};
    for (size_t i = 0; i < COUNT_OF(classes); i++)
        if (scale >= classes[i].scale)
            return classes[i].name;
    return NULL;
}
