// Whether a record may go to the Graph500 list.
#pragma once

#include <jansson.h>
#include <stdbool.h>

// Whether the kernel finished all its searches. Its score then counts even if the run was stopped
// later, but not if any result failed validation.
bool eligibility_has_score(const json_t *record, const char *kernel);

// The `timing` of a record, sweep or probe: "real", "modelled" and so on (harness/timing.h).
// Documents of earlier releases lack it, and count as real.
const char *timing_of(const json_t *document);
bool timing_is_real(const json_t *document);

// A new array with a sentence for each reason why the record cannot be submitted; empty if it can.
json_t *eligibility_objections(const json_t *record);

enum { SMALLEST_CLASS_SCALE = 26 };

// The largest Graph500 size class ("toy" to "huge") that the SCALE reaches, or NULL if none.
const char *size_class_of(int scale);
