// Progress of a long phase on standard error, with the time remaining. A NULL Progress is silent:
// that is what every rank but one passes. Only the main thread calls these.
#pragma once

#include <stdbool.h>

typedef struct {
    bool terminal; // redraw one line, in place of a plain line now and then
    const char *phase;
    double began;
    double last_shown;
} Progress;

void progress_begin(Progress *progress, const char *phase);
void progress_update(Progress *progress, double fraction_done);
void progress_end(Progress *progress);
