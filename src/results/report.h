// A concluded record in words.
#pragma once

#include "settings/settings.h"

#include <jansson.h>
#include <stdio.h>

// The Graph500 report. Drivers match its lines to the space.
void report_print(const json_t *record, OutputStyle style, FILE *out);

// A last line for a report or table, unless the document's times are real.
void report_print_timing(const json_t *document, FILE *out);

// For people: the scores, and whether they may be submitted.
void summary_print(const json_t *record, FILE *out);

// A table of the levels of one traced search.
void trace_print(const json_t *search, FILE *out);
