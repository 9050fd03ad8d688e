// The interface between the harness and a kernel; each file in this directory implements it for one
// kernel. A session is one kernel ready to run on one graph. Every function that takes a session is
// collective.
#pragma once

#include "harness/workload.h"
#include "io/document.h"
#include "kernels/trace.h"
#include "validate/validator.h"

// What a sweep varies.
typedef struct {
    DirectionRule rule;
    double delta;
} Parameters;

typedef struct Kernel Kernel;

typedef struct {
    KernelId id;
    const Kernel *kernel;
    const Workload *workload;
    Parameters parameters;
    Validator validator;
    Trace *trace;        // NULL while runs are timed
    struct Costs *costs; // NULL unless runs are scored
    size_t most_levels;  // how many level sizes one search may put in the record

    void *work;        // the kernel's work space
    size_t owned;      // entries in each result array
    int64_t *vertices; // parents or components; NULL if the kernel has neither
    float *distances;
    int rounds;
} Session;

// A kernel that takes no keys gets the root -1. `prepare`, `release` and `restore` may be NULL.
struct Kernel {
    bool fills_vertices, fills_distances; // the session's result arrays
    void (*prepare)(Session *session);    // makes the work space
    void (*release)(const Session *session);
    void (*run)(Session *session, int64_t root); // fills the session's trace, if it has one
    // Validates the result or, without `validate`, only measures it. Adds its fields for the
    // record, such as nedge, to `facts`.
    bool (*check)(Session *session, int64_t root, bool validate, json_t *facts, Failure *failure);
    // `describe` writes the kernel's parameters to its section of the record, and `restore` reads
    // them back when a run is resumed.
    void (*describe)(const Session *session, json_t *section);
    void (*restore)(Session *session, const json_t *section);
    bool (*dump)(const Session *session, const char *stem, Problem *problem);
    Footprint (*work_footprint)(const JobShape *shape);
    Footprint (*check_footprint)(const JobShape *shape);
};

#define KERNEL_DECLARATION(id, name, ...) extern const Kernel name##_kernel;
KERNELS(KERNEL_DECLARATION)

extern const Kernel *const narrow_kernels[KERNEL_COUNT], *const wide_kernels[KERNEL_COUNT];

// The kernel as compiled for the engine's index width, 32 or 64 bits.
static inline const Kernel *kernel_for(const Engine *engine, KernelId id) {
    return (engine == &wide_engine ? wide_kernels : narrow_kernels)[id];
}
