// Whether a record may go to the Graph500 list.
#pragma once

#include <jansson.h>

// A new array with a sentence for each reason why not; empty if it may.
json_t *eligibility_objections(const json_t *record);

enum { SMALLEST_CLASS_SCALE = 26 };

// The largest class that the SCALE reaches, or NULL if it is below them all.
const char *size_class_of(int scale);
