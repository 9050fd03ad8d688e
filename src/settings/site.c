#include "settings/site.h"

#include "base/memory.h"
#include "base/text_file.h"
#include "settings/ini_file.h"
#include "settings/settings.h"
#include "settings/spelling.h"
#include "settings/values.h"

#include <iconv.h>
#include <stdlib.h>
#include <string.h>

const char *const site_keys[] = {"machine",      "site",  "location", "country",
                                 "manufacturer", "year",  "network",  "contact",
                                 "watts",        "notes", NULL};

typedef struct {
    Site *site;
    int first_lines[SITE_KEY_COUNT];
} SiteReader;

// What Windows programs in western Europe save as "ANSI". NULL if the text is not that either.
static char *from_windows_1252(const char *text) {
    for (const char *c = text; c[0] && c[1] && c[2]; c++)
        if (c[0] & c[1] & c[2] & 0x80) // three accents in a row: another script
            return NULL;
    iconv_t converter = iconv_open("UTF-8", "WINDOWS-1252");
    if ((intptr_t)converter == -1)
        return NULL;
    size_t unread = strlen(text);
    size_t room = 3 * unread;
    char *utf8 = allocate(room + 1, 1);
    char *from = (char *)text;
    char *to = utf8;
    iconv(converter, &from, &unread, &to, &room);
    iconv_close(converter);
    if (unread == 0)
        return utf8;
    free(utf8);
    return NULL;
}

static bool keep_fact(Site *site, SiteKey key, const char *value, Problem *problem) {
    Problem why = {0};
    if (key == SITE_WATTS &&
        !kind_number.parse(&(ValueType){.kind = &kind_number}, value, &site->watts, &why))
        return problem_set(problem, why.status, "watts %s", why.message);
    bool is_utf8 = text_is_utf8(value);
    site->recoded = site->recoded || !is_utf8;
    site->facts[key] = is_utf8 ? text_format("%s", value) : from_windows_1252(value);
    return site->facts[key] ||
           problem_set(problem, STATUS_USAGE,
                       "%s is in an unknown code page: save the file as UTF-8", site_keys[key]);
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
           (*entry->value == '\0' || keep_fact(reader->site, (SiteKey)key, entry->value, problem));
}

bool site_load(Site *site, const char *path, Problem *problem) {
    char *text = text_file_load(path, LONGEST_INI_FILE, problem);
    bool good = text && ini_visit(path, text, read_entry, &(SiteReader){.site = site}, problem);
    free(text);
    return good;
}

void site_destroy(Site *site) {
    for (int key = 0; key < SITE_KEY_COUNT; key++)
        free(site->facts[key]);
}
