// A kernel's power, from the site file or from what its energy loop measured.
#pragma once

#include "settings/site.h"

#include <jansson.h>

// The watts for MTEPS/W: the site file's, else a measurement of whole nodes, else 0. A measurement
// of only processors and memory is never used.
double power_for_ranking(const json_t *kernel, const Site *site);

// What the kernel's energy loop measured and what that covers, or why it measured nothing, for the
// caller to free. NULL if the record does not say.
char *power_described(const json_t *kernel);
