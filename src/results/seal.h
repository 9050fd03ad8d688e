// The seal is a hash of a record's content. It reveals accidents and casual edits; anyone can
// compute it, so it is no signature. White space, the order of keys and the spelling of numbers
// make no difference.
#pragma once

#include "base/phrase.h"

#include <jansson.h>

// Hashes everything but the field "seal".
Phrase seal_of(json_t *record);
