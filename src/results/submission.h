// The files that accompany a record in a submission to the Graph500 list.
#pragma once

#include "settings/site.h"

#include <jansson.h>
#include <stdio.h>

// One Markdown page with the facts that a list entry shows.
void submission_print_page(const json_t *record, const Site *site, FILE *out);

// A config file that repeats the run, with the thresholds that it used.
void submission_print_config(const json_t *record, FILE *out);

// The site's keys that an entry shows and that were not given, for the caller to free; "" if none.
char *submission_missing(const Site *site);
