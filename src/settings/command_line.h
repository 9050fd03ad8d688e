// The settings that come with the process: its name, its arguments and its environment.
#pragma once

#include "settings/drivers.h"

#include <stdio.h>

bool command_line_read(Settings *settings, int argc, char **argv, Problem *problem);

// Reads the environment variables that Graph500's programs of that dialect read.
bool environment_read(Settings *settings, Dialect dialect, Problem *problem);
bool environment_sets(const char *option); // whether a variable can set the option

// Writes the word so that a shell reads it back as it is.
void print_shell_word(const char *word, FILE *out);
