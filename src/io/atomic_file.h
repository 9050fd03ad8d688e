// Files that appear whole or not at all: written under a temporary name beside their own, then
// renamed. A full disk is STATUS_RESOURCES, any other failure STATUS_USAGE.
#pragma once

#include "base/problem.h"

#include <stdint.h>
#include <stdio.h>

typedef enum { REPLACE_EXISTING, KEEP_EXISTING } Overwrite;

typedef struct {
    FILE *stream; // write here; atomic_file_commit notices any write that failed
    char *path;
    char *temporary_path;
    Overwrite overwrite;
} AtomicFile;

// Refuses a path that names anything but a regular file; with KEEP_EXISTING, any path that exists.
bool atomic_file_open(AtomicFile *file, const char *path, Overwrite overwrite, Problem *problem);

// The same, but `create` is given the first chance to create the temporary file.
typedef bool FileCreator(const char *path);
bool atomic_file_open_by(AtomicFile *file, const char *path, Overwrite overwrite,
                         FileCreator *create, Problem *problem);

// Both close the file and leave no temporary behind. Abandoning a closed file does nothing.
bool atomic_file_commit(AtomicFile *file, Problem *problem);
void atomic_file_abandon(AtomicFile *file);

// Open, write and commit in one.
bool atomic_file_write(const char *path, Overwrite overwrite, const void *data, size_t bytes,
                       Problem *problem);

// Whether the path could be written now. Leaves nothing behind.
bool atomic_file_probe(const char *path, Overwrite overwrite, Problem *problem);

// Sets "cannot write PATH: REASON" for an errno value, with the status above. Returns false.
bool problem_cannot_write(Problem *problem, const char *path, int error);
// The same for an error of file_reserve, with the size that was asked for.
bool problem_no_room(Problem *problem, const char *path, int error, int64_t bytes);
