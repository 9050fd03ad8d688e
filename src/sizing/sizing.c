#include "sizing/sizing.h"

#include "base/phrase.h"
#include "base/thresholds.h"
#include "comm/ask_owners.h"
#include "machine/memory_budget.h"
#include "session/session.h"
#include "tuples/tiling.h"

#include <math.h>

enum { FEWEST_KEYS_FOR_TILING = 8 };

Sizing sizing_make(const Settings *settings, int ranks, int threads) {
    return (Sizing){settings, ranks, threads,
                    settings->tmpfile && !memory_holds_file(settings->tmpfile)};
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

// Tiling costs three validations and halves each, at SCALE 24. Files and families mostly have their
// own locality. Where ranks ask each other, only breadth-first validation reads blocks; any other
// would find all its questions going to a few owners.
static bool tiles_tuples(const Settings *settings, const JobShape *shape) {
    size_t keys = settings->roots.count ? settings->roots.count : (size_t)settings->keys;
    bool pays = vertex_table_is_copied(shape->ranks)
                    ? settings->kernels & kernels_with(TAKES_KEYS)
                    : settings->kernels == 1U << KERNEL_BFS &&
                          within_threshold(MOST_RANKS_FOR_BLOCKS, (uint64_t)shape->ranks);
    return pays && settings->command != COMMAND_VALIDATE && settings->validation == VALIDATE_ALL &&
           keys >= FEWEST_KEYS_FOR_TILING && !shape->may_be_deep &&
           !(settings->tmpfile && settings->reusefile);
}

JobShape sizing_shape(const Sizing *sizing, double vertices, double connected, double tuples) {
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

JobShape sizing_generated_shape(const Sizing *sizing, int scale) {
    Recipe recipe = settings_recipe(sizing->settings);
    recipe.scale = scale;
    JobShape shape =
        sizing_shape(sizing, (double)recipe_vertices(&recipe), recipe_connected_vertices(&recipe),
                     (double)recipe_tuples(&recipe));
    shape.degrees = recipe_degrees(&recipe);
    shape.tiled = tiles_tuples(sizing->settings, &shape);
    return shape;
}

// The program, its libraries and MPI before any graph, as measured with Open MPI.
static double process_bytes(const Sizing *sizing) {
    const double fixed = 16 << 20;
    const double a_partner = 8 << 10;  // MPI's state for another rank
    const double a_thread = 256 << 10; // its stack and scratch space
    return fixed + a_partner * sizing->ranks + a_thread * sizing->threads;
}

static double bytes_beside_tuples(const Settings *settings, const JobShape *shape) {
    if (settings->command == COMMAND_VALIDATE)
        return session_bytes(shape, shape->weighted ? KERNEL_SSSP : KERNEL_BFS, false);
    Footprint graph = engine_for(shape)->footprint(shape);
    double most = fmax(graph.passing, shape->tiled ? tiling_bytes(shape) : 0);
    for (int id = 0; id < KERNEL_COUNT; id++) // one kernel's work space exists at a time
        if (settings_has_kernel(settings, (KernelId)id))
            most = fmax(most, session_bytes(shape, (KernelId)id, true));
    return graph.kept + most;
}

double sizing_estimate(const Sizing *sizing, const JobShape *shape) {
    Footprint tuples = tuple_list_footprint(shape, sizing->tuples_on_disk);
    return process_bytes(sizing) + tuples.kept +
           fmax(tuples.passing, bytes_beside_tuples(sizing->settings, shape));
}

int sizing_largest_scale(const Sizing *sizing, double bytes) {
    Recipe recipe = settings_recipe(sizing->settings);
    for (recipe.scale = LARGEST_SCALE; recipe.scale > 0; recipe.scale--) {
        Problem ignored = {0};
        if (!recipe_check(&recipe, &ignored))
            continue;
        JobShape shape = sizing_generated_shape(sizing, recipe.scale);
        if (sizing_estimate(sizing, &shape) <= bytes)
            break;
    }
    return recipe.scale;
}
