// The one table of options. Flags, config keys, help and the record's settings all come from it.
#pragma once

#include "base/phrase.h"
#include "settings/settings.h"
#include "settings/values.h"

typedef struct {
    const char *name;
    const char *placeholder; // NULL for a flag or a choice
    unsigned commands;       // bit c is Command c
    size_t offset;           // in Settings
    ValueType type;
    const char *preset; // the default, or NULL for none
    const char *help;
} Option;

// Ends with a row whose name is NULL. Two rows share a name only if they serve different commands.
extern const Option options[];

enum { EVERY_COMMAND = (1 << COMMAND_COUNT) - 1 };

static inline bool option_serves(const Option *option, Command command) {
    return (option->commands >> command) & 1;
}

// Whether it steers the program itself (--config, --help), and so is no config key.
static inline bool option_is_meta(const Option *option) {
    return option->offset >= offsetof(Settings, config);
}

// The first row of that name that serves one of the commands, or NULL.
const Option *option_find(const char *name, unsigned commands);
Phrase option_suggest(const char *typed, const char *prefix, unsigned commands);

// Parses the text, and stores it unless a stronger source has set the option. A NULL text means the
// default. A problem's message starts with `shown_as`.
bool option_set(const Option *option, Settings *settings, const char *text, Source source,
                const char *shown_as, Problem *problem);
// The same for the command's option of that name, if it has one.
bool option_set_named(const char *name, Settings *settings, const char *text, Source source,
                      const char *shown_as, Problem *problem);
void option_reset(const Option *option, Settings *settings);

// The value as it would be typed, or "" if it is not set. The caller frees it.
char *option_text(const Option *option, const Settings *settings);

// Where the value of the command's option of that name came from.
Source option_source(const Settings *settings, const char *name);

void settings_destroy(Settings *settings);
