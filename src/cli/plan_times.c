// Scales a smaller run's times to the planned job, as a range. Each phase's time is taken to be
// proportional to the tuples per thread. A larger graph also falls out of the caches and sends more
// edges across ranks, so the upper end grows with each doubling of the graph.
#include "cli/plan_times.h"

#include "base/phrase.h"
#include "comm/ask_owners.h"
#include "sweep/tune.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const double least_factor = 0.5, most_factor = 1.5, more_for_a_doubling = 1.2;
static const double largest_factor = 6;
// Ratios of core-seconds, by the cluster clock at SCALE 24: kernel 1 on 16 ranks over kernel 1 on
// one, and a validation on 16 ranks with unordered tuples over one with ordered tuples.
static const double factor_for_messages = 3, factor_without_tiling = 3;
static const double most_growth_in_ranks = 64;

static double seconds_to_run(const json_t *kernel, KernelId id) {
    return number_at(kernel, kernel_takes_keys(id) ? "statistics.time.mean" : "time");
}

static double seconds_to_validate(const json_t *kernel, KernelId id) {
    return number_at(kernel,
                     kernel_takes_keys(id) ? "statistics.validate_time.mean" : "validate_time");
}

bool plan_times_check(const json_t *record, const Settings *settings, Problem *problem) {
    for (int id = 0; id < KERNEL_COUNT; id++)
        if (settings_has_kernel(settings, (KernelId)id) &&
            !(seconds_to_validate(json_at(record, kernel_names[id]), (KernelId)id) > 0))
            return problem_set(problem, STATUS_USAGE,
                               "%s has no validated run of %s to estimate its time from",
                               settings->like, kernel_names[id]);
    return true;
}

typedef struct {
    double least, most;
} Range;

static void print_range(const char *phase, Range seconds) {
    printf("%-14s ", phase);
    if (seconds.least < seconds.most)
        printf("%s to ", seconds.least > 0 ? phrase_seconds(seconds.least).text : "up");
    puts(phrase_seconds(seconds.most).text);
}

static void add_phase(Range *total, const char *phase, double seconds, Range factors) {
    if (seconds == 0)
        return;
    print_range(phase, (Range){seconds * factors.least, seconds * factors.most});
    total->least += seconds * factors.least;
    total->most += seconds * factors.most;
}

static bool lacks_messages(const json_t *record, const JobShape *shape) {
    return vertex_table_is_copied((int)number_at(record, "ranks")) &&
           !vertex_table_is_copied(shape->ranks);
}

static bool lacks_tiling(const json_t *record, const JobShape *shape) {
    return number_at(record, "tiling_time") > 0 && !shape->tiled;
}

static Range factors_from(const json_t *record, const JobShape *shape) {
    double growth = shape->tuples / number_at(record, "graph.tuples");
    double load = growth * number_at(record, "ranks") * number_at(record, "threads") /
                  ((double)shape->ranks * shape->threads);
    double most = fmin(most_factor * pow(more_for_a_doubling, fabs(log2(growth))), largest_factor);
    return (Range){load * least_factor,
                   load * most * (lacks_messages(record, shape) ? factor_for_messages : 1)};
}

static void print_doubts(const json_t *record, const Settings *settings, const JobShape *shape) {
    double ranks = number_at(record, "ranks");
    const char *family = text_at(record, "graph.family");
    if (lacks_messages(record, shape))
        printf(
            "%-14s the record's %.0f rank%s sent next to nothing, so the upper ends are %g times "
            "as high; a record of more ranks is a better guide\n",
            "doubt", ranks, plural(ranks), factor_for_messages);
    if (number_at(record, "provenance.nodes") == 1 && settings->nodes > 1)
        printf("%-14s the record is of one node, and tells nothing of the network\n", "doubt");
    else if (shape->ranks > most_growth_in_ranks * ranks)
        printf("%-14s the job has %.0f times the record's ranks, and the network may not keep up\n",
               "doubt", shape->ranks / ranks);
    if (strcmp(family, family_names[settings->family]) != 0)
        printf("%-14s the record is of another kind of graph\n", "doubt");
    if (json_at(record, "timing") && strcmp(text_at(record, "timing"), "real") != 0)
        printf("%-14s the record's times are not a real machine's\n", "doubt");
}

double plan_times_print(const json_t *record, const Settings *settings, const JobShape *shape,
                        double disk_bytes) {
    Range factors = factors_from(record, shape);
    Range total = {0};
    add_phase(&total, "generation", number_at(record, "generation_time"), factors);
    add_phase(&total, "kernel 1", number_at(record, "construction_time"), factors);
    double validation = shape->tiled ? number_at(record, "tiling_time") : 0;
    double tuning = 0;
    double energy = 0;
    for (int id = 0; id < KERNEL_COUNT; id++) {
        if (!settings_has_kernel(settings, (KernelId)id))
            continue;
        const json_t *kernel = json_at(record, kernel_names[id]);
        bool keyed = kernel_takes_keys((KernelId)id);
        double keys = keyed ? (double)(settings->roots.count ? (int64_t)settings->roots.count
                                                             : settings->keys)
                            : 1;
        double run = seconds_to_run(kernel, (KernelId)id);
        add_phase(&total, kernel_names[id], keys * run * (keyed && settings->trace ? 2 : 1),
                  factors);
        // Counting the edges of unchecked searches takes about as long as one check.
        validation += (settings->validation == VALIDATE_ALL ? keys : 1) *
                      seconds_to_validate(kernel, (KernelId)id);
        tuning += keyed && settings->tune ? tune_cost((KernelId)id) * run : 0;
        energy += keyed ? settings->energy_loop : 0;
    }
    double untiled = lacks_tiling(record, shape) ? factor_without_tiling : 1;
    add_phase(&total, "validation", validation, (Range){factors.least, factors.most * untiled});
    add_phase(&total, "tuning", tuning, factors);
    add_phase(&total, "energy loop", energy, (Range){1, 1});
    // The page cache may hold all of it.
    add_phase(&total, "disk", disk_bytes / settings->disk_rate, (Range){0, 1});
    if (disk_bytes > 0)
        printf("%-14s for %s a node at %s/s, which --disk-rate changes\n", "",
               phrase_bytes(disk_bytes).text, phrase_bytes(settings->disk_rate).text);
    print_range("in all", total);
    print_doubts(record, settings, shape);
    return total.most;
}
