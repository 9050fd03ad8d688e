// The description of a machine and its site, for a submission.
#pragma once

#include "base/problem.h"
#include "base/warnings.h"

typedef enum {
    SITE_MACHINE,
    SITE_SITE,
    SITE_LOCATION,
    SITE_COUNTRY,
    SITE_MANUFACTURER,
    SITE_YEAR,
    SITE_NETWORK,
    SITE_CONTACT,
    SITE_WATTS, // this and the later keys are optional
    SITE_NOTES,
    SITE_KEY_COUNT,
} SiteKey;

// Indexed by SiteKey, and ends with NULL.
extern const char *const site_keys[SITE_KEY_COUNT + 1];

// Starts as {0}.
typedef struct {
    char *facts[SITE_KEY_COUNT]; // UTF-8; NULL if not given
    double watts;
    bool recoded; // some text was not UTF-8, and was read as Windows-1252
    Warnings warnings;
} Site;

// Reads the keys under [site] or before any section. Sections named after commands are skipped.
bool site_load(Site *site, const char *path, Problem *problem);
void site_destroy(Site *site);
