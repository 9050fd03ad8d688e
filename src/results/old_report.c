#include "results/old_report.h"

#include "io/document.h"
#include "results/statistics.h"

#include <stdlib.h>
#include <string.h>

static void print_real(const char *name, double value, FILE *out) {
    fprintf(out, "%s: %20.17e\n", name, value);
}

// All four are 0 for a graph that has no initiator.
static void print_chances(const char *initiator, FILE *out) {
    static const char *const names[] = {"A", "B", "C"};
    double sum = 0;
    const char *rest = initiator;
    for (int i = 0; i < 3; i++) {
        char *end = NULL;
        double chance = strtod(rest, &end);
        rest = end + strspn(end, ",");
        sum += chance;
        print_real(names[i], chance, out);
    }
    print_real("D", *initiator && sum < 1 ? 1 - sum : 0, out);
}

static void print_statistics(const json_t *figures, const char *label, FILE *out) {
    for (int i = 0; i < STAT_COUNT; i++) {
        const char *statistic = statistic_name((Statistic)i, strcmp(label, "TEPS") == 0);
        fprintf(out, "%s_", statistic);
        print_real(label, number_at(figures, statistic), out);
    }
}

void old_report_print_csr(const json_t *record, FILE *out) {
    fprintf(out, "SCALE: %.0f\nnvtx: %.0f\nedgefactor: %.11g\n", number_at(record, "graph.scale"),
            number_at(record, "graph.vertices"), number_at(record, "graph.edgefactor"));
    print_real("terasize", number_at(record, "graph.tuples") * 16 / 1e12, out);
    print_chances(text_at(record, "graph.initiator"), out);
    print_real("generation_time", number_at(record, "generation_time"), out);
    print_real("construction_time", number_at(record, "construction_time"), out);
    fprintf(out, "nbfs: %.0f\n", number_at(record, "keys.count"));
    print_statistics(json_at(record, "bfs.statistics.time"), "time", out);
    print_statistics(json_at(record, "bfs.statistics.nedge"), "nedge", out);
    print_statistics(json_at(record, "bfs.statistics.teps"), "TEPS", out);
}

void old_report_print_searches(const json_t *searches, FILE *out) {
    for (size_t i = 0; i < json_array_size(searches); i++) {
        const json_t *search = json_array_get(searches, i);
        double time = number_at(search, "time");
        fprintf(out, "Running BFS %zu\nTime for BFS %zu is %f\n", i, i, time);
        if (flag_at(search, "validated"))
            fprintf(out, "Validating BFS %zu\nValidate time for BFS %zu is %f\n", i, i,
                    number_at(search, "validate_time"));
        fprintf(out, "TEPS for BFS %zu is %g\n", i, number_at(search, "nedge") / time);
    }
}
