// Asking about directories, and making them.
#pragma once

#include "base/problem.h"

bool is_directory(const char *path);
bool path_exists(const char *path);

// Makes the directory and those above it, unless they exist.
bool make_directories(const char *path, Problem *problem);
