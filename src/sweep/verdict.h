// What a study's times say.
#pragma once

#include "sweep/study.h"

// A round's figure is the harmonic mean over the keys, as a run's is.
typedef struct {
    size_t rounds; // that all the point's trials have finished
    double teps;   // their median
    double least, most;
} PointScore;

PointScore study_score(const Study *study, size_t point);

// The fastest point; of equals, the one nearest the default.
size_t study_best(const Study *study);

// Whether the rounds fail to tell the point from the default: their ranges overlap.
bool study_within_noise(const Study *study, size_t point);

// A new object with the points that have a finished round, the default, the best and the trials.
json_t *study_to_json(const Study *study);

// Takes the checks and times of matching trials from such an object, and counts the times.
size_t study_restore(Study *study, const json_t *saved);
