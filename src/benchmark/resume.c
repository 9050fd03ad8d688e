#include "benchmark/resume.h"

#include "comm/group.h"
#include "harness/description.h"

#include <stdlib.h>
#include <string.h>

static bool same_at(const json_t *now, const json_t *earlier, const char *field, const char *path,
                    Problem *problem) {
    const json_t *values[] = {json_at(earlier, field), json_at(now, field)};
    if (values[0] == values[1] || json_equal(values[0], values[1]))
        return true;
    char *texts[2];
    for (size_t i = 0; i < 2; i++)
        texts[i] = values[i] ? json_dumps(values[i], JSON_ENCODE_ANY) : NULL;
    problem_set(problem, STATUS_USAGE,
                "cannot resume %s: its %s is %.200s, but this job's is %.200s; run it as it was "
                "started, or give --record another file",
                path, field, texts[0] ? texts[0] : "not set", texts[1] ? texts[1] : "not set");
    free(texts[0]);
    free(texts[1]);
    return false;
}

static bool all_same(const json_t *now, const json_t *earlier, const char *const *fields,
                     const char *path, Problem *problem) {
    while (*fields && same_at(now, earlier, *fields, path, problem))
        fields++;
    return !*fields;
}

bool resume_check_settings(const Job *job, const json_t *earlier, const char *path,
                           Problem *problem) {
    // clang-format off
    static const char *const fields[] = {
        "provenance.program_version", "provenance.commit", "provenance.sources",
        "provenance.compiler", "provenance.flags", "provenance.mpi_library",
        "ranks", "threads", "timing", "provenance.nodes", "provenance.cores", "provenance.cpu",
        "provenance.binding.cpus_of_ranks", "provenance.binding.omp_proc_bind",
        "settings.scale", "settings.edgefactor", "settings.seed", "settings.family",
        "settings.initiator", "settings.kernels", "settings.keys", "settings.roots",
        "settings.validate", "settings.direction", "settings.alpha", "settings.beta",
        "settings.delta", "settings.tune", "settings.cc-algorithm", NULL,
    };
    // clang-format on
    if (json_at(earlier, "failed_validation"))
        return problem_set(problem, STATUS_INVALID,
                           "cannot resume %s: it failed validation (%.1000s); once the cause is "
                           "mended, give --record another file",
                           path, text_at(earlier, "failed_validation"));
    json_t *now = describe_setup(job);
    if (job->world.rank == 0)
        all_same(now, earlier, fields, path, problem);
    json_decref(now);
    return share_problem(&job->world, problem);
}

static bool same_keys(const json_t *keys, const json_t *earlier, const char *path,
                      Problem *problem) {
    for (int id = KERNEL_BFS; id <= KERNEL_SSSP; id++) {
        const json_t *searches = json_at(json_at(earlier, kernel_names[id]), "searches");
        for (size_t i = 0; i < json_array_size(searches); i++)
            if (!json_equal(json_at(json_array_get(searches, i), "root"), json_array_get(keys, i)))
                return problem_set(problem, STATUS_USAGE,
                                   "cannot resume %s: its %s searches are from other keys", path,
                                   kernel_names[id]);
    }
    return true;
}

// A part is one start of a resumed run. `kept` is the record with the searches that were done
// before it began.
static void add_part(json_t *parts, const json_t *description, const json_t *kept) {
    json_t *part = json_object();
    put_text(part, "began", text_at(description, "provenance.began"));
    put_text(part, "host", text_at(description, "provenance.host"));
    json_object_set(part, "job_id", json_at(description, "provenance.job_id"));
    put_number(part, "construction_time", number_at(description, "construction_time"));
    json_t *before = put_object(part, "searches_before");
    for (int id = KERNEL_BFS; id <= KERNEL_SSSP; id++)
        put_integer(before, kernel_names[id],
                    (int64_t)json_array_size(json_at(json_at(kept, kernel_names[id]), "searches")));
    json_array_append_new(parts, part);
}

bool resume_record(const Workload *workload, const Keys *keys, const json_t *fresh, json_t *earlier,
                   const char *path, Problem *problem) {
    static const char *const fields[] = {"graph.fingerprint",
                                         "graph.columns",
                                         "keys",
                                         "grid",
                                         "index_bits",
                                         "provenance.instruction_set",
                                         NULL};
    const Group *world = &workload->job->world;
    json_t *roots = keys_to_json(workload, keys);
    if (world->rank == 0 && all_same(fresh, earlier, fields, path, problem))
        same_keys(roots, earlier, path, problem);
    json_decref(roots);
    if (!json_at(earlier, "parts"))
        add_part(put_array(earlier, "parts"), earlier, NULL);
    add_part(json_at(earlier, "parts"), fresh, earlier);
    return share_problem(world, problem);
}
