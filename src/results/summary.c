// The summary of a record for people, which goes to standard error beside the report.
#include "results/report.h"

#include "base/phrase.h"
#include "io/document.h"
#include "io/text_encoding.h"
#include "results/eligibility.h"

#include <string.h>

static void print_searches(const char *name, const json_t *kernel, FILE *out) {
    const json_t *searches = json_at(kernel, "searches");
    size_t count = json_array_size(searches);
    size_t validated = 0;
    for (size_t i = 0; i < count; i++)
        validated += flag_at(json_array_get(searches, i), "validated");
    fprintf(out, "%-12s %s, the harmonic mean of %zu search%s (median %s), ", name,
            phrase_teps(number_at(kernel, "harmonic_mean_teps")).text, count,
            count == 1 ? "" : "es",
            phrase_seconds(number_at(kernel, "statistics.time.median")).text);
    if (validated == count || validated == 0)
        fprintf(out, "%s validated", validated ? "all" : "none");
    else
        fprintf(out, "%zu validated", validated);
    fputs(json_is_false(json_at(kernel, "complete")) ? "; unfinished, so no score\n" : "\n", out);
}

// Records of earlier releases have no diagnosis.
static void print_diagnosis(const char *name, const json_t *diagnosis, FILE *out) {
    if (!diagnosis)
        return;
    fprintf(out, "%-12s bound by %s: %s\n", "", text_at(diagnosis, "bound_by"),
            text_at(diagnosis, "evidence"));
    const json_t *warnings = json_at(diagnosis, "warnings");
    for (size_t i = 0; i < json_array_size(warnings); i++) {
        const char *warning = json_string_value(json_array_get(warnings, i));
        fprintf(out, "tepsmark: warning: %s: %s\n", name, warning ? warning : "");
    }
}

static void print_once_run(KernelId id, const json_t *kernel, FILE *out) {
    fprintf(out, "%-12s ", kernel_names[id]);
    for (const KernelFigure *figure = kernel_figures(id); figure->field; figure++) {
        double value = number_at(kernel, figure->field);
        if (figure->one)
            fprintf(out, "%s%.0f %s", figure->lead, value, value == 1 ? figure->one : figure->many);
        else
            fprintf(out, "%s%.9g", figure->lead, value);
    }
    fprintf(out, ", in %s, %s\n", phrase_seconds(number_at(kernel, "time")).text,
            flag_at(kernel, "validated") ? "validated" : "not validated");
}

static void print_verdict(const json_t *record, FILE *out) {
    const json_t *objections = json_at(record, "not_submittable_because");
    if (!flag_at(record, "submittable")) {
        fprintf(out, "%-12s not submittable, because\n", "ranking");
        for (size_t i = 0; i < json_array_size(objections); i++)
            fprintf(out, "%-12s - %s\n", "", json_string_value(json_array_get(objections, i)));
    } else if (*text_at(record, "size_class")) {
        fprintf(out, "%-12s submittable\n", "ranking");
    } else {
        fprintf(out,
                "%-12s follows every rule, but SCALE %g is below the smallest size class, %s "
                "(SCALE %d)\n",
                "ranking", number_at(record, "graph.scale"), size_class_of(SMALLEST_CLASS_SCALE),
                SMALLEST_CLASS_SCALE);
        return;
    }
    if (json_at(record, "graph.input"))
        return;
    if (*text_at(record, "size_class"))
        fprintf(out, "%-12s %s\n", "size class", text_at(record, "size_class"));
    else
        fprintf(out, "%-12s none: SCALE %g is below the smallest, %s (SCALE %d)\n", "size class",
                number_at(record, "graph.scale"), size_class_of(SMALLEST_CLASS_SCALE),
                SMALLEST_CLASS_SCALE);
}

// A vertex is a name or a number, and a weight may follow the two.
static void print_edge(const json_t *edge, FILE *out) {
    for (size_t end = 0; end < 2; end++) {
        const json_t *vertex = json_array_get(edge, end);
        char text[128];
        if (json_is_string(vertex))
            snprintf(text, sizeof text, "\"%.100s\"", json_string_value(vertex));
        else
            snprintf(text, sizeof text, "%" JSON_INTEGER_FORMAT, json_integer_value(vertex));
        text_make_printable(text);
        fprintf(out, "%s%s", end ? " - " : "", text);
    }
    if (json_array_size(edge) > 2)
        fprintf(out, " (%g)", json_number_value(json_array_get(edge, 2)));
}

// The first edges and a few counts, from which a person can spot a misread file that no check
// caught. Records of earlier releases lack them.
static void print_edges(const json_t *graph, FILE *out) {
    const json_t *edges = json_at(graph, "first_edges");
    if (!edges)
        return;
    fprintf(out, "%-12s first edges: ", "");
    for (size_t i = 0; i < json_array_size(edges); i++) {
        fputs(i ? ", " : "", out);
        print_edge(json_array_get(edges, i), out);
    }
    double lines = number_at(graph, "lines_passed_over");
    double loops = number_at(graph, "self_loops");
    double repeats = number_at(graph, "repeats");
    fprintf(out, "\n%-12s %.0f line%s passed over, %.0f self-loop%s, %s%.0f repeat%s\n", "", lines,
            plural(lines), loops, plural(loops),
            flag_at(graph, "repeats_estimated") ? "about " : "", repeats, plural(repeats));
}

// Records of the first release do not say how their file was read.
static void print_input(const json_t *graph, FILE *out) {
    const json_t *columns = json_at(graph, "columns");
    if (!columns)
        return;
    fprintf(out, "%-12s %s%s%s; ends: %s and %s; weight: %s", "input", text_at(graph, "format"),
            json_at(graph, "member") ? " in " : "", text_at(graph, "member"),
            text_at(columns, "source"), text_at(columns, "target"),
            *text_at(columns, "weight") ? text_at(columns, "weight") : "none");
    const json_t *ignored = json_at(columns, "ignored");
    for (size_t i = 0; i < json_array_size(ignored); i++) {
        const char *name = json_string_value(json_array_get(ignored, i));
        fprintf(out, "%s%s", i ? ", " : "; ignored: ", name ? name : "");
    }
    fputc('\n', out);
    print_edges(graph, out);
    if (strcmp(text_at(graph, "labels"), "names") == 0)
        fprintf(out, "%-12s the vertices have names\n", "");
    if (json_at(graph, "second_side_offset"))
        fprintf(out, "%-12s two sides: %.0f is added to the numbers of the second\n", "",
                number_at(graph, "second_side_offset"));
    if (flag_at(graph, "vertex_list"))
        fprintf(out, "%-12s with the vertices of the .v file beside it\n", "");
    size_t doubts = json_array_size(json_at(graph, "warnings"));
    if (doubts > 0)
        fprintf(out, "%-12s read with %zu warning%s, which the record keeps\n", "", doubts,
                plural((double)doubts));
}

static void print_parts(const json_t *parts, FILE *out) {
    for (size_t i = 0; i < json_array_size(parts); i++) {
        const json_t *part = json_array_get(parts, i);
        fprintf(out, "%-12s part %zu began %s on %s, with %.0f bfs and %.0f sssp searches done\n",
                i ? "" : "resumed", i + 1, text_at(part, "began"), text_at(part, "host"),
                number_at(part, "searches_before.bfs"), number_at(part, "searches_before.sssp"));
    }
}

void summary_print(const json_t *record, FILE *out) {
    print_input(json_at(record, "graph"), out);
    for (int id = 0; id < KERNEL_COUNT; id++) {
        const json_t *section = json_at(record, kernel_names[id]);
        if (section && json_at(record, "failed_validation"))
            fprintf(out, "%-12s no score\n", kernel_names[id]);
        else if (section && kernel_takes_keys((KernelId)id))
            print_searches(kernel_names[id], section, out);
        else if (json_at(section, "time"))
            print_once_run((KernelId)id, section, out);
        print_diagnosis(kernel_names[id], json_at(section, "diagnosis"), out);
    }
    double peak = number_at(record, "peak_rss_bytes");
    fprintf(out, "%-12s %s at the peak, %.1f bytes a tuple\n", "memory", phrase_bytes(peak).text,
            peak / number_at(record, "graph.tuples"));
    print_parts(json_at(record, "parts"), out);
    print_verdict(record, out);
}
