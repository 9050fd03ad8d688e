// Values that are lists, with commas between their items.
#include "base/memory.h"
#include "base/phrase.h"
#include "settings/settings.h"
#include "settings/values.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef bool ItemParser(const ValueType *type, char *item, void *list, Problem *problem);

static bool parse_items(const ValueType *type, const char *text, ItemParser *parse, void *list,
                        Problem *problem) {
    char *copy = text_format("%s", text);
    bool good = true;
    for (char *rest = copy; good && rest;) {
        char *item = text_trim(strsep(&rest, ","));
        bool after_last_comma = *item == '\0' && !rest && item != copy;
        good = after_last_comma || parse(type, item, list, problem);
    }
    free(copy);
    return good;
}

static bool has_room(const ValueType *type, size_t count, Problem *problem) {
    return count < (size_t)type->most ||
           problem_set(problem, STATUS_USAGE, "takes at most %" PRId64 " value%s", type->most,
                       plural((double)type->most));
}

static bool add_choice(const ValueType *type, char *item, void *list, Problem *problem) {
    int choice = 0;
    if (!kind_choice.parse(type, item, &choice, problem))
        return false;
    *(unsigned *)list |= 1U << choice;
    return true;
}

static bool parse_choices(const ValueType *type, const char *text, void *value, Problem *problem) {
    return parse_items(type, text, add_choice, value, problem);
}

static void print_choices(const ValueType *type, const void *value, FILE *out) {
    unsigned set = *(const unsigned *)value;
    for (int i = 0; type->choices[i]; i++)
        if ((set >> i) & 1)
            fprintf(out, "%s%s", type->choices[i], set >> (i + 1) ? "," : "");
}

static bool add_label(const ValueType *type, char *item, void *list, Problem *problem) {
    Labels *labels = list;
    uint64_t label = 0;
    if (!read_unsigned(item, &label))
        return problem_set(problem, STATUS_USAGE, "takes whole numbers from 0 up, not '%.200s'",
                           item);
    if (!has_room(type, labels->count, problem))
        return false;
    labels->values = reallocate(labels->values, labels->count + 1, sizeof label);
    labels->values[labels->count++] = label;
    return true;
}

static bool parse_labels(const ValueType *type, const char *text, void *value, Problem *problem) {
    return parse_items(type, text, add_label, value, problem);
}

static void print_labels(const ValueType *type, const void *value, FILE *out) {
    (void)type;
    const Labels *labels = value;
    for (size_t i = 0; i < labels->count; i++)
        fprintf(out, "%s%" PRIu64, i ? "," : "", labels->values[i]);
}

static void release_labels(void *value) {
    free(((Labels *)value)->values);
}

static bool append_number(const ValueType *type, Numbers *numbers, double number,
                          Problem *problem) {
    if (!has_room(type, numbers->count, problem))
        return false;
    numbers->values = reallocate(numbers->values, numbers->count + 1, sizeof number);
    numbers->values[numbers->count++] = number;
    return true;
}

// So that 0.1:0.3:0.1 ends at 0.3, and not just past it.
static double without_rounding_error(double number) {
    char digits[32];
    snprintf(digits, sizeof digits, "%.12g", number);
    return strtod(digits, NULL);
}

// FROM:TO:STEP or FROM:TO:xFACTOR.
static bool add_range(const ValueType *type, char *item, Numbers *numbers, Problem *problem) {
    double from = 0;
    double to = 0;
    double step = 0;
    bool good = read_decimal(text_trim(strsep(&item, ":")), &from) &&
                read_decimal(text_trim(strsep(&item, ":")), &to) && item;
    item = good ? text_trim(item) : NULL;
    bool geometric = good && *item && strchr("xX*", *item);
    if (!good || !read_decimal(item + geometric, &step) || from <= 0 || to < from ||
        step <= geometric)
        return problem_set(problem, STATUS_USAGE,
                           "has a bad range: write FROM:TO:STEP (10:50:10) or FROM:TO:xFACTOR "
                           "(4:64:x2), rising from a number above 0");
    for (int i = 0;; i++) {
        double number = without_rounding_error(geometric ? from * pow(step, i) : from + step * i);
        if (i > 0 && number > to)
            return true;
        if (!append_number(type, numbers, number, problem))
            return false;
    }
}

static bool add_numbers(const ValueType *type, char *item, void *list, Problem *problem) {
    double number = 0;
    if (strchr(item, ':'))
        return add_range(type, item, list, problem);
    if (!read_decimal(item, &number) || number <= 0)
        return problem_set(problem, STATUS_USAGE,
                           "takes numbers above 0 and ranges, with commas between them "
                           "(4, 10:50:10, 64:512:x2), not '%.200s'",
                           item);
    return append_number(type, list, number, problem);
}

static bool parse_numbers(const ValueType *type, const char *text, void *value, Problem *problem) {
    return parse_items(type, text, add_numbers, value, problem);
}

static void print_numbers(const ValueType *type, const void *value, FILE *out) {
    (void)type;
    const Numbers *numbers = value;
    for (size_t i = 0; i < numbers->count; i++)
        fprintf(out, "%s%s", i ? ", " : "", phrase_exact(numbers->values[i]).text);
}

static void release_numbers(void *value) {
    free(((Numbers *)value)->values);
}

static bool parse_seeds(const ValueType *type, const char *text, void *value, Problem *problem) {
    Labels pair = {0};
    bool good = parse_labels(type, text, &pair, problem) && pair.count == 2;
    if (good)
        *(Seeds *)value = (Seeds){pair.values[0], pair.values[1]};
    free(pair.values);
    return good || problem_set(problem, STATUS_USAGE,
                               "must be two whole numbers, such as 2,3, not '%.200s'", text);
}

static void print_seeds(const ValueType *type, const void *value, FILE *out) {
    (void)type;
    const Seeds *seeds = value;
    fprintf(out, "%" PRIu64 ",%" PRIu64, seeds->first, seeds->second);
}

static bool add_chance(const ValueType *type, char *item, void *list, Problem *problem) {
    double chance = 0;
    return read_decimal(item, &chance) && append_number(type, list, chance, problem);
}

static bool parse_initiator(const ValueType *type, const char *text, void *value,
                            Problem *problem) {
    Numbers chances = {0};
    Problem why = {0};
    bool good = parse_items(type, text, add_chance, &chances, problem) && chances.count == 3 &&
                initiator_from_chances(chances.values, value, &why);
    free(chances.values);
    return good || problem_set(problem, STATUS_USAGE,
                               "must be three chances, such as 0.57,0.19,0.19, not '%.200s'%s%s",
                               text, why.status ? ": " : "", why.message);
}

static void print_initiator(const ValueType *type, const void *value, FILE *out) {
    (void)type;
    const Initiator *initiator = value;
    double whole = INITIATOR_WHOLE;
    fprintf(out, "%g,%g,%g", initiator->a / whole, initiator->b / whole, initiator->c / whole);
}

const ValueKind kind_choices = {sizeof(unsigned), parse_choices, print_choices, NULL};
const ValueKind kind_labels = {sizeof(Labels), parse_labels, print_labels, release_labels};
const ValueKind kind_numbers = {sizeof(Numbers), parse_numbers, print_numbers, release_numbers};
const ValueKind kind_seeds = {sizeof(Seeds), parse_seeds, print_seeds, NULL};
const ValueKind kind_initiator = {sizeof(Initiator), parse_initiator, print_initiator, NULL};
