// Names as people type them. Lists of names end with NULL.
#pragma once

#include "base/phrase.h"

#include <stdbool.h>

// In any letter case, and with '_' or ' ' for '-'.
bool names_match(const char *typed, const char *name);

// -1 if none matches.
int name_index(const char *const *names, const char *typed);

// "a, b or c". The caller frees it.
char *names_joined(const char *const *names, const char *between, const char *before_last);

// "; did you mean PREFIXNAME?" with the nearest name, or "" if none is near.
Phrase suggest_name(const char *const *names, const char *prefix, const char *typed);
