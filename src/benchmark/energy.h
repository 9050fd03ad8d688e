// The energy that a job's nodes use over a stretch of work. On each node one rank reads the power
// meter, from a thread of its own, so that neither a slow meter nor a long search delays the other.
#pragma once

#include "harness/job.h"

typedef struct EnergyWatch EnergyWatch;

// Collective. Takes the widest source that every node offers; `root` is as in power_meter.h.
EnergyWatch *energy_watch_start(const Job *job, const char *root);

// Collective, and ends the watch. A new object: the record's `energy`, or `unmeasured_because`.
json_t *energy_watch_stop(EnergyWatch *watch);
