// Whether a job fits: the shape of its grid, and the one memory estimate that `plan` prints and
// `run` obeys.
#pragma once

#include "base/footprint.h"
#include "settings/settings.h"

typedef struct {
    const Settings *settings;
    int ranks;
    int threads;
    bool tuples_on_disk;
    double rank_bytes; // that every rank may use; what only saves time is left out unless it fits
} Sizing;

Sizing sizing_make(const Settings *settings, int ranks, int threads);

// Refuses a --grid that is not of this many ranks.
bool sizing_check_grid(const Sizing *sizing, Problem *problem);

// As the settings ask. With --grid auto, one or as many as make the squarest grid.
int sizing_grid_columns(const Sizing *sizing);

// The job on the grid that the settings ask for.
JobShape sizing_shape(const Sizing *sizing, double vertices, double connected, double tuples);
JobShape sizing_generated_shape(const Sizing *sizing, int scale);

// Whether only lack of memory keeps the validator from ordering the tuples.
bool sizing_forgoes_ordering(const Settings *settings, const JobShape *shape);

// Whether it is known beforehand that the stored tuples are not kept past kernel 1.
bool sizing_gives_up_list(const Settings *settings, const JobShape *shape);

// Bytes on one rank at the job's peak.
double sizing_estimate(const Sizing *sizing, const JobShape *shape);

// How often a run reads tuples that are on disk, if the generator is the faster source.
int sizing_disk_passes(const Settings *settings, const JobShape *shape);

// The largest SCALE that fits so many bytes a rank; 0 if none does.
int sizing_largest_scale(const Sizing *sizing, double bytes);
