// Keeps a run's record and brings it to disk: at the end, marked incomplete when a signal or a
// fault stops the job, and every few seconds as a progress file, for a death without warning. Every
// rank builds the record, and rank 0 writes it.
#pragma once

#include "harness/job.h"
#include "results/record.h"

typedef struct Recorder Recorder;

// Collective. NULL on every rank if the record could not be written where it is to go, or with
// --resume could not be read.
Recorder *recorder_create(const Job *job, Problem *problem);
void recorder_destroy(Recorder *recorder);

// What --resume found, on every rank; NULL if nothing. The recorder keeps it.
json_t *recorder_earlier(const Recorder *recorder);

// Takes the record over. From now on it changes only through the two calls below, since another
// thread may be about to save it.
void recorder_start(Recorder *recorder, json_t *record);

// `object` and `array` are parts of the record; `fields` and `item` are taken over.
void recorder_update(Recorder *recorder, json_t *object, json_t *fields);
void recorder_append(Recorder *recorder, json_t *array, json_t *item);

// Between searches. Unless `at_once`, it saves only if the last time was some seconds ago.
void recorder_save_progress(Recorder *recorder, bool at_once);

// Concludes the record as complete; the collective call then saves it.
void recorder_conclude(Recorder *recorder);
bool recorder_finish(Recorder *recorder, Problem *problem);

// After a problem: keeps the searches that are done and says so in its message, unless it is a
// failed validation. That voids them, and under --resume it is written into the record for good.
void recorder_give_up(Recorder *recorder, Problem *problem);

// On rank 0, where the record was saved; NULL if nowhere.
const char *recorder_path(const Recorder *recorder);
