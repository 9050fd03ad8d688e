#include "settings/load.h"

#include "base/version.h"
#include "io/text_file.h"
#include "settings/command_line.h"
#include "settings/config.h"
#include "settings/ini_file.h"
#include "settings/sample_configs.h"

#include <stdlib.h>
#include <string.h>

static bool same_value(const char *what, const char *first, const char *mine, int rank,
                       Problem *problem) {
    return strcmp(first, mine) == 0 ||
           problem_set(problem, STATUS_USAGE,
                       "the ranks were started with different settings: %s is '%.200s' on rank 0 "
                       "but '%.200s' on rank %d%s",
                       what, first, mine, rank,
                       environment_sets(what)
                           ? " (Open MPI passes a variable to other nodes only with mpirun -x NAME)"
                           : "");
}

// A rank that was given no config file ignores rank 0's; the comparison afterwards refuses that.
static bool read_config(Settings *settings, const Group *group, Problem *problem) {
    char *path =
        group->rank == 0 && settings->config ? config_locate(settings->config, problem) : NULL;
    char *loaded = path ? text_file_load(path, LONGEST_INI_FILE, problem) : NULL;
    free(path);
    char *text = share_text(group, loaded);
    if (text && settings->config)
        config_read(settings, settings->config, text, problem);
    free(text);
    free(loaded);
    return problem->status == STATUS_OK;
}

// A line for each thing that the ranks must agree on: its name, a tab and its value. TMPFILE may
// differ between ranks, unless it is reused.
static char *common_ground(const Settings *settings) {
    TextBuilder builder;
    FILE *out = text_begin(&builder);
    fprintf(out, "the program\t%s (%s)\nthe command\t%s\n", program_version(), program_commit(),
            command_names[settings->command]);
    for (const Option *option = options; option->name; option++) {
        char *text = option_text(option, settings);
        bool own_place = strcmp(option->name, "tmpfile") == 0 && *text && !settings->reusefile;
        fprintf(out, "%s\t%s\n", option->name, own_place ? "set" : text);
        free(text);
    }
    return text_end(&builder);
}

// Ranks that disagree would hang in different collectives, or score different work.
static bool agree(const Settings *settings, const Group *group, Problem *problem) {
    char *mine = common_ground(settings);
    char *first = share_text(group, mine);
    for (char *own = mine, *other = first; own && other && *own;) {
        const char *what = strsep(&own, "\t");
        strsep(&other, "\t");
        if (!own || !other ||
            !same_value(what, strsep(&other, "\n"), strsep(&own, "\n"), group->rank, problem))
            break;
    }
    free(mine);
    free(first);
    return share_problem(group, problem);
}

// Unless told otherwise, a sweep runs the kernels that its lists are about.
static void infer_swept_kernels(Settings *settings) {
    if (settings->command != COMMAND_SWEEP || settings->deltas.count == 0 ||
        option_source(settings, "kernels") != FROM_DEFAULT)
        return;
    bool thresholds = settings->alphas.count > 0 || settings->betas.count > 0;
    settings->kernels = 1U << KERNEL_SSSP | (thresholds ? 1U << KERNEL_BFS : 0);
}

// Graph500 2.1.4's report lines do not name their kernel, so another kernel's figures would be
// taken for a BFS score.
static bool check_style(const Settings *settings, Problem *problem) {
    bool old = settings->output_style == STYLE_OLD_MPI || settings->output_style == STYLE_OLD_CSR;
    return !old || settings->command != COMMAND_RUN || settings->kernels == 1U << KERNEL_BFS ||
           problem_set(problem, STATUS_USAGE,
                       "the report of Graph500 2.1.4 holds bfs alone; for other --kernels, add "
                       "--output-style reference");
}

bool settings_load(Settings *settings, int argc, char **argv, const Group *group,
                   Problem *problem) {
    *settings = (Settings){0};
    for (const Option *option = options; option->name; option++)
        option_reset(option, settings);
    if (command_line_read(settings, argc, argv, problem))
        environment_read(settings, driver_named(argv[0])->dialect, problem);
    if (!share_problem(group, problem))
        return false;
    if (read_config(settings, group, problem) && config_settle_rivals(settings, problem) &&
        check_style(settings, problem))
        infer_swept_kernels(settings);
    return share_problem(group, problem) && agree(settings, group, problem);
}
