// Vertices as the user knows them: by a file's own numbers or names, in options, records and
// messages. Every rank gets the same answer.
#pragma once

#include "harness/workload.h"
#include "io/document.h"
#include "validate/failure.h"

// Whether the file names its vertices. A vertex is then an index into a table of names that only
// rank 0 has.
static inline bool workload_has_names(const Workload *workload) {
    return workload->source.account.labels == LABELS_NAMES;
}

// Both are collective. The vertex's number or name as the user knows it; the caller frees it.
char *workload_vertex_text(const Workload *workload, int64_t vertex);
json_t *workload_vertex_json(const Workload *workload, int64_t vertex);
// Collective. The vertex that the user's text names, or -1 and a problem.
int64_t workload_root(const Workload *workload, const char *typed, Problem *problem);

// DIRECTORY/KERNEL-ROOT, or DIRECTORY/KERNEL for a negative root. The caller frees it.
char *workload_dump_stem(const Workload *workload, const char *kernel, int64_t root);

// Collective. Turns a failed validation into the problem's message, and returns false.
bool workload_refuse(const Workload *workload, const char *kernel, const Failure *failure,
                     Problem *problem);

// Checks the roots of a generated graph before it is made, which may take an hour.
bool roots_check(const Settings *settings, int64_t vertices, Problem *problem);
