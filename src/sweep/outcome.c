#include "sweep/outcome.h"

#include "base/numbers.h"
#include "io/document.h"
#include "results/table.h"
#include "settings/config.h"

static void print_point(const json_t *point, FILE *out) {
    if (json_at(point, "delta"))
        fprintf(out, "delta %g", number_at(point, "delta"));
    else
        fprintf(out, "alpha %g, beta %g", number_at(point, "alpha"), number_at(point, "beta"));
    fprintf(out, " at %s", phrase_teps(number_at(point, "teps")).text);
}

static double percent_over_default(const json_t *study, const json_t *point) {
    return 100 * (number_at(point, "teps") / number_at(study, "default.teps") - 1);
}

// The default is kept unless a point of the grid clearly beats it.
static const json_t *point_to_use(const json_t *study) {
    const json_t *best = json_at(study, "best");
    bool wins = percent_over_default(study, best) > 0 && !flag_at(study, "within_noise");
    return wins ? best : json_at(study, "default");
}

static void print_verdict(const json_t *study, const char *line_start, FILE *out) {
    const json_t *best = json_at(study, "best");
    fprintf(out, "%sbest:    ", line_start);
    print_point(best, out);
    fprintf(out, "\n%sdefault: ", line_start);
    print_point(json_at(study, "default"), out);
    fprintf(out, "\n%sThe best (%+.1f%%) ", line_start, percent_over_default(study, best));
    if (number_at(best, "rounds") < 2)
        fputs("may be within noise of the default: one round cannot tell.\n", out);
    else if (flag_at(study, "within_noise"))
        fputs("is within noise of the default.\n", out);
    else if (point_to_use(study) == best)
        fputs("beats the default in every round.\n", out);
    else
        fputs("loses to the default in every round.\n", out);
    if (point_to_use(study) != best)
        fprintf(out, "%sSo best.ini keeps the default.\n", line_start);
}

static void print_study(const json_t *study, KernelId id, FILE *out) {
    static const char *const headers[] = {"GTEPS",  "slowest",    "fastest",
                                          "spread", "vs default", ""};
    Table table = {.alignments = id == KERNEL_BFS ? "rrrrrrrl" : "rrrrrrl"};
    const char *const axes[] = {id == KERNEL_BFS ? "alpha" : "delta", "beta"};
    size_t axis_count = id == KERNEL_BFS ? 2 : 1;
    for (size_t axis = 0; axis < axis_count; axis++)
        table_add(&table, "%s", axes[axis]);
    for (size_t i = 0; i < COUNT_OF(headers); i++)
        table_add(&table, "%s", headers[i]);
    const json_t *points = json_at(study, "points");
    for (size_t i = 0; i < json_array_size(points); i++) {
        const json_t *point = json_array_get(points, i);
        double teps = number_at(point, "teps");
        double least = number_at(point, "min_teps");
        double most = number_at(point, "max_teps");
        for (size_t axis = 0; axis < axis_count; axis++)
            table_add(&table, "%g", number_at(point, axes[axis]));
        table_add(&table, "%#.4g", teps / 1e9);
        table_add(&table, "%#.4g", least / 1e9);
        table_add(&table, "%#.4g", most / 1e9);
        table_add(&table, "%.1f%%", 100 * (most - least) / teps);
        table_add(&table, "%+.1f%%", percent_over_default(study, point));
        table_add(&table, "%s", json_equal(point, json_at(study, "best")) ? "best" : "");
    }
    table_print(&table, TABLE_PLAIN, out);
    table_destroy(&table);
}

void sweep_print(const json_t *sweep, FILE *out) {
    const char *gap = "";
    for (int id = KERNEL_BFS; id <= KERNEL_SSSP; id++) {
        const json_t *study = json_at(sweep, kernel_names[id]);
        if (!study)
            continue;
        fprintf(out, "%s%s: the median of %g round%s over %zu unscored keys\n\n", gap,
                kernel_names[id], number_at(sweep, "repeats"), plural(number_at(sweep, "repeats")),
                json_array_size(json_at(sweep, "keys")));
        print_study(study, (KernelId)id, out);
        fputc('\n', out);
        print_verdict(study, "", out);
        gap = "\n";
    }
}

char *sweep_csv(const json_t *sweep) {
    static const char *const fields[] = {"alpha",    "beta",     "delta", "teps",
                                         "min_teps", "max_teps", "rounds"};
    Table table = {.alignments = "lrrrrrrr"};
    table_add(&table, "kernel");
    for (size_t field = 0; field < COUNT_OF(fields); field++)
        table_add(&table, "%s", fields[field]);
    for (int id = KERNEL_BFS; id <= KERNEL_SSSP; id++) {
        const json_t *points = json_at(json_at(sweep, kernel_names[id]), "points");
        for (size_t i = 0; i < json_array_size(points); i++) {
            table_add(&table, "%s", kernel_names[id]);
            for (size_t field = 0; field < COUNT_OF(fields); field++) {
                const json_t *value = json_at(json_array_get(points, i), fields[field]);
                table_add(&table, "%s", value ? phrase_exact(json_number_value(value)).text : "");
            }
        }
    }
    TextBuilder builder;
    table_print(&table, TABLE_CSV, text_begin(&builder));
    table_destroy(&table);
    return text_end(&builder);
}

char *sweep_best_config(const json_t *sweep, const Settings *settings) {
    const json_t *bfs = json_at(sweep, "bfs");
    const json_t *sssp = json_at(sweep, "sssp");
    Settings run = *settings;
    run.command = COMMAND_RUN;
    run.tune = false;
    run.quiet = false;
    TextBuilder builder;
    FILE *out = text_begin(&builder);
    fprintf(out, "# From a sweep on %g rank%s x %g thread%s. Use: tepsmark run --config best.ini\n",
            number_at(sweep, "ranks"), plural(number_at(sweep, "ranks")),
            number_at(sweep, "threads"), plural(number_at(sweep, "threads")));
    if (bfs) {
        run.alpha = number_at(point_to_use(bfs), "alpha");
        run.beta = number_at(point_to_use(bfs), "beta");
        print_verdict(bfs, "# ", out);
    }
    if (sssp) {
        run.delta = number_at(point_to_use(sssp), "delta");
        print_verdict(sssp, "# ", out);
    }
    config_print(&run, out);
    return text_end(&builder);
}
