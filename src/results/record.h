// The record of a run, from which the report, the summary and a submission are all written.
// docs/records.md lists its fields.
#pragma once

#include "io/document.h"

#define RECORD_FORMAT "tepsmark-record"

// Adds what follows from the measurements: statistics, eligibility and the seal.
void record_conclude(json_t *record);

// Checks the seal, that concluding again would give the same, and that the record agrees with
// itself. A failure is STATUS_INVALID.
bool record_verify(json_t *record, const char *path, Problem *problem);

// NULL unless it loads and verifies.
json_t *record_load(const char *path, Problem *problem);
