// The one-letter flags of Graph500 2.1.4's shared-memory programs, read as our options.
#pragma once

#include "settings/settings.h"

// The Kronecker quadrants' probabilities, -A to -D. They depend on each other, so they are
// collected until the last flag. Starts as {0}.
typedef struct {
    double chances[4];
    bool given[4];
} Quadrants;

// `word` is a dash and letters. `rest` is the words after it, of which a flag may take one.
bool old_flags_read(Settings *settings, const char *word, char ***rest, Quadrants *quadrants,
                    Problem *problem);

// After the last flag: makes the initiator from those chances, as 2.1.4 does.
bool old_flags_finish(Settings *settings, const Quadrants *quadrants, Problem *problem);

extern const char old_flags_help[];
