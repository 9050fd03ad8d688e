// Checks and times the trials of a study.
#include "sweep/study.h"

#include "base/memory.h"

#include <stdlib.h>
#include <xxhash.h>

// The results are checked in a pass of their own, because a check empties the caches and so would
// slow the one round that it was part of.
static bool check_trial(Study *study, size_t index, bool validate, Problem *problem) {
    Trial *trial = &study->trials[index];
    if (!validate && index > 0 && trial[-1].key == trial->key) {
        trial->nedge = trial[-1].nedge;
        return true;
    }
    study->session->parameters = study->points[trial->point];
    json_t *facts =
        session_search(study->session, study->keys->roots[trial->key], validate, problem);
    trial->nedge = number_at(facts, "nedge");
    json_decref(facts);
    return problem->status == STATUS_OK;
}

static void time_trial(Study *study, Trial *trial) {
    study->session->parameters = study->points[trial->point];
    trial->times[trial->rounds++] = session_time(study->session, study->keys->roots[trial->key]);
}

// Fills `order` with a permutation that depends only on the round, and so is the same on every
// rank.
static void shuffle(size_t *order, size_t count, size_t round) {
    for (size_t i = 0; i < count; i++) {
        size_t other = XXH3_64bits_withSeed(&i, sizeof i, round) % (i + 1);
        order[i] = order[other];
        order[other] = i;
    }
}

bool study_measure(Study *study, bool validate, Checkpoint *checkpoint, void *context,
                   Problem *problem) {
    Progress *progress = study->session->workload->job->progress;
    size_t count = study->trial_count;
    bool good = true;
    progress_begin(progress, "checking each schedule");
    for (size_t i = 0; good && i < count; i++) {
        if (study->trials[i].nedge == 0)
            good = check_trial(study, i, validate, problem) &&
                   (!checkpoint || checkpoint(context, study, problem));
        progress_update(progress, (double)(i + 1) / (double)count);
    }
    progress_end(progress);

    size_t wanted = 0;
    for (size_t i = 0; i < count; i++)
        wanted += study->repeats - study->trials[i].rounds;
    size_t *order = allocate(count, sizeof *order);
    progress_begin(progress, "timing each schedule");
    for (size_t round = 0, done = 0; good && round < study->repeats; round++) {
        shuffle(order, count, round);
        for (size_t i = 0; good && i < count; i++) {
            if (study->trials[order[i]].rounds > round)
                continue;
            time_trial(study, &study->trials[order[i]]);
            good = !checkpoint || checkpoint(context, study, problem);
            progress_update(progress, (double)++done / (double)wanted);
        }
    }
    progress_end(progress);
    free(order);
    study->session->parameters = study->points[study->point_count - 1];
    return good;
}
