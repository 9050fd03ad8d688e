#include "harness/key_choice.h"

#include "base/memory.h"
#include "generator/keys.h"
#include "harness/vertex_names.h"

static void test_keys(void *context, const int64_t *candidates, size_t count, uint64_t *eligible) {
    const Workload *workload = context;
    for (size_t i = 0; i < count; i++)
        eligible[i] = workload->engine->owns_connected(workload->graph, candidates[i]);
    group_sum(&workload->job->world, eligible, count);
}

static Keys sample(const Workload *workload, size_t wanted) {
    Keys keys = {.roots = allocate(wanted, sizeof(int64_t))};
    keys.count =
        keys_sample(workload->job->settings->seeds, workload->source.first, workload->source.range,
                    test_keys, (void *)workload, wanted, keys.roots);
    return keys;
}

static bool take_roots(const Workload *workload, const Words *labels, Keys *keys,
                       Problem *problem) {
    *keys = (Keys){labels->count, allocate(labels->count, sizeof(int64_t))};
    for (size_t i = 0; i < labels->count; i++) {
        int64_t root = workload_root(workload, labels->texts[i], problem);
        if (root < 0)
            return false;
        if (!group_any(&workload->job->world,
                       workload->engine->owns_connected(workload->graph, root)))
            return problem_set(problem, STATUS_USAGE,
                               "root %.200s has no edge to another vertex, so there is "
                               "nothing to search",
                               labels->texts[i]);
        keys->roots[i] = root;
    }
    return true;
}

bool keys_scored(const Workload *workload, Keys *keys, Problem *problem) {
    const Settings *settings = workload->job->settings;
    if (settings->roots.count > 0)
        return take_roots(workload, &settings->roots, keys, problem);
    *keys = sample(workload, (size_t)settings->keys);
    if (keys->count == 0)
        return problem_set(problem, STATUS_USAGE,
                           "the graph has no edge but self-loops, so there is nothing to search");
    if (keys->count < (size_t)settings->keys)
        job_note(workload->job, "keys", "only %zu vertices have an edge; each is a key",
                 keys->count);
    return true;
}

static bool holds(const Keys *keys, int64_t root) {
    for (size_t i = 0; i < keys->count; i++)
        if (keys->roots[i] == root)
            return true;
    return false;
}

Keys keys_unscored(const Workload *workload, const Keys *scored, size_t wanted) {
    Keys keys = sample(workload, STANDARD_KEYS + scored->count + wanted);
    size_t kept = 0;
    for (size_t i = STANDARD_KEYS; i < keys.count && kept < wanted; i++)
        if (!holds(scored, keys.roots[i]))
            keys.roots[kept++] = keys.roots[i];
    keys.count = kept;
    return keys;
}

json_t *keys_to_json(const Workload *workload, const Keys *keys) {
    json_t *array = json_array();
    for (size_t i = 0; i < keys->count; i++)
        json_array_append_new(array, workload_vertex_json(workload, keys->roots[i]));
    return array;
}
