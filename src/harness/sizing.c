#include "harness/sizing.h"

#include "base/phrase.h"
#include "base/thresholds.h"
#include "comm/ask_owners.h"
#include "harness/session.h"
#include "machine/memory_budget.h"
#include "tuples/tiling.h"
#include "validate/adjacency.h"

#include <math.h>

enum { FEWEST_KEYS_FOR_TILING = 8, KERNEL_1_PASSES = 5 };

Sizing sizing_make(const Settings *settings, int ranks, int threads) {
    return (Sizing){settings, ranks, threads,
                    settings->tmpfile && !memory_holds_file(settings->tmpfile), INFINITY};
}

bool sizing_check_grid(const Sizing *sizing, Problem *problem) {
    const GridChoice *grid = &sizing->settings->grid;
    double needed = (double)grid->rows * grid->columns;
    return grid->kind != GRID_GIVEN || needed == sizing->ranks ||
           problem_set(problem, STATUS_USAGE,
                       "--grid %dx%d needs %.0f rank%s, but the job has %d; --grid auto suits any "
                       "number",
                       grid->rows, grid->columns, needed, plural(needed), sizing->ranks);
}

// `validate` has no --grid, though a config file that it reads may.
int sizing_grid_columns(const Sizing *sizing) {
    const Settings *settings = sizing->settings;
    if (settings->command != COMMAND_VALIDATE && settings->grid.kind != GRID_AUTO)
        return settings->grid.kind == GRID_GIVEN ? settings->grid.columns : 1;
    return count_side(FEWEST_RANKS_FOR_RELAY,
                      (uint64_t)sizing->ranks < threshold(FEWEST_RANKS_FOR_RELAY))
               ? 1
               : (int)round(sqrt(sizing->ranks));
}

// Where vertex tables are copied to every rank, ordering means tiling (tuples/tiling.h). At SCALE
// 24 that costs three validations and halves each later one; files and other families mostly have
// locality already. On more ranks it means building the validator's rows (validate/adjacency.h),
// which pay off after seven validations and serve only BFS.
static bool ordering_pays(const Settings *settings, const JobShape *shape) {
    size_t keys = settings->roots.count ? settings->roots.count : (size_t)settings->keys;
    bool serves = vertex_table_is_copied(shape->ranks)
                      ? settings->kernels & kernels_with(TAKES_KEYS) && !shape->may_be_deep &&
                            !(settings->tmpfile && settings->reusefile) &&
                            settings->tuple_source != SOURCE_GENERATOR
                      : settings_has_kernel(settings, KERNEL_BFS);
    return serves && settings->command != COMMAND_VALIDATE &&
           settings->validation == VALIDATE_ALL && keys >= FEWEST_KEYS_FOR_TILING;
}

static JobShape with_ordering(const Sizing *sizing, JobShape shape) {
    JobShape ordered = shape;
    ordered.tiled = ordering_pays(sizing->settings, &shape);
    double bytes = sizing_estimate(sizing, &ordered);
    return bytes <= fmax(sizing->rank_bytes, sizing_estimate(sizing, &shape)) ? ordered : shape;
}

bool sizing_forgoes_ordering(const Settings *settings, const JobShape *shape) {
    return !shape->tiled && ordering_pays(settings, shape);
}

static bool has_rows(const JobShape *shape) {
    return shape->tiled && !vertex_table_is_copied(shape->ranks);
}

// The validator's rows take the place of a list in memory, if no other kernel needs it.
bool sizing_gives_up_list(const Settings *settings, const JobShape *shape) {
    if (settings->tuple_source != SOURCE_AUTO)
        return settings->tuple_source == SOURCE_GENERATOR;
    return has_rows(shape) && !settings->input && !settings->tmpfile &&
           settings->kernels == 1U << KERNEL_BFS;
}

static JobShape plain_shape(const Sizing *sizing, double vertices, double connected,
                            double tuples) {
    const Settings *settings = sizing->settings;
    return (JobShape){.vertices = vertices,
                      .connected_vertices = connected,
                      .tuples = tuples,
                      .ranks = sizing->ranks,
                      .grid_columns = sizing_grid_columns(sizing),
                      .threads = sizing->threads,
                      .weighted = settings_need_weights(settings),
                      .may_be_deep = settings->input || settings->family != FAMILY_KRONECKER,
                      .degrees = even_degrees(connected, tuples)};
}

JobShape sizing_shape(const Sizing *sizing, double vertices, double connected, double tuples) {
    return with_ordering(sizing, plain_shape(sizing, vertices, connected, tuples));
}

JobShape sizing_generated_shape(const Sizing *sizing, int scale) {
    Recipe recipe = settings_recipe(sizing->settings);
    recipe.scale = scale;
    JobShape shape =
        plain_shape(sizing, (double)recipe_vertices(&recipe), recipe_connected_vertices(&recipe),
                    (double)recipe_tuples(&recipe));
    shape.degrees = recipe_degrees(&recipe);
    return with_ordering(sizing, shape);
}

// The program, its libraries and MPI before any graph, as measured with Open MPI.
static double process_bytes(const Sizing *sizing) {
    const double fixed = 16 << 20;
    const double a_partner = 8 << 10;  // MPI's state for another rank
    const double a_thread = 256 << 10; // its stack and scratch space
    return fixed + a_partner * sizing->ranks + a_thread * sizing->threads;
}

// The peak after kernel 1, not counting the graph and the tuple list.
static double bytes_for_kernels(const Sizing *sizing, const JobShape *shape) {
    Footprint order = {0};
    if (has_rows(shape))
        order = adjacency_footprint(shape);
    else if (shape->tiled)
        order.passing = tiling_bytes(shape, sizing->settings->tmpfile);
    double most = order.passing;
    for (int id = 0; id < KERNEL_COUNT; id++) // one kernel's work space exists at a time
        if (settings_has_kernel(sizing->settings, (KernelId)id))
            most = fmax(most, session_bytes(shape, (KernelId)id, true));
    return order.kept + most;
}

static double bytes_beside_tuples(const Sizing *sizing, const JobShape *shape, double list_bytes) {
    if (sizing->settings->command == COMMAND_VALIDATE)
        return session_bytes(shape, shape->weighted ? KERNEL_SSSP : KERNEL_BFS, false);
    Footprint graph = engine_for(shape)->footprint(shape);
    double freed = sizing_gives_up_list(sizing->settings, shape) ? list_bytes : 0;
    return graph.kept + fmax(graph.passing, bytes_for_kernels(sizing, shape) - freed);
}

double sizing_estimate(const Sizing *sizing, const JobShape *shape) {
    Footprint tuples = tuple_list_footprint(shape, sizing->tuples_on_disk);
    return process_bytes(sizing) + tuples.kept +
           fmax(tuples.passing, bytes_beside_tuples(sizing, shape, tuples.kept));
}

int sizing_disk_passes(const Settings *settings, const JobShape *shape) {
    int passes = KERNEL_1_PASSES + settings->reusefile;
    if (settings->tuple_source != SOURCE_LIST)
        return passes;
    if (shape->tiled)
        passes += has_rows(shape) ? 2 : 1;
    for (KernelId id = 0; id < KERNEL_COUNT; id++)
        if (settings_has_kernel(settings, id) && !(id == KERNEL_BFS && has_rows(shape)))
            passes += kernel_takes_keys(id) && settings->validation == VALIDATE_ALL
                          ? (int)settings->keys
                          : 1;
    return passes;
}

int sizing_largest_scale(const Sizing *sizing, double bytes) {
    Sizing limited = *sizing;
    limited.rank_bytes = bytes;
    Recipe recipe = settings_recipe(sizing->settings);
    for (recipe.scale = LARGEST_SCALE; recipe.scale > 0; recipe.scale--) {
        Problem ignored = {0};
        if (!recipe_check(&recipe, &ignored))
            continue;
        JobShape shape = sizing_generated_shape(&limited, recipe.scale);
        if (sizing_estimate(sizing, &shape) <= bytes)
            break;
    }
    return recipe.scale;
}
