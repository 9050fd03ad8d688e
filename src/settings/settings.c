#include "settings/settings.h"

#include "base/text_file.h"
#include "base/version.h"
#include "comm/share.h"
#include "settings/command_line.h"
#include "settings/config.h"
#include "settings/ini_file.h"

#include <stdlib.h>
#include <string.h>

// Collective. Compares one line of text with rank 0's.
static bool same_as_first_rank(const Group *group, const char *what, const char *mine,
                               Problem *problem) {
    char *first = share_text(group, mine);
    if (strcmp(first, mine) != 0)
        problem_set(problem, STATUS_USAGE,
                    "the ranks were started with different settings: %s is '%.200s' on rank 0 but "
                    "'%.200s' on rank %d (Open MPI passes a variable to other nodes only with "
                    "mpirun -x NAME)",
                    what, first, mine, group->rank);
    free(first);
    return share_problem(group, problem);
}

static bool read_config(Settings *settings, const Group *group, Problem *problem) {
    if (!same_as_first_rank(group, "config", settings->config ? settings->config : "", problem))
        return false;
    if (!settings->config)
        return true;
    char *loaded = NULL;
    if (group->rank == 0)
        loaded = text_file_load(settings->config, LONGEST_INI_FILE, problem);
    char *text = share_text(group, loaded);
    if (text)
        config_read(settings, settings->config, text, problem);
    free(text);
    free(loaded);
    return share_problem(group, problem);
}

// Ranks that disagree would hang in different collectives, or score different work. They may keep
// their tuples in different places, though.
static bool agree(const Settings *settings, const Group *group, Problem *problem) {
    bool good = same_as_first_rank(group, "the program's version", program_version(), problem) &&
                same_as_first_rank(group, "the program's commit", program_commit(), problem) &&
                same_as_first_rank(group, "the command", command_names[settings->command], problem);
    for (const Option *option = options; good && option->name; option++) {
        char *text = option_text(option, settings);
        bool own_place = strcmp(option->name, "tmpfile") == 0 && *text && !settings->reusefile;
        good = same_as_first_rank(group, option->name, own_place ? "set" : text, problem);
        free(text);
    }
    return good;
}

// Unless told otherwise, a sweep runs the kernels that its lists are about.
static void infer_swept_kernels(Settings *settings) {
    if (settings->command != COMMAND_SWEEP || settings->deltas.count == 0 ||
        option_source(settings, "kernels") != FROM_DEFAULT)
        return;
    bool thresholds = settings->alphas.count > 0 || settings->betas.count > 0;
    settings->kernels = 1U << KERNEL_SSSP | (thresholds ? 1U << KERNEL_BFS : 0);
}

bool settings_load(Settings *settings, int argc, char **argv, const Group *group,
                   Problem *problem) {
    *settings = (Settings){0};
    for (const Option *option = options; option->name; option++)
        option_reset(option, settings);
    if (command_line_read(settings, argc, argv, problem))
        environment_read(settings, problem);
    if (!share_problem(group, problem) || !read_config(settings, group, problem))
        return false;
    infer_swept_kernels(settings);
    config_settle_rivals(settings, problem);
    return share_problem(group, problem) && agree(settings, group, problem);
}

void settings_destroy(Settings *settings) {
    for (const Option *option = options; option->name; option++)
        option_release(option, settings);
    free(settings->command_line);
    free(settings->operands);
    *settings = (Settings){0};
}

Recipe settings_recipe(const Settings *settings) {
    return (Recipe){(Family)settings->family, (int)settings->scale, settings->edgefactor,
                    settings->seeds, settings->initiator};
}
