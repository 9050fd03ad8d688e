// Scores a study's points from its times, picks the best, and saves and restores the study as JSON.
#pragma once

#include "sweep/study.h"

// A point's TEPS in one round is the harmonic mean over the keys, as a run's is.
typedef struct {
    size_t rounds; // that all the point's trials have finished
    double teps;   // the median over those rounds
    double least, most;
} PointScore;

PointScore study_score(const Study *study, size_t point);

// The fastest point; of equals, the one nearest the default.
size_t study_best(const Study *study);

// Whether the point cannot be told from the default: their ranges of TEPS overlap, or there are
// fewer than two rounds.
bool study_within_noise(const Study *study, size_t point);

// A new object with the points that have a finished round, the default, the best and the trials.
json_t *study_to_json(const Study *study);

// Copies the checks and times of matching trials from such an object. Returns how many times it
// copied.
size_t study_restore(Study *study, const json_t *saved);
