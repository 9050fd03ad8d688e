// Linked into the sanitized build: base/thresholds.h, with the sizes that $SHRINK chooses shrunk.
// It is `all`, or names with commas between them. At its end, a process adds lines to the file
// $THRESHOLD_COUNTS: a source file, an entry, and how often the small and the large side were
// taken.
#ifndef SHRINKABLE
#define SHRINKABLE
#endif
#include "base/thresholds.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_PLACES = 16 }; // objects that count one entry

typedef struct {
    _Atomic(const char *) file;
    atomic_ulong small, large;
} Place;

static Place places[THRESHOLD_COUNT][MOST_PLACES];

#define THRESHOLD_ROW(name, value, shrunk) {#name, value, shrunk},
static struct {
    const char *name;
    uint64_t value, shrunk;
} table[] = {THRESHOLDS(THRESHOLD_ROW)};

static bool shrink(const char *name) {
    bool found = false;
    for (size_t i = 0; i < THRESHOLD_COUNT; i++) {
        if (strcmp(name, "all") == 0 || strcmp(name, table[i].name) == 0) {
            table[i].value = table[i].shrunk;
            found = true;
        }
    }
    return found;
}

__attribute__((constructor)) static void read_choice(void) {
    const char *choice = getenv("SHRINK");
    char *names = strdup(choice ? choice : "");
    for (const char *name = strtok(names, ","); name; name = strtok(NULL, ",")) {
        if (!shrink(name)) {
            fprintf(stderr, "SHRINK: base/thresholds.h has no %s\n", name);
            exit(2);
        }
    }
    free(names);
}

uint64_t threshold(Threshold which) {
    return table[which].value;
}

bool count_side_in(const char *file, Threshold which, bool small) {
    for (Place *place = places[which]; place < places[which] + MOST_PLACES; place++) {
        const char *taken = place->file;
        if ((!taken && atomic_compare_exchange_strong(&place->file, &taken, file)) ||
            taken == file) {
            atomic_fetch_add(small ? &place->small : &place->large, 1);
            return small;
        }
    }
    abort();
}

__attribute__((destructor)) static void write_counts(void) {
    const char *path = getenv("THRESHOLD_COUNTS");
    FILE *out = path ? fopen(path, "a") : NULL;
    if (!out)
        return;
    setvbuf(out, NULL, _IOLBF, BUFSIZ); // all ranks append to it
    for (size_t i = 0; i < THRESHOLD_COUNT; i++)
        for (Place *place = places[i]; place < places[i] + MOST_PLACES && place->file; place++)
            fprintf(out, "%s %s %lu %lu\n", place->file, table[i].name, place->small, place->large);
    fclose(out);
}
