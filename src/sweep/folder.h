// A sweep's folder: sweep.json, which is kept up to date while the sweep runs, and at its end
// sweep.csv and best.ini. Rank 0 alone touches it. All of this is collective.
#pragma once

#include "harness/job.h"
#include "io/document.h"

#define SWEEP_FORMAT "tepsmark-sweep"

typedef struct {
    const Job *job;
    char *path;      // on rank 0
    json_t *earlier; // what --resume found there, or NULL
} SweepFolder;

// Refuses a folder that cannot be written, or that holds a sweep when --resume is not given. Call
// sweep_folder_close afterwards, even if this fails.
bool sweep_folder_open(SweepFolder *folder, const Job *job, Problem *problem);
void sweep_folder_close(SweepFolder *folder);

// Refuses to resume from times that were taken on another graph, layout or build.
bool sweep_folder_check_earlier(const SweepFolder *folder, const json_t *sweep, Problem *problem);

// Writes sweep.json, and if the sweep is complete the other two.
bool sweep_folder_save(const SweepFolder *folder, const json_t *sweep, Problem *problem);
