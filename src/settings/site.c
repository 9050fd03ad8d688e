#include "settings/site.h"

#include "base/phrase.h"
#include "io/text_file.h"
#include "settings/ini_file.h"
#include "settings/settings.h"
#include "settings/spelling.h"
#include "settings/values.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

const char *const site_keys[] = {"machine",      "site",  "location", "country",
                                 "manufacturer", "year",  "network",  "contact",
                                 "watts",        "notes", NULL};

typedef struct {
    Site *site;
    const char *path;
    int first_lines[SITE_KEY_COUNT];
} SiteReader;

// A site's facts are prose, in which a semicolon or a # is as likely as a comment.
static bool may_be_prose(const IniEntry *entry) {
    const char *comment = entry->close_comment;
    return comment && !(strncmp(comment, "# ", 2) == 0 && islower((unsigned char)comment[2]));
}

static bool keep_fact(const SiteReader *reader, SiteKey key, const IniEntry *entry,
                      Problem *problem) {
    Site *site = reader->site;
    Problem why = {0};
    if (key == SITE_WATTS &&
        !kind_number.parse(&(ValueType){.kind = &kind_number}, entry->value, &site->watts, &why))
        return problem_set(problem, why.status, "watts %s", why.message);
    if (entry->encoding == INI_UNKNOWN_CODE_PAGE)
        return problem_set(problem, STATUS_USAGE,
                           "%s is in an unknown code page: save the file as UTF-8", site_keys[key]);
    site->recoded = site->recoded || entry->encoding == INI_WINDOWS_1252;
    if (key != SITE_WATTS && key != SITE_YEAR && may_be_prose(entry))
        ini_warn_of_comment(entry, reader->path, &site->warnings);
    site->facts[key] = text_format("%s", entry->value);
    return true;
}

static bool read_entry(void *context, const IniEntry *entry, Problem *problem) {
    SiteReader *reader = context;
    if (name_index(command_names, entry->section) >= 0)
        return true;
    if (*entry->section && !names_match(entry->section, "site"))
        return problem_set(problem, STATUS_USAGE, "%s is under [%s]; a site's keys go under [site]",
                           entry->key, entry->section);
    int key = name_index(site_keys, entry->key);
    if (key < 0) {
        Phrase hint = suggest_name(site_keys, "", entry->key);
        char *all = names_joined(site_keys, ", ", " and ");
        problem_set(problem, STATUS_USAGE, "unknown key '%s'%s%s", entry->key,
                    *hint.text ? hint.text : "; a site has ", *hint.text ? "" : all);
        free(all);
        return false;
    }
    return ini_note_key(entry, &reader->first_lines[key], problem) &&
           (*entry->value == '\0' || keep_fact(reader, (SiteKey)key, entry, problem));
}

bool site_load(Site *site, const char *path, Problem *problem) {
    char *text = text_file_load(path, LONGEST_INI_FILE, problem);
    SiteReader reader = {.site = site, .path = path};
    bool good = text && ini_visit(path, text, read_entry, &reader, problem);
    free(text);
    return good;
}

void site_destroy(Site *site) {
    for (int key = 0; key < SITE_KEY_COUNT; key++)
        free(site->facts[key]);
}
