#include "settings/sample_configs.h"

#include "base/numbers.h"
#include "base/phrase.h"
#include "io/directory.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

// From where the program is, so that an installed tree may move. NULL if there is none.
static char *samples_directory(void) {
    static const char *const places[] = {"../share/tepsmark/configs", "../configs"};
    char *program = realpath("/proc/self/exe", NULL);
    if (!program)
        return NULL;
    *strrchr(program, '/') = '\0';
    char *found = NULL;
    for (size_t i = 0; !found && i < COUNT_OF(places); i++) {
        char *place = text_format("%s/%s", program, places[i]);
        found = realpath(place, NULL);
        free(place);
    }
    free(program);
    return found;
}

static bool ends_in_ini(const char *name) {
    const char *dot = strrchr(name, '.');
    return dot && strcmp(dot, ".ini") == 0;
}

static void refuse_name(const char *name, const char *directory, Problem *problem) {
    struct dirent **entries = NULL;
    int count = scandir(directory, &entries, NULL, alphasort);
    TextBuilder builder;
    FILE *out = text_begin(&builder);
    for (int i = 0; i < count; i++) {
        if (ends_in_ini(entries[i]->d_name))
            fprintf(out, " %s", entries[i]->d_name);
        free(entries[i]);
    }
    free(entries);
    char *samples = text_end(&builder);
    problem_set(problem, STATUS_USAGE,
                "cannot open %s: there is no such file here, and the samples in %s are%s", name,
                directory, samples);
    free(samples);
}

char *config_locate(const char *name, Problem *problem) {
    bool is_path = strchr(name, '/') || (path_exists(name) && !is_directory(name));
    char *directory = is_path ? NULL : samples_directory();
    if (!directory)
        return text_format("%s", name);
    char *path = text_format("%s/%s%s", directory, name, ends_in_ini(name) ? "" : ".ini");
    if (!path_exists(path)) {
        refuse_name(name, directory, problem);
        free(path);
        path = NULL;
    }
    free(directory);
    return path;
}
