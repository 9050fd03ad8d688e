// A hash of a record's content. It shows accidents and casual edits; anyone can compute it, so it
// is no signature. Layout, the order of keys and the spelling of numbers make no difference.
#pragma once

#include "base/phrase.h"

#include <jansson.h>

// Of everything but the field "seal".
Phrase seal_of(json_t *record);
