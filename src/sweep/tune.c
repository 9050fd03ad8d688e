#include "sweep/tune.h"

#include "sweep/verdict.h"

#include <stdlib.h>

// SSSP gets fewer keys, since its points share no trials and its searches take far longer.
enum { BFS_KEYS = 8, SSSP_KEYS = 4, REPEATS = 3 };

// Each SSSP key is timed with five deltas. Each BFS key has a handful of schedules, most of them
// slow, which together cost about 20 searches.
double tune_cost(KernelId id) {
    return id == KERNEL_BFS ? BFS_KEYS * REPEATS * 20 : SSSP_KEYS * REPEATS * 5;
}

static void adopt_best(const Study *study, json_t *tuning) {
    Session *session = study->session;
    size_t best = study_best(study);
    double gain = study_score(study, best).teps / study_score(study, study->point_count - 1).teps;
    bool within_noise = study_within_noise(study, best);
    session->parameters = study->points[within_noise ? study->point_count - 1 : best];
    put_integer(tuning, "points", (int64_t)study->point_count - 1);
    put_number(tuning, "gain", gain);
    put_flag(tuning, "within_noise", within_noise);

    const Parameters *chosen = &session->parameters;
    char *values = session->id == KERNEL_BFS
                       ? text_format("alpha %g, beta %g", chosen->rule.alpha, chosen->rule.beta)
                       : text_format("delta %g", chosen->delta);
    job_note(session->workload->job, "tuning", "%s: %s%s%+.1f%% on %zu unscored keys%s",
             kernel_names[session->id], values,
             within_noise ? " as before, since the best point's " : ", ", 100 * (gain - 1),
             study->keys->count, within_noise ? " is within noise" : "");
    free(values);
}

bool tune_session(Session *session, const Keys *scored, json_t *section, Problem *problem) {
    const Workload *workload = session->workload;
    Keys keys = keys_unscored(workload, scored, session->id == KERNEL_BFS ? BFS_KEYS : SSSP_KEYS);
    bool good = true;
    if (keys.count == 0) {
        job_warn(workload->job, "the graph has no keys to spare for tuning, so %s is not tuned",
                 kernel_names[session->id]);
    } else {
        Study study = study_create(session, &keys, &(Axes){0}, REPEATS);
        json_t *tuning = put_object(section, "tuning");
        json_object_set_new(tuning, "keys", keys_to_json(workload, &keys));
        good = study_measure(&study, false, NULL, NULL, problem);
        if (good)
            adopt_best(&study, tuning);
        study_destroy(&study);
    }
    free(keys.roots);
    return good;
}
