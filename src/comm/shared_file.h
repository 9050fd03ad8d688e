// One file that all ranks write together with MPI-IO, and that appears whole or not at all. Every
// call is collective, and gives all ranks the same result and problem.
#pragma once

#include "base/stop_signals.h"
#include "comm/group.h"
#include "io/atomic_file.h"

typedef struct {
    Group group;
    const char *path;    // the caller's
    AtomicFile atomic;   // on rank 0
    StopHandler tidying; // on rank 0: removes the partial file if a signal stops the job
    MPI_File handle;
    int directory; // a descriptor that the handle's name depends on, or -1
    int64_t length;
} SharedFile;

// Fails at once if the disk has no room for `least_bytes`.
bool shared_file_open(SharedFile *file, const Group *group, const char *path, Overwrite overwrite,
                      int64_t least_bytes, Problem *problem);

// Adds every rank's bytes to the end, in rank order.
bool shared_file_append(SharedFile *file, const void *data, size_t bytes, Problem *problem);

// Ends an open file: gives it its name if `problem` holds none, and otherwise removes it.
bool shared_file_close(SharedFile *file, Problem *problem);
