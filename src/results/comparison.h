// Two records of the same job, side by side.
#pragma once

#include "io/document.h"

#include <stdio.h>

// A change of score, in percent of the older one. `low` and `high` bound its 95% confidence
// interval, and are NAN if there is only one key.
typedef struct {
    double percent, low, high;
} Change;

// NULL if both have a score for the same searches; otherwise a sentence on why not.
const char *comparison_obstacle(const json_t *older, const json_t *newer);

// Whether both have a score of that kernel.
bool comparison_covers(const json_t *older, const json_t *newer, const char *kernel);

// The change in a kernel's score, from its searches paired by key.
Change comparison_change(const json_t *older, const json_t *newer, const char *kernel);

// Prints the scores, whatever else differs between the runs, and what limited each.
void comparison_print(const json_t *older, const json_t *newer, FILE *out);
