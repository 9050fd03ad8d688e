// The search keys, sampled as the reference samples them.
#pragma once

#include "generator/recipe.h"

#include <stddef.h>

// Sets eligible[i] to non-zero if candidates[i] has an edge other than a self-loop. The flags
// arrive zeroed, and are 64 bits wide so that ranks can pool their answers with group_sum.
typedef void KeyTest(void *context, const int64_t *candidates, size_t count, uint64_t *eligible);

// Finds up to `wanted` distinct keys among the labels [first, first + vertices), and returns how
// many: fewer only if fewer exist. Asking for more keys never changes the earlier ones. Ranks that
// get the same answers make the same calls to `test`, so it may be collective; batches double in
// size, so the calls are few.
size_t keys_sample(Seeds seeds, int64_t first, int64_t vertices, KeyTest *test, void *context,
                   size_t wanted, int64_t *keys);
