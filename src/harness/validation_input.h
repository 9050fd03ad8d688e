// Once kernel 1 has read the stored tuples: where validation gets them from, and in what order.
#pragma once

#include "harness/workload.h"

// Collective. Fails if the tuples are no longer those that were stored.
bool workload_prepare_validation(Workload *workload, Problem *problem);
