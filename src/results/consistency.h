// Anyone can compute a seal, so a record must also agree with itself.
#pragma once

#include <jansson.h>

// A sentence on the first contradiction found, or NULL. No record that a run wrote has one.
const char *record_contradiction(const json_t *record);
