// --tune: choosing a run's thresholds before its scored searches.
#pragma once

#include "harness/key_choice.h"
#include "harness/session.h"

// The tuning's approximate time, in units of one scored search.
double tune_cost(KernelId id);

// Collective. A short sweep on keys other than the scored ones. It sets the session's parameters,
// and notes what it did in the kernel's section of the record.
bool tune_session(Session *session, const Keys *scored, json_t *section, Problem *problem);
