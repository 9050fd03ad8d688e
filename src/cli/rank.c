// tepsmark rank: a ranking table of records.
#include "cli/commands.h"

#include "io/directory.h"
#include "results/eligibility.h"
#include "results/ranking.h"
#include "results/record.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

// Takes ownership of the record. A copy of one that is already there, as in a submission, counts
// once.
static void admit(const Job *job, json_t *records, const char *path, json_t *record) {
    bool wanted = eligibility_has_score(record, "bfs") || eligibility_has_score(record, "sssp");
    if (!wanted)
        job_warn(job, "left out: %s %s", path,
                 json_at(record, "failed_validation") ? "failed validation"
                 : flag_at(record, "complete")        ? "has no bfs or sssp score"
                                                      : "is incomplete");
    for (void *at = json_object_iter(records); at; at = json_object_iter_next(records, at))
        if (strcmp(text_at(json_object_iter_value(at), "seal"), text_at(record, "seal")) == 0)
            wanted = false;
    if (wanted)
        json_object_set_nocheck(records, path, record);
    json_decref(record);
}

// Other JSON, such as a sweep, is passed over in silence; a record that fails is not.
static void consider_file(const Job *job, json_t *records, const char *path) {
    Problem why = {0};
    json_t *record = document_load(path, NULL, &why);
    if (strcmp(text_at(record, "format"), RECORD_FORMAT) == 0 &&
        document_check(record, path, RECORD_FORMAT, &why) && record_verify(record, path, &why))
        admit(job, records, path, json_incref(record));
    if (why.status != STATUS_OK)
        job_warn(job, "left out: %s", why.message);
    json_decref(record);
}

static bool search_directory(const Job *job, json_t *records, const char *directory,
                             Problem *problem) {
    struct dirent **entries = NULL;
    int count = scandir(directory, &entries, NULL, alphasort);
    if (count < 0)
        return problem_cannot_read(problem, directory, strerror(errno));
    bool slashed = directory[strlen(directory) - 1] == '/';
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        const char *ending = strrchr(name, '.');
        char *path = text_format("%s%s%s", directory, slashed ? "" : "/", name);
        struct stat status;
        Problem why = {0};
        if (*name != '.' && lstat(path, &status) == 0 && S_ISDIR(status.st_mode)) {
            if (!search_directory(job, records, path, &why))
                job_warn(job, "left out: %s", why.message);
        } else if (ending && strcasecmp(ending, ".json") == 0) {
            consider_file(job, records, path);
        }
        free(path);
        free(entries[i]);
    }
    free(entries);
    return true;
}

static bool gather(const Job *job, json_t *records, const char *path, Problem *problem) {
    if (is_directory(path))
        return search_directory(job, records, path, problem);
    json_t *record = record_load(path, problem);
    if (record)
        admit(job, records, path, record);
    return problem->status == STATUS_OK;
}

static bool rank(const Job *job, Problem *problem) {
    const Settings *settings = job->settings;
    if (settings->operand_count == 0)
        return refuse_missing(&rank_command, settings, "RECORD_OR_DIR", problem);
    json_t *records = json_object();
    bool good = true;
    for (size_t i = 0; good && i < settings->operand_count; i++)
        good = gather(job, records, settings->operands[i], problem);
    if (good && json_object_size(records) == 0)
        good = problem_set(problem, STATUS_USAGE, "found no complete, verified record to rank");
    if (good)
        ranking_print(records, (TableStyle)settings->table_style, stdout);
    json_decref(records);
    return good;
}

const CommandEntry rank_command = {
    rank,
    false,
    "RECORD_OR_DIR...",
    "order verified records by GTEPS",
    "  tepsmark rank results\n"
    "  tepsmark rank results/*.json --format markdown\n",
};
