#include "settings/spelling.h"

#include "base/numbers.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_NAME = 32 };

static int folded(char letter) {
    return letter == '_' || letter == ' ' ? '-' : tolower((unsigned char)letter);
}

bool names_match(const char *typed, const char *name) {
    for (; *typed && folded(*typed) == folded(*name); typed++)
        name++;
    return *typed == '\0' && *name == '\0';
}

int name_index(const char *const *names, const char *typed) {
    for (int i = 0; names[i]; i++)
        if (names_match(typed, names[i]))
            return i;
    return -1;
}

char *names_joined(const char *const *names, const char *between, const char *before_last) {
    TextBuilder builder;
    FILE *out = text_begin(&builder);
    for (size_t i = 0; names[i]; i++) {
        if (i > 0)
            fputs(names[i + 1] ? between : before_last, out);
        fputs(names[i], out);
    }
    return text_end(&builder);
}

// The letters to add, drop, change or swap with a neighbour.
static size_t edit_distance(const char *a, const char *b) {
    size_t a_length = strnlen(a, LONGEST_NAME);
    size_t b_length = strnlen(b, LONGEST_NAME);
    size_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1] = {{0}};
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            size_t best = i + j;
            if (i > 0 && j > 0)
                best = min_size(min_size(cost[i - 1][j], cost[i][j - 1]) + 1,
                                cost[i - 1][j - 1] + (folded(a[i - 1]) != folded(b[j - 1])));
            if (i > 1 && j > 1 && folded(a[i - 1]) == b[j - 2] && folded(a[i - 2]) == b[j - 1])
                best = min_size(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[a_length][b_length];
}

Phrase suggest_name(const char *const *names, const char *prefix, const char *typed) {
    Phrase phrase = {""};
    size_t least = strnlen(typed, LONGEST_NAME) / 2 + 1;
    for (size_t i = 0; names[i]; i++) {
        bool part = strlen(typed) >= 3 && strcasestr(names[i], typed);
        size_t distance = min_size(edit_distance(typed, names[i]), part ? 1 : SIZE_MAX);
        if (distance < least) {
            least = distance;
            snprintf(phrase.text, sizeof phrase.text, "; did you mean %s%s?", prefix, names[i]);
        }
    }
    return phrase;
}
