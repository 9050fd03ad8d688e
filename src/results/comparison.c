#include "results/comparison.h"

#include "base/numbers.h"
#include "base/phrase.h"
#include "results/eligibility.h"
#include "results/table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// A tool that reformats JSON may write 50.0 as 50.
static bool same_at(const json_t *older, const json_t *newer, const char *path) {
    const json_t *before = json_at(older, path);
    const json_t *after = json_at(newer, path);
    if (json_is_number(before) && json_is_number(after) &&
        json_typeof(before) != json_typeof(after))
        return json_number_value(before) == json_number_value(after);
    return before == after || json_equal(before, after);
}

static const json_t *search_at(const json_t *record, const char *kernel, size_t index) {
    return json_array_get(json_at(json_at(record, kernel), "searches"), index);
}

bool comparison_covers(const json_t *older, const json_t *newer, const char *kernel) {
    return eligibility_has_score(older, kernel) && eligibility_has_score(newer, kernel);
}

// The fingerprint leaves the weights out, so the distances stand in for them.
static const char *obstacle_in(const json_t *older, const json_t *newer, const char *kernel) {
    for (size_t i = 0; search_at(older, kernel, i) || search_at(newer, kernel, i); i++) {
        const json_t *before = search_at(older, kernel, i);
        const json_t *after = search_at(newer, kernel, i);
        if (!same_at(before, after, "root"))
            return "their keys differ";
        if (!same_at(before, after, "nedge") || !same_at(before, after, "max_distance"))
            return "their searches from the same key found different results";
    }
    return NULL;
}

const char *comparison_obstacle(const json_t *older, const json_t *newer) {
    if (!same_at(older, newer, "graph.fingerprint") || !same_at(older, newer, "graph.tuples"))
        return "their graphs differ";
    if (strcmp(timing_of(older), timing_of(newer)) != 0)
        return "their times are of different kinds; see `timing` in the records";
    bool any = false;
    for (int id = KERNEL_BFS; id <= KERNEL_SSSP; id++) {
        if (!comparison_covers(older, newer, kernel_names[id]))
            continue;
        any = true;
        const char *obstacle = obstacle_in(older, newer, kernel_names[id]);
        if (obstacle)
            return obstacle;
    }
    return any ? NULL : "they have no bfs or sssp score in common";
}

// The 97.5% point of Student's distribution. From three degrees of freedom on, the series is within
// 1% of it.
static double students_bound(size_t freedom) {
    if (freedom <= 2)
        return freedom == 1 ? 12.706 : 4.303;
    double inverse = 1 / (double)freedom;
    return 1.95996 + inverse * (2.37227 + inverse * (2.82250 + inverse * 2.55585));
}

static double seconds_per_edge(const json_t *record, const char *kernel, size_t index) {
    const json_t *search = search_at(record, kernel, index);
    return number_at(search, "time") / number_at(search, "nedge");
}

// The ratio of two harmonic means is a ratio of sums. Its error comes from what each pair leaves
// unexplained by that ratio, so the large differences between keys cancel. A pair pulls the ratio
// towards itself by its share of the sum, and its residual is enlarged to make up for that.
Change comparison_change(const json_t *older, const json_t *newer, const char *kernel) {
    double before = 0;
    double after = 0;
    size_t count = 0;
    for (; search_at(older, kernel, count); count++) {
        before += seconds_per_edge(older, kernel, count);
        after += seconds_per_edge(newer, kernel, count);
    }
    double ratio = before / after;
    double squares = 0;
    for (size_t i = 0; i < count; i++) {
        double own = seconds_per_edge(newer, kernel, i);
        squares += pow((seconds_per_edge(older, kernel, i) - ratio * own) / (1 - own / after), 2);
    }
    double relative_error = sqrt(squares) / before;
    double factor = count > 1 ? exp(students_bound(count - 1) * relative_error) : NAN;
    return (Change){100 * (ratio - 1), 100 * (ratio / factor - 1), 100 * (ratio * factor - 1)};
}

static void add_score(Table *table, const json_t *older, const json_t *newer, const char *kernel) {
    const json_t *records[] = {older, newer};
    table_add(table, "%s", kernel);
    for (size_t i = 0; i < 2; i++) {
        double teps = number_at(json_at(records[i], kernel), "harmonic_mean_teps");
        table_add(table, "%s",
                  eligibility_has_score(records[i], kernel) ? phrase_teps(teps).text : "no score");
    }
    if (!comparison_covers(older, newer, kernel)) {
        table_add(table, "%s", "");
        table_add(table, "not compared");
        return;
    }
    Change change = comparison_change(older, newer, kernel);
    table_add(table, "%+.1f%%", change.percent);
    if (isnan(change.low))
        table_add(table, "unknown, from one key");
    else
        table_add(table, "%+.1f%% to %+.1f%%%s", change.low, change.high,
                  change.low <= 0 && change.high >= 0 ? ", within noise" : "");
}

static void add_single_time(Table *table, const char *name, double before, double after) {
    if (!(before > 0 && after > 0))
        return;
    table_add(table, "%s", name);
    table_add(table, "%s", phrase_seconds(before).text);
    table_add(table, "%s", phrase_seconds(after).text);
    table_add(table, "%+.1f%%", 100 * (before / after - 1));
    table_add(table, "timed once, so not judged");
}

static void print_scores(const json_t *older, const json_t *newer, FILE *out) {
    static const char *const headers[] = {"", "old", "new", "speed", "95% interval"};
    Table table = {.alignments = "lrrrl"};
    for (size_t i = 0; i < COUNT_OF(headers); i++)
        table_add(&table, "%s", headers[i]);
    for (int id = 0; id < KERNEL_COUNT; id++) {
        const json_t *before = json_at(older, kernel_names[id]);
        const json_t *after = json_at(newer, kernel_names[id]);
        if (!kernel_takes_keys((KernelId)id))
            add_single_time(&table, kernel_names[id], number_at(before, "time"),
                            number_at(after, "time"));
        else if (before || after)
            add_score(&table, older, newer, kernel_names[id]);
    }
    add_single_time(&table, "kernel 1", number_at(older, "construction_time"),
                    number_at(newer, "construction_time"));
    table_print(&table, TABLE_PLAIN, out);
    table_destroy(&table);
}

static void add_value(Table *table, const json_t *value) {
    char *text = json_dumps(value, JSON_ENCODE_ANY | JSON_COMPACT | JSON_REAL_PRECISION(10));
    table_add(table, "%s", json_is_string(value) ? json_string_value(value) : text);
    free(text);
}

// A field that only one of them has, as from another release, says nothing about the runs.
static void print_differences(const json_t *older, const json_t *newer, FILE *out) {
    // clang-format off
    static const char *const paths[] = {
        "provenance.program_version", "provenance.commit", "provenance.sources",
        "provenance.compiler", "provenance.flags", "provenance.mpi_library",
        "ranks", "threads", "provenance.nodes", "provenance.cores", "grid", "index_bits",
        "provenance.binding.cpus_of_ranks", "provenance.binding.omp_proc_bind",
        "provenance.binding.omp_places", "provenance.binding.numa_domains",
        "provenance.host", "provenance.hosts_checksum", "provenance.cpu",
        "provenance.instruction_set", "provenance.memory_bytes",
        "bfs.direction", "bfs.alpha", "bfs.beta", "sssp.delta", "settings.validate",
    };
    // clang-format on
    Table table = {.alignments = "lll"};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        if (!json_at(older, paths[i]) || !json_at(newer, paths[i]) ||
            same_at(older, newer, paths[i]))
            continue;
        table_add(&table, "%s", paths[i]);
        table_add(&table, "old");
        add_value(&table, json_at(older, paths[i]));
        table_add(&table, "%s", "");
        table_add(&table, "new");
        add_value(&table, json_at(newer, paths[i]));
    }
    fputs(table.count
              ? "\nWhat else differs:\n"
              : "\nThe records show no difference in build, MPI, layout, hosts or thresholds.\n",
          out);
    table_print(&table, TABLE_PLAIN, out);
    table_destroy(&table);
    fputc('\n', out);
}

// Records of earlier releases have no diagnosis.
static void print_diagnosis(const char *kernel, const char *which, const json_t *record,
                            FILE *out) {
    const json_t *diagnosis = json_at(json_at(record, kernel), "diagnosis");
    if (!diagnosis)
        return;
    fprintf(out, "%s %s was bound by %s: %s\n", which, kernel, text_at(diagnosis, "bound_by"),
            text_at(diagnosis, "evidence"));
    const json_t *warnings = json_at(diagnosis, "warnings");
    for (size_t i = 0; json_is_string(json_array_get(warnings, i)); i++)
        fprintf(out, "    warning: %s\n", json_string_value(json_array_get(warnings, i)));
}

void comparison_print(const json_t *older, const json_t *newer, FILE *out) {
    print_scores(older, newer, out);
    print_differences(older, newer, out);
    for (int id = KERNEL_BFS; id <= KERNEL_SSSP; id++) {
        print_diagnosis(kernel_names[id], "old", older, out);
        print_diagnosis(kernel_names[id], "new", newer, out);
    }
}
