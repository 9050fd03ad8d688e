// Holds a run's record and saves it: at the end; marked incomplete, when a signal or a fault stops
// the job; and every few seconds as a progress file, in case the job is killed without warning.
// Every rank builds the record, and rank 0 writes it.
#pragma once

#include "harness/job.h"
#include "results/record.h"

typedef struct Recorder Recorder;

// Collective. Returns NULL on every rank if the record's destination is not writable, or if the
// record to --resume cannot be read.
Recorder *recorder_create(const Job *job, Problem *problem);
void recorder_destroy(Recorder *recorder);

// The record that --resume found, on every rank; NULL if there is none. The recorder owns it.
json_t *recorder_earlier(const Recorder *recorder);

// Takes ownership of the record. From now on change it only through the two calls below, since the
// stop-signal handler's thread may be about to save it.
void recorder_start(Recorder *recorder, json_t *record);

// `object` and `array` are parts of the record. The calls take ownership of `fields` and `item`.
void recorder_update(Recorder *recorder, json_t *object, json_t *fields);
void recorder_append(Recorder *recorder, json_t *array, json_t *item);

// Writes the progress file, between searches. Unless `at_once`, it does nothing if the last save
// was only a moment ago.
void recorder_save_progress(Recorder *recorder, bool at_once);

// recorder_conclude marks the record complete, and adds its statistics and seal. recorder_finish,
// which is collective, then saves it.
void recorder_conclude(Recorder *recorder);
bool recorder_finish(Recorder *recorder, Problem *problem);

// After a problem: saves the finished searches, and says so in the problem's message. A failed
// validation voids them instead; under --resume the failure is saved, so that no later start can
// resume past it.
void recorder_give_up(Recorder *recorder, Problem *problem);

// On rank 0, where the record was saved; NULL if nowhere.
const char *recorder_path(const Recorder *recorder);
