#include "sweep/verdict.h"

#include "base/memory.h"
#include "results/statistics.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

PointScore study_score(const Study *study, size_t point) {
    size_t keys = study->keys->count;
    const size_t *trials = &study->trial_of[point * keys];
    size_t rounds = study->repeats;
    for (size_t key = 0; key < keys; key++)
        rounds = min_size(rounds, study->trials[trials[key]].rounds);
    if (rounds == 0)
        return (PointScore){0};
    double *teps = allocate(rounds, sizeof *teps);
    for (size_t round = 0; round < rounds; round++) {
        double seconds_per_edge = 0;
        for (size_t key = 0; key < keys; key++) {
            const Trial *trial = &study->trials[trials[key]];
            seconds_per_edge += trial->times[round] / trial->nedge;
        }
        teps[round] = (double)keys / seconds_per_edge;
    }
    Statistics spread = statistics_of(teps, rounds);
    free(teps);
    return (PointScore){rounds, spread.of[STAT_MEDIAN], spread.of[STAT_MIN], spread.of[STAT_MAX]};
}

static double distance_from_default(const Study *study, size_t point) {
    const Parameters *at = &study->points[point];
    const Parameters *preset = &study->points[study->point_count - 1];
    if (study->session->id == KERNEL_SSSP)
        return fabs(log(at->delta / preset->delta));
    return fabs(log(at->rule.alpha / preset->rule.alpha)) +
           fabs(log(at->rule.beta / preset->rule.beta));
}

// Among the grid's points, which leaves out the default unless the grid has it too.
size_t study_best(const Study *study) {
    size_t best = 0;
    double best_teps = 0;
    for (size_t point = 0; point + 1 < study->point_count; point++) {
        double teps = study_score(study, point).teps;
        if (teps > best_teps || (teps == best_teps && distance_from_default(study, point) <
                                                          distance_from_default(study, best))) {
            best = point;
            best_teps = teps;
        }
    }
    return best;
}

bool study_within_noise(const Study *study, size_t point) {
    PointScore score = study_score(study, point);
    PointScore preset = study_score(study, study->point_count - 1);
    return min_size(score.rounds, preset.rounds) < 2 ||
           (score.least <= preset.most && preset.least <= score.most);
}

static json_t *point_to_json(const Study *study, size_t point) {
    const Parameters *at = &study->points[point];
    PointScore score = study_score(study, point);
    json_t *object = json_object();
    if (study->session->id == KERNEL_SSSP) {
        put_number(object, "delta", at->delta);
    } else {
        put_number(object, "alpha", at->rule.alpha);
        put_number(object, "beta", at->rule.beta);
    }
    put_number(object, "teps", score.teps);
    put_number(object, "min_teps", score.least);
    put_number(object, "max_teps", score.most);
    put_integer(object, "rounds", (int64_t)score.rounds);
    return object;
}

static json_t *trial_to_json(const Trial *trial) {
    json_t *object = json_object();
    put_integer(object, "key", (int64_t)trial->key);
    put_text(object, "schedule", trial->schedule);
    put_integer(object, "nedge", (int64_t)trial->nedge);
    put_flag(object, "validated", trial->nedge > 0);
    json_t *times = put_array(object, "times");
    for (size_t round = 0; round < trial->rounds; round++)
        json_array_append_new(times, json_real(trial->times[round]));
    return object;
}

json_t *study_to_json(const Study *study) {
    size_t preset = study->point_count - 1;
    json_t *object = json_object();
    json_t *points = put_array(object, "points");
    for (size_t point = 0; point < preset; point++)
        if (study_score(study, point).rounds > 0)
            json_array_append_new(points, point_to_json(study, point));
    if (json_array_size(points) > 0 && study_score(study, preset).rounds > 0) {
        size_t best = study_best(study);
        json_object_set_new(object, "default", point_to_json(study, preset));
        json_object_set_new(object, "best", point_to_json(study, best));
        put_flag(object, "within_noise", study_within_noise(study, best));
    }
    json_t *trials = put_array(object, "trials");
    for (size_t i = 0; i < study->trial_count; i++)
        json_array_append_new(trials, trial_to_json(&study->trials[i]));
    return object;
}

static void restore_trial(Trial *trial, const json_t *saved, size_t repeats) {
    const json_t *times = json_at(saved, "times");
    trial->nedge = flag_at(saved, "validated") ? fmax(number_at(saved, "nedge"), 0) : 0;
    for (trial->rounds = 0; trial->nedge > 0 && trial->rounds < repeats; trial->rounds++) {
        trial->times[trial->rounds] = json_number_value(json_array_get(times, trial->rounds));
        if (trial->times[trial->rounds] <= 0)
            break;
    }
}

size_t study_restore(Study *study, const json_t *saved) {
    const json_t *trials = json_at(saved, "trials");
    size_t restored = 0;
    for (size_t i = 0; i < json_array_size(trials); i++) {
        const json_t *old = json_array_get(trials, i);
        double key = number_at(old, "key");
        for (Trial *trial = study->trials; trial < study->trials + study->trial_count; trial++) {
            if ((double)trial->key == key &&
                strcmp(trial->schedule, text_at(old, "schedule")) == 0) {
                restore_trial(trial, old, study->repeats);
                restored += trial->rounds;
            }
        }
    }
    return restored;
}
