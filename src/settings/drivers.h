// A driver is one of Graph500's own programs. Started under a driver's name, tepsmark takes its
// arguments and variables, runs its kernels and prints its lines, so that a site's scripts need no
// change.
#pragma once

#include "settings/settings.h"

typedef enum {
    DIALECT_CURRENT, // version 3.0's, which is also our own
    DIALECT_OLD_MPI, // 2.1.4: SCALE [EDGEFACTOR]
    DIALECT_OLD_CSR, // 2.1.4: -s SCALE -e EDGEFACTOR; see old_flags.h
} Dialect;

typedef struct {
    const char *name;
    const char *kernels;
    Dialect dialect;
    bool sequential;
} Driver;

// Ends with a row whose name is NULL.
extern const Driver drivers[];

// Looks up the base name of `path`, which may be NULL. An unknown name gives the table's last row.
const Driver *driver_named(const char *path);

// Sets the driver's kernels, output style and the like, as defaults that the user can override.
bool driver_preset(const Driver *driver, Settings *settings, Problem *problem);
