// tepsmark plan: what a job needs, and how to launch it.
#include "cli/commands.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "cli/plan_times.h"
#include "generator/tuple.h"
#include "harness/sizing.h"
#include "machine/memory_budget.h"
#include "results/eligibility.h"
#include "results/record.h"
#include "settings/command_line.h"
#include "settings/options.h"

#include <math.h>
#include <stdlib.h>

// The share of a node's installed memory that a job can use; the operating system holds the rest.
static const double usable_share = 0.95;

enum { MOST_RANKS = 1 << 30 };

typedef struct {
    int nodes, ranks_per_node, cores; // of a node
    bool ranks_guessed;               // from this machine's NUMA domains
    double node_bytes;                // usable
    Sizing sizing;
} Plan;

static Plan make_plan(const Settings *settings) {
    Node *here = NEW(Node);
    node_describe(here);
    int64_t cores = settings->cores ? settings->cores : here->usable_cores;
    int64_t ranks_per_node = settings->ranks_per_node;
    int64_t grid_ranks = (int64_t)settings->grid.rows * settings->grid.columns;
    if (ranks_per_node == 0 && grid_ranks % settings->nodes == 0 && grid_ranks <= MOST_RANKS)
        ranks_per_node = grid_ranks / settings->nodes;
    bool guessed = ranks_per_node == 0;
    if (guessed)
        ranks_per_node = (int64_t)min_size(here->numa_domains, cores);
    free(here);
    double bytes = settings->memory > 0 ? usable_share * settings->memory : memory_budget(1).bytes;
    Sizing sizing = sizing_make(settings, (int)(settings->nodes * ranks_per_node),
                                (int)max_size(cores / ranks_per_node, 1));
    sizing.rank_bytes = bytes / (double)ranks_per_node;
    return (Plan){(int)settings->nodes, (int)ranks_per_node, (int)cores, guessed, bytes, sizing};
}

static int largest_scale(const Plan *plan) {
    return sizing_largest_scale(&plan->sizing, plan->node_bytes / plan->ranks_per_node);
}

static void print_largest(const Plan *plan) {
    Plan on_disk = *plan;
    on_disk.sizing.tuples_on_disk = true;
    int largest = largest_scale(plan);
    printf("%-14s", "largest SCALE");
    printf(largest ? " %d" : " none", largest);
    if (largest_scale(&on_disk) > largest)
        printf(", or %d with TMPFILE on a disk", largest_scale(&on_disk));
    putchar('\n');
}

static bool fits_on(const Plan *plan, int nodes, int scale) {
    Settings settings = *plan->sizing.settings;
    if (settings.grid.kind == GRID_GIVEN)
        settings.grid = (GridChoice){.kind = GRID_AUTO};
    Sizing sizing = plan->sizing;
    sizing.settings = &settings;
    sizing.ranks = nodes * plan->ranks_per_node;
    JobShape shape = sizing_generated_shape(&sizing, scale);
    return sizing_estimate(&sizing, &shape) * plan->ranks_per_node <= plan->node_bytes;
}

// The fewest nodes on which the SCALE fits; 0 if no number is enough.
static int nodes_needed(const Plan *plan, int scale) {
    int too_few = plan->nodes;
    int enough = too_few;
    for (; !fits_on(plan, enough, scale); enough *= 2) {
        if (enough > MOST_RANKS / 2 / plan->ranks_per_node)
            return 0;
        too_few = enough;
    }
    while (enough - too_few > 1) {
        int middle = too_few + (enough - too_few) / 2;
        *(fits_on(plan, middle, scale) ? &enough : &too_few) = middle;
    }
    return enough;
}

static double disk_bytes_a_node(const Plan *plan, const JobShape *shape) {
    double a_tuple = (double)(sizeof(Tuple) + shape->weighted * sizeof(float));
    return plan->sizing.tuples_on_disk ? shape->tuples * a_tuple / plan->nodes : 0;
}

static void print_disk(const Plan *plan, const JobShape *shape) {
    const Settings *settings = plan->sizing.settings;
    double bytes = disk_bytes_a_node(plan, shape);
    int passes = sizing_disk_passes(settings, shape);
    printf("%-14s %s a node\n", "disk needed", phrase_bytes(bytes).text);
    printf("%-14s %s in all, in about %d passes%s\n", "disk read",
           phrase_bytes(bytes * plan->nodes * passes).text, passes,
           settings->tuple_source == SOURCE_AUTO ? "; more only if it outruns the generator" : "");
}

static bool print_needs(const Plan *plan, const JobShape *shape, int scale) {
    double rank_bytes = sizing_estimate(&plan->sizing, shape);
    double node_bytes = rank_bytes * plan->ranks_per_node;
    const char *size_class = size_class_of(scale);
    printf("%-14s SCALE %d (%s%s), %.0f vertices, %.0f tuples\n", "graph", scale,
           size_class ? "size class " : "below the smallest size class",
           size_class ? size_class : "", shape->vertices, shape->tuples);
    printf("%-14s %s a rank, %s a node, %s in all (%.1f bytes a tuple)\n", "memory needed",
           phrase_bytes(rank_bytes).text, phrase_bytes(node_bytes).text,
           phrase_bytes(node_bytes * plan->nodes).text, node_bytes * plan->nodes / shape->tuples);
    if (plan->sizing.tuples_on_disk)
        print_disk(plan, shape);
    if (node_bytes <= plan->node_bytes) {
        printf("%-14s yes\n", "fits");
        if (sizing_forgoes_ordering(plan->sizing.settings, shape))
            printf("%-14s but with no room to order the tuples, so validation takes up to three "
                   "times as long\n",
                   "");
        return true;
    }
    int nodes = nodes_needed(plan, scale);
    printf("%-14s no: too little memory", "fits");
    if (nodes)
        printf("; %d such node%s%s would do", nodes, plural(nodes),
               plan->sizing.settings->grid.kind == GRID_GIVEN ? " with --grid auto" : "");
    putchar('\n');
    return false;
}

// The run's arguments: the config file, and whatever was set for this plan, even in its own
// section of that file.
static void print_run_arguments(const Settings *settings, int scale) {
    printf(" tepsmark %d", scale);
    for (const Option *option = options; option->name; option++) {
        bool passed_on = option_serves(option, COMMAND_RUN) &&
                         option->offset != offsetof(Settings, scale) &&
                         option->offset != offsetof(Settings, quiet);
        if (!passed_on || !option_serves(option, COMMAND_PLAN) ||
            settings->sources[option - options] == FROM_DEFAULT)
            continue;
        char *text = option_text(option, settings);
        // Open MPI's mpirun takes a bare --tune for its own.
        printf(" --%s%c", option->name, option->type.kind == &kind_flag ? '=' : ' ');
        print_shell_word(text, stdout);
        free(text);
    }
    putchar('\n');
}

static void print_launch_lines(const Plan *plan, int scale, double seconds) {
    const Sizing *sizing = &plan->sizing;
    printf("\nexport OMP_NUM_THREADS=%d OMP_PLACES=cores OMP_PROC_BIND=close\n", sizing->threads);
    printf(
        "mpirun -np %d --map-by ppr:%d:node:PE=%d --bind-to core -x OMP_NUM_THREADS -x OMP_PLACES "
        "-x OMP_PROC_BIND",
        sizing->ranks, plan->ranks_per_node, sizing->threads);
    print_run_arguments(sizing->settings, scale);
    printf("# or, under Slurm:\nsrun --nodes=%d --ntasks-per-node=%d --cpus-per-task=%d "
           "--hint=nomultithread --kill-on-bad-exit",
           plan->nodes, plan->ranks_per_node, sizing->threads);
    if (seconds > 0) // and two minutes to start and to stop
        printf(" --time=%.0f", ceil(seconds / 60) + 2);
    print_run_arguments(sizing->settings, scale);
}

// Says which figures are this machine's, since it may be a login node.
static void print_nodes(const Plan *plan, const JobShape *shape) {
    const Settings *settings = plan->sizing.settings;
    printf("%-14s %d node%s x %d rank%s x %d thread%s, grid %s\n", "layout", plan->nodes,
           plural(plan->nodes), plan->ranks_per_node, plural(plan->ranks_per_node),
           plan->sizing.threads, plural(plan->sizing.threads),
           phrase_grid(shape->ranks, shape->grid_columns).text);
    if (plan->ranks_guessed)
        printf("%-14s %d a node, for this machine's NUMA domains; --ranks-per-node gives another "
               "number\n",
               "ranks", plan->ranks_per_node);
    if (settings->cores == 0)
        printf("%-14s %d a node, as on this machine; --cores gives another number\n", "cores",
               plan->cores);
    printf("%-14s %s a node", "memory usable", phrase_bytes(plan->node_bytes).text);
    if (settings->memory > 0)
        printf(" (%.0f%% of %s)\n", 100 * usable_share, phrase_bytes(settings->memory).text);
    else
        printf(", as on this machine now\n");
}

static bool plan(const Job *job, Problem *problem) {
    const Settings *settings = job->settings;
    if (settings->input)
        return problem_set(problem, STATUS_USAGE,
                           "plan sizes generated graphs only: a file's size is known once run has "
                           "read it");
    Plan plan = make_plan(settings);
    int scale = settings->scale ? (int)settings->scale : largest_scale(&plan);
    Recipe recipe = settings_recipe(settings);
    recipe.scale = (int)max_size(scale, 1);
    if (plan.ranks_per_node > plan.cores)
        return problem_set(
            problem, STATUS_USAGE,
            "%d ranks a node cannot each be bound to one of %d core%s; give --cores, "
            "or fewer ranks",
            plan.ranks_per_node, plan.cores, plural(plan.cores));
    if (!sizing_check_grid(&plan.sizing, problem) || !recipe_check(&recipe, problem))
        return false;
    json_t *like = settings->like ? record_load(settings->like, problem) : NULL;
    if (settings->like && (!like || !plan_times_check(like, settings, problem))) {
        json_decref(like);
        return false;
    }
    JobShape shape = sizing_generated_shape(&plan.sizing, recipe.scale);
    print_nodes(&plan, &shape);
    print_largest(&plan);
    if (scale > 0 && print_needs(&plan, &shape, scale)) {
        if (!like)
            printf("%-14s not known; give --like the record of a smaller run\n", "time");
        double passes = 1 + sizing_disk_passes(settings, &shape); // the first writes
        double disk_bytes = disk_bytes_a_node(&plan, &shape) * passes;
        print_launch_lines(&plan, scale,
                           like ? plan_times_print(like, settings, &shape, disk_bytes) : 0);
    }
    json_decref(like);
    return true;
}

const CommandEntry plan_command = {
    plan,
    false,
    "[SCALE [EDGEFACTOR]]",
    "tell the memory needed, the largest SCALE that fits, and a launch line",
    "  tepsmark plan                                the largest SCALE for this machine\n"
    "  tepsmark plan --nodes 16 --memory 256G --cores 128 --ranks-per-node 8\n"
    "  tepsmark plan 36 --nodes 512 --memory 256G --kernels bfs,sssp\n",
};
