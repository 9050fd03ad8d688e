// Space for a function's large temporaries. A thread's stack may be as small as 128 KiB, so the
// compiler refuses a frame above 36 KiB, and what is larger lives on a second stack of our own.
#pragma once

#include <stddef.h>

// Declares `name`, a pointer to `count` values. They are not zeroed, and last to the block's end.
// NOLINTBEGIN(bugprone-macro-parentheses): a type and a name
#define SCRATCH(type, name, count)                                                                 \
    type *name __attribute__((cleanup(scratch_release))) =                                         \
        scratch_take((size_t)(count) * sizeof(type))
// NOLINTEND(bugprone-macro-parentheses)

__attribute__((malloc, returns_nonnull, assume_aligned(64))) void *scratch_take(size_t bytes);
void scratch_release(const void *variable);
