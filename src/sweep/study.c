// Lays out a study's points and trials; measure.c runs them.
#include "sweep/study.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const double *values;
    size_t count;
    double unit; // multiplies the values
} Axis;

static Axis axis_of(const Numbers *given, bool others_given, double preset, int steps_each_way) {
    static const double factors[] = {0.125, 0.25, 0.5, 1, 2, 4, 8};
    if (given->count > 0)
        return (Axis){given->values, given->count, 1};
    int steps = others_given ? 0 : steps_each_way;
    return (Axis){factors + COUNT_OF(factors) / 2 - steps, 2 * (size_t)steps + 1, preset};
}

static void lay_out_points(Study *study, const Axes *axes) {
    Parameters preset = study->session->parameters;
    bool bfs = study->session->id == KERNEL_BFS;
    Axis alphas = axis_of(&axes->alphas, axes->betas.count > 0, preset.rule.alpha, 3);
    Axis betas = axis_of(&axes->betas, axes->alphas.count > 0, preset.rule.beta, 3);
    Axis deltas = axis_of(&axes->deltas, false, preset.delta, 2);
    size_t count = bfs ? alphas.count * betas.count : deltas.count;
    study->point_count = count + 1;
    study->points = allocate(count + 1, sizeof(Parameters));
    for (size_t i = 0; i < count; i++) {
        Parameters point = preset;
        if (bfs) {
            point.rule.alpha = alphas.values[i / betas.count] * alphas.unit;
            point.rule.beta = betas.values[i % betas.count] * betas.unit;
        } else {
            point.delta = deltas.values[i] * deltas.unit;
        }
        study->points[i] = point;
    }
    study->points[count] = preset;
}

static char *direction_schedule(const DirectionRule *rule, const Trace *trace) {
    TextBuilder builder;
    FILE *out = text_begin(&builder);
    Direction current = DIRECTION_TOP_DOWN;
    size_t length = 0;
    for (size_t level = 0; level <= trace->level_count; level++, length++) {
        Direction next = level < trace->level_count
                             ? direction_choose(rule, current, &trace->levels[level].counts)
                             : DIRECTION_AUTO;
        if (next != current && length > 0) {
            fprintf(out, "%c%zu", current == DIRECTION_TOP_DOWN ? 'T' : 'B', length);
            length = 0;
        }
        current = next;
    }
    return text_end(&builder);
}

// Finds or adds the key's trial with this schedule, and takes ownership of the schedule. The key's
// trials begin at `first`.
static size_t trial_for(Study *study, size_t first, size_t key, size_t point, char *schedule) {
    for (size_t i = first; i < study->trial_count; i++) {
        if (strcmp(study->trials[i].schedule, schedule) == 0) {
            free(schedule);
            return i;
        }
    }
    study->trials = reallocate(study->trials, study->trial_count + 1, sizeof(Trial));
    study->trials[study->trial_count] = (Trial){.key = key,
                                                .schedule = schedule,
                                                .point = point,
                                                .times = allocate(study->repeats, sizeof(double))};
    return study->trial_count++;
}

Study study_create(Session *session, const Keys *keys, const Axes *axes, size_t repeats) {
    Study study = {.session = session, .keys = keys, .repeats = repeats};
    lay_out_points(&study, axes);
    study.trial_of = allocate(study.point_count * keys->count, sizeof(size_t));
    Trace trace = {0};
    for (size_t key = 0; key < keys->count; key++) {
        size_t first = study.trial_count;
        if (session->id == KERNEL_BFS)
            session_trace(session, keys->roots[key], &trace);
        for (size_t point = 0; point < study.point_count; point++) {
            const Parameters *at = &study.points[point];
            char *schedule = session->id == KERNEL_BFS
                                 ? direction_schedule(&at->rule, &trace)
                                 : text_format("%s", phrase_exact(at->delta).text);
            study.trial_of[point * keys->count + key] =
                trial_for(&study, first, key, point, schedule);
        }
    }
    trace_destroy(&trace);
    return study;
}

void study_destroy(Study *study) {
    for (size_t i = 0; i < study->trial_count; i++) {
        free(study->trials[i].schedule);
        free(study->trials[i].times);
    }
    free(study->trials);
    free(study->trial_of);
    free(study->points);
}
