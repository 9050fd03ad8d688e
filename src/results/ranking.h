// Records in order of their scores.
#pragma once

#include "settings/settings.h"

#include <jansson.h>
#include <stdio.h>

// `records` is an object of verified records by their paths. Each kernel is ranked by itself.
void ranking_print(json_t *records, TableStyle style, FILE *out);
