// The network that scripts/simulate describes.
#pragma once

#include "tests/clock/collectives.h"

#include <stdlib.h>

static inline LinkSpeed simulated_speed(void) {
    char *figures = getenv("SIMULATED_NETWORK");
    if (!figures)
        abort();
    LinkSpeed speed = {.overhead = strtod(figures, &figures)};
    speed.latency = strtod(figures, &figures);
    speed.bandwidth = strtod(figures, NULL);
    return speed;
}
