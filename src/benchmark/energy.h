// Measures the energy that a job's nodes use between two calls. On each node one rank reads the
// power meter from a separate thread, so that a slow meter does not delay a search, nor a long
// search a reading.
#pragma once

#include "harness/job.h"

typedef struct EnergyWatch EnergyWatch;

// Collective. Of the power sources that every node offers, takes the one that covers most of a
// node. `root` is as in machine/power_meter.h.
EnergyWatch *energy_watch_start(const Job *job, const char *root);

// Collective. Frees `watch`, and returns a new object with the record's field `energy` or
// `unmeasured_because`.
json_t *energy_watch_stop(EnergyWatch *watch);
