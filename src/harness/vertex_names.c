#include "harness/vertex_names.h"

#include "io/text_encoding.h"
#include "settings/values.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static bool refuse_root(const char *typed, Problem *problem) {
    return problem_set(problem, STATUS_USAGE, "root %.200s is not a vertex of the graph", typed);
}

static bool read_root(const Settings *settings, const char *typed, uint64_t *label,
                      Problem *problem) {
    return read_unsigned(typed, label) ||
           problem_set(problem, STATUS_USAGE, "--%s takes whole numbers from 0 up, not '%.200s'",
                       settings->command == COMMAND_VALIDATE ? "root" : "roots", typed);
}

bool roots_check(const Settings *settings, int64_t vertices, Problem *problem) {
    const Words *roots = settings->command == COMMAND_VALIDATE ? &settings->root : &settings->roots;
    for (size_t i = 0; i < roots->count; i++) {
        uint64_t label = 0;
        if (!read_root(settings, roots->texts[i], &label, problem))
            return false;
        if (label >= (uint64_t)vertices)
            return refuse_root(roots->texts[i], problem);
    }
    return true;
}

static uint64_t workload_label(const Workload *workload, int64_t vertex) {
    uint64_t label = 0;
    label_map_to_file(workload->source.labels, &vertex, 1, &label);
    return label;
}

char *workload_vertex_text(const Workload *workload, int64_t vertex) {
    const NameTable *names = workload->source.names;
    if (workload_has_names(workload))
        return share_text(&workload->job->world, names ? name_table_at(names, vertex) : NULL);
    return text_format("%" PRIu64, workload_label(workload, vertex));
}

json_t *workload_vertex_json(const Workload *workload, int64_t vertex) {
    if (!workload_has_names(workload))
        return json_label(workload_label(workload, vertex));
    char *name = workload_vertex_text(workload, vertex);
    json_t *value = json_text(name);
    free(name);
    return value;
}

static bool in_range(const InputGraph *source, int64_t vertex) {
    return vertex >= source->first && vertex - source->first < source->range;
}

static int64_t named_root(const Workload *workload, const char *typed, Problem *problem) {
    const NameTable *names = workload->source.names;
    int64_t vertex = names ? name_table_find(names, typed) : -1;
    group_max(&workload->job->world, &vertex, 1);
    if (vertex < 0)
        problem_set(problem, STATUS_USAGE,
                    "root %.200s is not a vertex of the graph; names must match exactly, and one "
                    "with a comma goes in double quotes: '\"Hull, East\"'",
                    typed);
    return vertex;
}

int64_t workload_root(const Workload *workload, const char *typed, Problem *problem) {
    if (workload_has_names(workload))
        return named_root(workload, typed, problem);
    int64_t vertex = -1;
    uint64_t label = 0;
    if (!read_root(workload->job->settings, typed, &label, problem))
        return -1;
    label_map_to_dense(workload->source.labels, &label, 1, &vertex);
    if (in_range(&workload->source, vertex))
        return vertex;
    refuse_root(typed, problem);
    return -1;
}

// For a message; the caller frees it.
static char *shown_vertex(const Workload *workload, int64_t vertex) {
    char *text = in_range(&workload->source, vertex) ? workload_vertex_text(workload, vertex)
                                                     : text_format("%" PRId64, vertex);
    text_make_printable(text);
    return text;
}

bool workload_refuse(const Workload *workload, const char *kernel, const Failure *failure,
                     Problem *problem) {
    char *vertex = shown_vertex(workload, failure->vertex);
    char *root = failure->rule ? shown_vertex(workload, failure->root) : NULL;
    if (root)
        problem_set(problem, STATUS_INVALID,
                    "%s validation failed: rule %d, root %.400s, vertex %.400s: %s", kernel,
                    failure->rule, root, vertex, failure->reason);
    else
        problem_set(problem, STATUS_INVALID, "%s validation failed: vertex %.400s: %s", kernel,
                    vertex, failure->reason);
    free(vertex);
    free(root);
    return false;
}

// A name may hold anything, so what a shell or a file system would not take as it is becomes %XX.
// A long one is cut, and told from others by its place among the vertices.
char *workload_dump_stem(const Workload *workload, const char *kernel, int64_t root) {
    enum { LONGEST_PART = 120 };
    TextBuilder builder;
    FILE *out = text_begin(&builder);
    fprintf(out, "%s/%s%s", workload->job->settings->dump, kernel, root < 0 ? "" : "-");
    char *name = root < 0 ? NULL : workload_vertex_text(workload, root);
    char *shown = name ? text_format("%s", name) : NULL;
    if (shown)
        text_make_printable(shown);
    for (int i = 0, length = 0; name && name[i]; i++) {
        unsigned char byte = (unsigned char)name[i];
        bool plain = isalnum(byte) || strchr("._-", byte) || (byte >= 0x80 && shown[i] != '?');
        if (length >= LONGEST_PART && (byte & 0xc0) != 0x80) {
            fprintf(out, "+%" PRId64, root);
            break;
        }
        length += fprintf(out, plain ? "%c" : "%%%02X", byte);
    }
    free(shown);
    free(name);
    return text_end(&builder);
}
