// Prints a record, after record_conclude: the Graph500 report, the summary and traces.
#pragma once

#include "settings/settings.h"

#include <jansson.h>
#include <stdio.h>

// The Graph500 report. Scripts match its lines exactly, spaces included.
void report_print(const json_t *record, OutputStyle style, FILE *out);

// Ends a report or table with a `timing:` line if the document's times are not real.
void report_print_timing(const json_t *document, FILE *out);

// For people: the scores, and whether they may be submitted.
void summary_print(const json_t *record, FILE *out);

// A table of the levels of one traced search.
void trace_print(const json_t *search, FILE *out);
