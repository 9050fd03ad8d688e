#include "io/text_numbers.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

bool read_unsigned(const char *text, uint64_t *value) {
    char *end = NULL;
    text += *text == '+';
    errno = 0;
    *value = strtoull(text, &end, 10);
    return isdigit((unsigned char)*text) && *end == '\0' && errno == 0;
}

bool read_decimal(const char *text, double *value) {
    char *end = NULL;
    *value = strtod(text, &end);
    return end != text && strspn(text, "+-.0123456789eE") == strlen(text) && *end == '\0' &&
           isfinite(*value);
}
