// Whether a record may go to the Graph500 list.
#pragma once

#include <jansson.h>
#include <stdbool.h>

// Whether the kernel did all its searches. It then counts by itself, even if the run was stopped,
// but not if any result failed validation.
bool eligibility_has_score(const json_t *record, const char *kernel);

// Of a record, sweep or probe: "real", or what else its times are. Earlier releases do not say, and
// count as real.
const char *timing_of(const json_t *document);
bool timing_is_real(const json_t *document);

// A new array with a sentence for each reason why not; empty if it may.
json_t *eligibility_objections(const json_t *record);

enum { SMALLEST_CLASS_SCALE = 26 };

// The largest class that the SCALE reaches, or NULL if it is below them all.
const char *size_class_of(int scale);
