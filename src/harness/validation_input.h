// Prepares the tuples for validation, after kernel 1: decides whether they are read from the list
// or generated again, and orders them if that pays.
#pragma once

#include "harness/workload.h"

// Collective. Fails if the tuples are no longer those that were stored.
bool workload_prepare_validation(Workload *workload, Problem *problem);
