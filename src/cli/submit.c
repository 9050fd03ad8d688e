// tepsmark submit: writes what a list submission needs. It sends nothing anywhere.
#include "cli/commands.h"

#include "io/atomic_file.h"
#include "io/directory.h"
#include "results/eligibility.h"
#include "results/power.h"
#include "results/record.h"
#include "results/report.h"
#include "results/submission.h"

#include <stdlib.h>
#include <string.h>

typedef enum { FILE_REPORT, FILE_RECORD, FILE_CONFIG, FILE_PAGE, FILE_COUNT } SubmissionFile;

static bool check_eligible(const json_t *record, const char *path, Problem *problem) {
    if (flag_at(record, "submittable"))
        return true;
    const json_t *objections = json_at(record, "not_submittable_because");
    TextBuilder builder;
    FILE *out = text_begin(&builder);
    for (size_t i = 0; i < json_array_size(objections); i++)
        fprintf(out, "%s%s", i ? "; " : "", json_string_value(json_array_get(objections, i)));
    char *reasons = text_end(&builder);
    problem_set(problem, STATUS_INVALID, "%s is not submittable: %s", path, reasons);
    free(reasons);
    return false;
}

// A submission of the same record may be written again, as when its site file has been corrected.
static Overwrite overwrite_in(const char *folder, const json_t *record) {
    char *path = text_format("%s/record.json", folder);
    json_t *there = document_load(path, RECORD_FORMAT, &(Problem){0});
    bool same = strcmp(text_at(there, "seal"), text_at(record, "seal")) == 0;
    json_decref(there);
    free(path);
    return same ? REPLACE_EXISTING : KEEP_EXISTING;
}

// All the files are opened, which may refuse one that exists, before the first takes its name.
static bool write_folder(const char *folder, const json_t *record, const Site *site,
                         Problem *problem) {
    static const char *const names[] = {"report.txt", "record.json", "config.ini", "submission.md"};
    AtomicFile files[FILE_COUNT] = {0};
    Overwrite overwrite = overwrite_in(folder, record);
    bool good = make_directories(folder, problem);
    for (int i = 0; good && i < FILE_COUNT; i++) {
        char *path = text_format("%s/%s", folder, names[i]);
        good = atomic_file_open(&files[i], path, overwrite, problem);
        free(path);
    }
    if (good) {
        char *text = document_text(record);
        fputs(text, files[FILE_RECORD].stream);
        free(text);
        json_t *scores = json_deep_copy(record);
        for (int id = 0; id < KERNEL_COUNT; id++)
            if (!eligibility_has_score(record, kernel_names[id]))
                json_object_del(scores, kernel_names[id]);
        report_print(scores, STYLE_REFERENCE, files[FILE_REPORT].stream);
        submission_print_config(record, files[FILE_CONFIG].stream);
        submission_print_page(scores, site, files[FILE_PAGE].stream);
        json_decref(scores);
    }
    for (int i = 0; i < FILE_COUNT; i++) {
        good = good && atomic_file_commit(&files[i], problem);
        atomic_file_abandon(&files[i]);
    }
    return good;
}

static void tell_power(const Job *job, const char *name, const json_t *kernel, const Site *site) {
    char *energy = power_described(kernel);
    if (energy)
        job_note(job, "energy", "%s %s", name, energy);
    free(energy);
    double watts = power_for_ranking(kernel, site);
    double measured = number_at(kernel, "energy_loop.energy.watts");
    if (watts == 0)
        return;
    job_note(job, "efficiency", "%s %.4g MTEPS/W", name,
             number_at(kernel, "harmonic_mean_teps") / 1e6 / watts);
    if (!json_at(kernel, "energy_loop"))
        job_warn(job,
                 "%s gives watts, but the run had no energy loop for %s: the Green Graph500 wants "
                 "the power during the searches (run with --energy-loop SECONDS)",
                 job->settings->site, name);
    else if (watts < measured)
        job_warn(job, "%s gives %.10g W for the system, but in %s the %s alone drew %.1f W",
                 job->settings->site, watts, name, text_at(kernel, "energy_loop.energy.covers"),
                 measured);
}

static void tell_outcome(const Job *job, const json_t *record, const Site *site) {
    const Settings *settings = job->settings;
    if (job_speaks(job))
        summary_print(record, stderr);
    for (int id = KERNEL_BFS; id <= KERNEL_SSSP; id++)
        if (eligibility_has_score(record, kernel_names[id]))
            tell_power(job, kernel_names[id], json_at(record, kernel_names[id]), site);
    job_note(job, "wrote",
             "submission.md, report.txt, record.json and config.ini in %s; nothing was sent",
             settings->submit_output);
    for (int i = 0; i < site->warnings.count; i++)
        job_warn(job, "%s", site->warnings.lines[i]);
    if (site->recoded)
        job_warn(job,
                 "%s is not UTF-8 and was read as Windows-1252: check the accents in "
                 "submission.md",
                 settings->site);
    char *missing = submission_missing(site);
    if (*missing)
        job_warn(job, "missing from the --site file: %s; add them, and submit again", missing);
    free(missing);
}

static bool submit(const Job *job, Problem *problem) {
    const Settings *settings = job->settings;
    if (settings->operand_count == 0 || !settings->submit_output)
        return refuse_missing(&submit_command, settings,
                              settings->operand_count ? "--output" : "RECORD", problem);
    if (settings->operand_count > 1)
        return problem_set(problem, STATUS_USAGE, "submit takes one record, not %zu",
                           settings->operand_count);
    Site site = {0};
    json_t *record = record_load(settings->operands[0], problem);
    bool good = record && check_eligible(record, settings->operands[0], problem) &&
                (!settings->site || site_load(&site, settings->site, problem)) &&
                write_folder(settings->submit_output, record, &site, problem);
    if (good)
        tell_outcome(job, record, &site);
    site_destroy(&site);
    json_decref(record);
    return good;
}

const CommandEntry submit_command = {
    submit,
    false,
    "RECORD --site FILE --output DIR",
    "write what a list submission needs into a folder",
    "  tepsmark submit results/scale26-8x16-20300131T120000Z.json --site site.ini --output entry\n",
};
