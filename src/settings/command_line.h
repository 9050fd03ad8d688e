// The settings that come with the process: its name, its arguments and its environment.
#pragma once

#include "settings/settings.h"

#include <stdio.h>

bool command_line_read(Settings *settings, int argc, char **argv, Problem *problem);

// The reference program's variables.
bool environment_read(Settings *settings, Problem *problem);
bool environment_sets(const char *option); // whether one of them can

// Writes the word so that a shell reads it back as it is.
void print_shell_word(const char *word, FILE *out);
