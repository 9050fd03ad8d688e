// Keeps a run's record and brings it to disk: at the end, or marked incomplete when SIGTERM or
// SIGINT stops the job. Every rank builds the record, and rank 0 writes it.
#pragma once

#include "results/record.h"
#include "run/job.h"

typedef struct Recorder Recorder;

// Collective. NULL on every rank if the record could not be written where it is to go.
Recorder *recorder_create(const Job *job, Problem *problem);
void recorder_destroy(Recorder *recorder);

// Takes the record over. From now on it changes only through the two calls below, since another
// thread may be about to save it.
void recorder_start(Recorder *recorder, json_t *record);

// `object` and `array` are parts of the record; `fields` and `item` are taken over.
void recorder_update(Recorder *recorder, json_t *object, json_t *fields);
void recorder_append(Recorder *recorder, json_t *array, json_t *item);

// Collective. Concludes the record as complete, and saves it.
bool recorder_finish(Recorder *recorder, Problem *problem);

// On rank 0, where the record was saved; NULL if nowhere.
const char *recorder_path(const Recorder *recorder);
