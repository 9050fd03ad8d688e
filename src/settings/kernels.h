// The kernels that a user may ask for, and their choices. A new kernel is a row here, its
// algorithm under src/kernels, and a file in src/harness/adapters that defines NAME_kernel.
#pragma once

#include "kernels/choices.h"

#include <stdbool.h>

// The benchmark's kernels search from each key; the others run once.
enum { RUNS_ONCE = 0, TAKES_KEYS = 1, NEEDS_WEIGHTS = 2 };

// A figure that a run-once kernel yields. It becomes a line of the report and a phrase of the
// summary.
typedef struct {
    const char *field;      // in the record
    const char *lead;       // the summary's words before the number
    const char *one, *many; // what it counts; NULL for a real number
} KernelFigure;

// X(ID, name, traits, figures...), in the order in which they run.
// clang-format off
#define KERNELS(X)                                                                                 \
    X(BFS, bfs, TAKES_KEYS, {0})                                                                   \
    X(SSSP, sssp, TAKES_KEYS | NEEDS_WEIGHTS, {0})                                                 \
    X(CC, cc, RUNS_ONCE, {"components", "", "component", "components"},                            \
      {"largest_component", ", the largest of ", "vertex", "vertices"})                            \
    X(MSF, msf, RUNS_ONCE | NEEDS_WEIGHTS, {"forest_edges", "", "edge", "edges"},                  \
      {"forest_weight", " weighing ", NULL, NULL})
// clang-format on

#define KERNEL_ID(id, ...) KERNEL_##id,
typedef enum { KERNELS(KERNEL_ID) KERNEL_COUNT } KernelId;

extern const char *const kernel_names[KERNEL_COUNT + 1]; // ends with NULL

unsigned kernels_with(unsigned trait); // bit k is KernelId k
bool kernel_takes_keys(KernelId kernel);
const KernelFigure *kernel_figures(KernelId kernel); // ends with a NULL `field`

// Indexed by the enumerations of kernels/choices.h. Each ends with NULL.
extern const char *const direction_names[];
extern const char *const cc_algorithm_names[];
