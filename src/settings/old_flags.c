#include "settings/old_flags.h"

#include "settings/options.h"

#include <ctype.h>
#include <endian.h>
#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const char old_flags_help[] =
    "  -s N         the graph has 2^N vertices [14]\n"
    "  -e N         tuples for each vertex [16]\n"
    "  -A X, -B X, -C X, -D X\n"
    "               chances of the quadrants, also as -a to -d [0.57 0.19 0.19 0.05]\n"
    "  -R           accepted; the graph is a Kronecker graph either way\n"
    "  -r FILE      search from the first 64 little-endian int64 in the file\n"
    "  -V           progress, warnings and a summary on standard error, as VERBOSE does\n"
    "  -v, -h       print the version; print this help\n";

static bool set(Settings *settings, const char *option, const char *value, const char *flag,
                Problem *problem) {
    return option_set_named(option, settings, value, FROM_COMMAND_LINE, flag, problem);
}

static bool read_roots(Settings *settings, const char *path, Problem *problem) {
    uint64_t roots[STANDARD_KEYS];
    FILE *file = fopen(path, "rb");
    size_t count = file ? fread(roots, sizeof *roots, STANDARD_KEYS, file) : 0;
    int error = !file || ferror(file) ? errno : 0;
    if (file)
        fclose(file);
    if (count < STANDARD_KEYS)
        return problem_set(problem, STATUS_USAGE, "-r: cannot read %d roots of 8 bytes from %s: %s",
                           STANDARD_KEYS, path, error ? strerror(error) : "it is too short");
    TextBuilder builder;
    FILE *out = text_begin(&builder);
    for (size_t i = 0; i < count; i++)
        fprintf(out, "%s%" PRIu64, i ? "," : "", le64toh(roots[i]));
    char *list = text_end(&builder);
    bool good = set(settings, "roots", list, "-r", problem);
    free(list);
    return good;
}

static bool read_chance(char letter, const char *value, Quadrants *quadrants, Problem *problem) {
    int quadrant = tolower(letter) - 'a';
    if (quadrants->given[quadrant])
        return problem_set(problem, STATUS_USAGE, "-%c is given twice", letter);
    quadrants->given[quadrant] = true;
    double *chance = &quadrants->chances[quadrant];
    return (read_decimal(value, chance) && *chance >= 0) ||
           problem_set(problem, STATUS_USAGE, "-%c must be a number from 0 up, not '%.200s'",
                       letter, value);
}

static bool read_value(Settings *settings, char letter, const char *value, Quadrants *quadrants,
                       Problem *problem) {
    switch (letter) {
    case 's':
        return set(settings, "scale", value, "-s", problem);
    case 'e':
        return set(settings, "edgefactor", value, "-e", problem);
    case 'r':
        return read_roots(settings, value, problem);
    case 'o':
        return problem_set(problem, STATUS_USAGE,
                           "-o is not supported, and fails in Graph500 2.1.4 too: leave it out, "
                           "or give a graph file to --input");
    default:
        return read_chance(letter, value, quadrants, problem);
    }
}

static bool read_switch(Settings *settings, char letter, Problem *problem) {
    switch (letter) {
    case 'V':
        return set(settings, "quiet", "no", "-V", problem);
    case 'v':
        return set(settings, "version", "yes", "-v", problem);
    case 'h':
    case '?':
        return set(settings, "help", "yes", "-h", problem);
    default:
        return letter == 'R' ||
               problem_set(problem, STATUS_USAGE, "unknown flag -%c; -h lists them", letter);
    }
}

bool old_flags_read(Settings *settings, const char *word, char ***rest, Quadrants *quadrants,
                    Problem *problem) {
    const char *letter = word + 1;
    for (; *letter && !strchr("seroAaBbCcDd", *letter); letter++)
        if (!read_switch(settings, *letter, problem))
            return false;
    if (!*letter)
        return true;
    if (!letter[1] && !**rest)
        return problem_set(problem, STATUS_USAGE, "-%c needs a value", *letter);
    return read_value(settings, *letter, letter[1] ? letter + 1 : *(*rest)++, quadrants, problem);
}

// Three chances leave the rest to the fourth. Any other number of them joins the standard ones,
// and all are scaled to sum to 1.
bool old_flags_finish(Settings *settings, const Quadrants *quadrants, Problem *problem) {
    static const double standard[] = {0.57, 0.19, 0.19, 0.05};
    int given = 0;
    double given_sum = 0;
    for (int i = 0; i < 4; i++) {
        given += quadrants->given[i];
        given_sum += quadrants->chances[i];
    }
    if (given == 0)
        return true;
    double ends[5] = {0}; // running sums; rounding these keeps the total at 1
    for (int i = 0; i < 4; i++) {
        double otherwise = given == 3 ? fmax(1 - given_sum, 0) : standard[i];
        ends[i + 1] = ends[i] + (quadrants->given[i] ? quadrants->chances[i] : otherwise);
    }
    if (given == 3 && given_sum > 1 + 1e-9)
        return problem_set(problem, STATUS_USAGE, "three of -A to -D must sum to at most 1");
    if (!isnormal(ends[4]))
        return problem_set(problem, STATUS_USAGE, "-A to -D cannot be scaled to sum to 1");
    for (int i = 1; i < 4; i++)
        ends[i] = round(ends[i] / ends[4] * INITIATOR_WHOLE) / INITIATOR_WHOLE;
    char *initiator = text_format("%.4f,%.4f,%.4f", ends[1], ends[2] - ends[1], ends[3] - ends[2]);
    bool good = set(settings, "initiator", initiator, "-A to -D", problem);
    free(initiator);
    return good;
}
