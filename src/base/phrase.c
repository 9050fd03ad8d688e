#include "base/phrase.h"

#include "base/numbers.h"
#include "base/problem.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static Phrase three_digits(double value, const char *unit) {
    Phrase phrase;
    int decimals = value < 9.995 ? 2 : value < 99.95;
    snprintf(phrase.text, sizeof phrase.text, "%.*f %s", decimals, value, unit);
    return phrase;
}

static Phrase in_best_unit(double value, double step, const char *const *units, size_t count) {
    size_t unit = 0;
    for (; value >= step && unit + 1 < count; unit++)
        value /= step;
    return three_digits(value, units[unit]);
}

Phrase phrase_bytes(double bytes) {
    static const char *const units[] = {"KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
    if (bytes >= 1024)
        return in_best_unit(bytes / 1024, 1024, units, COUNT_OF(units));
    Phrase phrase;
    snprintf(phrase.text, sizeof phrase.text, "%.0f B", bytes);
    return phrase;
}

Phrase phrase_seconds(double seconds) {
    static const char *const units[] = {"us", "ms", "s"};
    return in_best_unit(seconds * 1e6, 1000, units, COUNT_OF(units));
}

Phrase phrase_teps(double teps) {
    static const char *const units[] = {"TEPS", "kTEPS", "MTEPS", "GTEPS"};
    return in_best_unit(teps, 1000, units, COUNT_OF(units));
}

Phrase phrase_exact(double number) {
    Phrase phrase;
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(phrase.text, sizeof phrase.text, "%.*g", digits, number);
        if (strtod(phrase.text, NULL) == number)
            break;
    }
    return phrase;
}

Phrase phrase_utc_now(void) {
    struct timespec now;
    struct tm parts;
    Phrase phrase;
    timespec_get(&now, TIME_UTC);
    gmtime_r(&now.tv_sec, &parts);
    size_t length = strftime(phrase.text, sizeof phrase.text, "%Y-%m-%dT%H:%M:%S", &parts);
    snprintf(phrase.text + length, sizeof phrase.text - length, ".%03ldZ", now.tv_nsec / 1000000);
    return phrase;
}

Phrase phrase_grid(int ranks, int columns) {
    Phrase phrase;
    if (ranks % columns == 0)
        snprintf(phrase.text, sizeof phrase.text, "%dx%d", ranks / columns, columns);
    else
        snprintf(phrase.text, sizeof phrase.text, "auto (%d columns)", columns);
    return phrase;
}

const char *plural(double count) {
    return count == 1 ? "" : "s";
}

static _Noreturn void no_memory_for_text(void) {
    fail_alone(STATUS_RESOURCES, "out of memory: a rank could not allocate a few bytes of text");
}

char *text_format(const char *format, ...) {
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0)
        no_memory_for_text();
    return text;
}

FILE *text_begin(TextBuilder *builder) {
    builder->stream = open_memstream(&builder->text, &builder->length);
    if (!builder->stream)
        no_memory_for_text();
    return builder->stream;
}

char *text_end(TextBuilder *builder) {
    bool failed = ferror(builder->stream);
    if (fclose(builder->stream) != 0 || failed)
        no_memory_for_text();
    return builder->text;
}

char *text_trim(char *text) {
    static const char no_break_space[] = "\xc2\xa0"; // left by copying from a web page
    for (;;) {
        size_t length = strlen(text);
        if (isspace((unsigned char)text[0]))
            text++;
        else if (strncmp(text, no_break_space, 2) == 0)
            text += 2;
        else if (length >= 1 && isspace((unsigned char)text[length - 1]))
            text[length - 1] = '\0';
        else if (length >= 2 && strcmp(text + length - 2, no_break_space) == 0)
            text[length - 2] = '\0';
        else
            return text;
    }
}
