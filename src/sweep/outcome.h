// A complete sweep in its three readable forms. The caller frees the texts.
#pragma once

#include "settings/settings.h"

#include <jansson.h>
#include <stdio.h>

// A table for each kernel, and its verdict.
void sweep_print(const json_t *sweep, FILE *out);

char *sweep_csv(const json_t *sweep);

// The sweep's settings as those of a run with the best points.
char *sweep_best_config(const json_t *sweep, const Settings *settings);
