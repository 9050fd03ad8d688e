#include "harness/job.h"

#include "comm/group.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static void say(const Job *job, const char *label, int width, const char *format,
                va_list arguments) {
    if (!job_speaks(job))
        return;
    char text[4096];
    vsnprintf(text, sizeof text, format, arguments);
    fprintf(stderr, "%-*s %s\n", width, label, text);
}

void job_note(const Job *job, const char *label, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(job, label, 12, format, arguments);
    va_end(arguments);
}

void job_warn(const Job *job, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(job, "tepsmark: warning:", 0, format, arguments);
    va_end(arguments);
}

bool job_simd(const Job *job, Simd *simd, Problem *problem) {
    Simd best = job->machine->best_simd;
    *simd = job->settings->simd == SIMD_AUTO ? best : (Simd)job->settings->simd;
    if (*simd <= best && simd_is_built(*simd))
        return true;
    bool left_out = *simd == SIMD_SVE && best == SIMD_NEON && !simd_is_built(SIMD_SVE);
    return problem_set(
        problem, STATUS_USAGE, "--simd %s is not available %s; the best is %s", simd_name(*simd),
        left_out ? "in this build, whose compiler lacked it" : "on this job's processors",
        simd_name(best));
}

json_t *job_share_document(const Job *job, json_t *document) {
    char *dumped = document ? json_dumps(document, JSON_COMPACT) : NULL;
    char *text = share_text(&job->world, dumped);
    if (text && !document)
        document = json_loads(text, 0, NULL);
    free(dumped);
    free(text);
    return document;
}

Phrase job_graph_name(const Job *job) {
    const Settings *settings = job->settings;
    Phrase name = {"input"};
    if (!settings->input)
        snprintf(name.text, sizeof name.text, "%s%d",
                 settings->family == FAMILY_KRONECKER ? "scale" : family_names[settings->family],
                 (int)settings->scale);
    return name;
}
