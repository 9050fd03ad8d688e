// Config files. Keys under [run], or before any section, reach every command that has the option;
// keys under another command's name reach that command alone.
#pragma once

#include "settings/options.h"

// Checks every key, also those that the command does not use.
bool config_read(Settings *settings, const char *path, const char *text, Problem *problem);

// Whether the option belongs in a config file or record of these settings: the command uses it, and
// no rival excludes it, as --input excludes --scale.
bool config_includes(const Settings *settings, const Option *option);

// Prints a config file that gives the command the same settings.
void config_print(const Settings *settings, FILE *out);

// Of two options that exclude each other, drops the one from the weaker source; refuses a tie.
bool config_settle_rivals(Settings *settings, Problem *problem);
