// Numbers as people type them.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// The whole text must be the number. Neither takes hexadecimal, infinity or NaN.
bool read_unsigned(const char *text, uint64_t *value);
bool read_decimal(const char *text, double *value);
