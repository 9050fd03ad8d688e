// Numbers as programs and spreadsheets write them. A spelling that could mean two values is
// refused.
#pragma once

#include "tuples/input/fields.h"

// Whether the field is meant as a number, valid or not.
bool looks_numeric(Text field);

// Both return NULL, or else what is wrong with the field, worded to follow it in a sentence.
const char *parse_whole_number(Text field, uint64_t *value);
const char *parse_weight(Text field, float *weight);
