// Whether a job fits in memory: its grid, and the one estimate that `plan` prints and `run`
// enforces. To "order" the tuples is to arrange them once for faster validation, at a cost in
// memory; see validation_input.c.
#pragma once

#include "base/footprint.h"
#include "settings/settings.h"

typedef struct {
    const Settings *settings;
    int ranks;
    int threads;
    bool tuples_on_disk;
    double rank_bytes; // the tightest rank's budget; the tuples are ordered only if that fits
} Sizing;

Sizing sizing_make(const Settings *settings, int ranks, int threads);

// Refuses a --grid whose rows times columns is not the number of ranks.
bool sizing_check_grid(const Sizing *sizing, Problem *problem);

// The grid's columns, from --grid. With `auto`, 1 for a small job, and otherwise about the square
// root of the ranks.
int sizing_grid_columns(const Sizing *sizing);

// The sizes from which each part estimates its memory. `connected` counts vertices with an edge.
JobShape sizing_shape(const Sizing *sizing, double vertices, double connected, double tuples);
JobShape sizing_generated_shape(const Sizing *sizing, int scale);

// Whether ordering the tuples would pay, but does not fit in memory.
bool sizing_forgoes_ordering(const Settings *settings, const JobShape *shape);

// Whether validation is sure to generate the tuples again, so that the stored list need not outlive
// kernel 1.
bool sizing_gives_up_list(const Settings *settings, const JobShape *shape);

// Bytes on one rank at the job's peak.
double sizing_estimate(const Sizing *sizing, const JobShape *shape);

// How many times a run reads the tuples from disk. With --validate-from auto, it assumes that
// validation generates them instead.
int sizing_disk_passes(const Settings *settings, const JobShape *shape);

// The largest SCALE that fits in `bytes` on each rank; 0 if none does.
int sizing_largest_scale(const Sizing *sizing, double bytes);
