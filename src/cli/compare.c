// tepsmark compare: whether a run is slower than an earlier one of the same job.
#include "cli/commands.h"

#include "results/comparison.h"
#include "results/record.h"
#include "results/report.h"

static bool judge(const Job *job, const json_t *older, const json_t *newer, Problem *problem) {
    const Settings *settings = job->settings;
    if (json_at(newer, "failed_validation")) // worse than slower
        return problem_set(problem, STATUS_INVALID, "%s failed validation, and has no score",
                           settings->operands[1]);
    const char *obstacle = comparison_obstacle(older, newer);
    if (obstacle)
        return problem_set(problem, STATUS_USAGE, "%s and %s are not the same job: %s",
                           settings->operands[0], settings->operands[1], obstacle);
    comparison_print(older, newer, stdout);
    report_print_timing(newer, stdout);
    fflush(stdout);
    for (int id = KERNEL_BFS; id <= KERNEL_SSSP; id++) {
        if (!comparison_covers(older, newer, kernel_names[id]))
            continue;
        // Judge by the change, not by its confidence interval: a sick node widens the interval, and
        // would pass for that very reason.
        Change change = comparison_change(older, newer, kernel_names[id]);
        if (change.percent < -settings->compare_tolerance)
            return problem_set(problem, STATUS_INVALID,
                               "%s is %.1f%% slower in %s, beyond the tolerance of %g%%%s",
                               kernel_names[id], -change.percent, settings->operands[1],
                               settings->compare_tolerance,
                               change.high < -settings->compare_tolerance
                                   ? ""
                                   : "; noise could explain that, so run it again");
    }
    return true;
}

static bool compare(const Job *job, Problem *problem) {
    const Settings *settings = job->settings;
    if (settings->operand_count < 2)
        return refuse_missing(&compare_command, settings, settings->operand_count ? "NEW" : "OLD",
                              problem);
    if (settings->operand_count > 2)
        return problem_set(problem, STATUS_USAGE, "compare takes two records, not %zu",
                           settings->operand_count);
    json_t *older = record_load(settings->operands[0], problem);
    json_t *newer = older ? record_load(settings->operands[1], problem) : NULL;
    bool good = newer && judge(job, older, newer, problem);
    json_decref(older);
    json_decref(newer);
    return good;
}

const CommandEntry compare_command = {
    compare,
    false,
    "OLD NEW",
    "give the change in score between two records; exit 1 if NEW is slower",
    "  tepsmark compare before.json after.json --tolerance 10\n",
};
