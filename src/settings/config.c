#include "settings/config.h"

#include "base/numbers.h"
#include "settings/ini_file.h"
#include "settings/spelling.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Settings *settings;
    const char *path;
    Settings unused; // takes the values that are only checked
    int first_lines[COMMAND_COUNT][MOST_OPTIONS];
} ConfigReader;

// [run] takes any key, so that a short file needs no sections.
static const Option *find_key(const char *key, Command section, Command command) {
    const Option *option = option_find(key, 1U << section);
    if (!option && section == COMMAND_RUN)
        option = option_find(key, 1U << command);
    if (!option && section == COMMAND_RUN)
        option = option_find(key, EVERY_COMMAND);
    return option;
}

static bool refuse_key(const IniEntry *entry, Command section, Problem *problem) {
    const Option *option = option_find(entry->key, EVERY_COMMAND);
    if (option && option_is_meta(option))
        return problem_set(problem, STATUS_USAGE, "--%s works on the command line only",
                           option->name);
    if (option)
        return problem_set(problem, STATUS_USAGE, "%s is not a key of [%s]; move it to [run]",
                           entry->key, command_names[section]);
    unsigned commands = section == COMMAND_RUN ? EVERY_COMMAND : 1U << section;
    return problem_set(problem, STATUS_USAGE, "unknown key '%s'%s", entry->key,
                       option_suggest(entry->key, "", commands).text);
}

// Warns of a text value that a comment may have cut short, or an encoding garbled. A number or a
// choice would then fail to parse, but a path would not.
static void doubt_text(const ConfigReader *reader, const IniEntry *entry) {
    Warnings *warnings = &reader->settings->warnings;
    if (entry->close_comment && !strchr(" ", entry->close_comment[1]))
        ini_warn_of_comment(entry, reader->path, warnings);
    if (entry->encoding != INI_UTF8)
        warn_at(warnings, reader->path, (uint64_t)entry->line,
                "%s is not UTF-8 and was %s; save the file as UTF-8", entry->key,
                entry->encoding == INI_WINDOWS_1252 ? "read as Windows-1252"
                                                    : "taken byte for byte");
}

static bool read_entry(void *context, const IniEntry *entry, Problem *problem) {
    ConfigReader *reader = context;
    Command command = reader->settings->command;
    // The file may serve as --site, and for scripts/layouts, too.
    if (names_match(entry->section, "site") || names_match(entry->section, "layouts"))
        return true;
    int section = *entry->section ? name_index(command_names, entry->section) : COMMAND_RUN;
    if (section < 0)
        return problem_set(problem, STATUS_USAGE, "%s is under the unknown section [%s]%s",
                           entry->key, entry->section,
                           suggest_name(command_names, "", entry->section).text);
    const Option *option = find_key(entry->key, (Command)section, command);
    if (!option || option_is_meta(option))
        return refuse_key(entry, (Command)section, problem);
    if (!ini_note_key(entry, &reader->first_lines[section][option - options], problem))
        return false;
    if (*entry->value == '\0' && option->preset)
        return problem_set(problem, STATUS_USAGE, "%s has no value", option->name);

    bool overridden = section != (int)command && reader->first_lines[command][option - options];
    bool applies = (section == COMMAND_RUN || section == (int)command) && !overridden;
    if (applies && (option->type.kind == &kind_text || option->type.kind == &kind_words))
        doubt_text(reader, entry);
    return option_set(option, applies ? reader->settings : &reader->unused,
                      *entry->value ? entry->value : NULL, FROM_CONFIG, option->name, problem);
}

bool config_read(Settings *settings, const char *path, const char *text, Problem *problem) {
    ConfigReader reader = {.settings = settings, .path = path};
    bool good = ini_visit(path, text, read_entry, &reader, problem);
    settings_destroy(&reader.unused);
    return good;
}

// The first of a pair, when given, leaves no use for the second.
static const char *const rivals[][2] = {
    {"input", "scale"},     {"input", "edgefactor"}, {"input", "family"},
    {"input", "initiator"}, {"roots", "keys"},
};

bool config_settle_rivals(Settings *settings, Problem *problem) {
    for (size_t i = 0; i < COUNT_OF(rivals); i++) {
        Source first = option_source(settings, rivals[i][0]);
        Source second = option_source(settings, rivals[i][1]);
        if (first == FROM_DEFAULT || second == FROM_DEFAULT)
            continue;
        if (first == second)
            return problem_set(problem, STATUS_USAGE,
                               "%s%s%s and %s exclude each other: give only one",
                               first == FROM_CONFIG ? settings->config : "",
                               first == FROM_CONFIG ? ": " : "--", rivals[i][0], rivals[i][1]);
        option_reset(option_find(rivals[i][first > second], 1U << settings->command), settings);
    }
    return true;
}

bool config_includes(const Settings *settings, const Option *option) {
    for (size_t i = 0; i < COUNT_OF(rivals); i++)
        if (strcmp(option->name, rivals[i][1]) == 0 && option_source(settings, rivals[i][0]))
            return false;
    // A sweep compares its points with the run's settings, and hands those on in best.ini.
    bool inherited = settings->command == COMMAND_SWEEP && option_serves(option, COMMAND_RUN) &&
                     settings->sources[option - options] != FROM_DEFAULT;
    return !option_is_meta(option) && (option_serves(option, settings->command) || inherited);
}

static void print_section(const Settings *settings, Command section, FILE *out) {
    fprintf(out, "[%s]\n", command_names[section]);
    for (const Option *option = options; option->name; option++) {
        bool belongs = option_serves(option, COMMAND_RUN) == (section == COMMAND_RUN);
        if (!belongs || !config_includes(settings, option))
            continue;
        char *text = option_text(option, settings);
        if (*text)
            ini_print_entry(option->name, text, out);
        free(text);
    }
}

void config_print(const Settings *settings, FILE *out) {
    print_section(settings, COMMAND_RUN, out);
    if (settings->command != COMMAND_RUN) {
        fputc('\n', out);
        print_section(settings, settings->command, out);
    }
}
