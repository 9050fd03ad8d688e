#include "results/report.h"

#include "io/document.h"
#include "results/eligibility.h"
#include "results/old_report.h"
#include "results/statistics.h"

#include <string.h>

typedef struct {
    const json_t *record;
    OutputStyle style;
    FILE *out;
} Report;

typedef struct {
    const char *field; // under a kernel's statistics
    const char *label;
    int digits;
} Quantity;

static const Quantity times = {"time", "time", 6};
static const Quantity edges = {"nedge", "nedge", 11};
static const Quantity rates = {"teps", "TEPS", 6};
static const Quantity checks = {"validate_time", "validate", 6};

// `kernel` may be "". The reference marks its harmonic mean of TEPS with a "!".
static void print_line(const Report *report, const char *kernel, const char *name, int digits,
                       double value) {
    bool reference = report->style == STYLE_REFERENCE;
    char label[64];
    if (*kernel && report->style != STYLE_OLD_MPI)
        snprintf(label, sizeof label, reference ? "%-4s %s:" : "%s_%s:", kernel, name);
    else
        snprintf(label, sizeof label, "%s:", name);
    bool marked = reference && strcmp(name, "harmonic_mean_TEPS") == 0;
    fprintf(report->out, "%-29s%c  %.*g\n", label, marked ? '!' : ' ', digits, value);
}

static void print_quantity(const Report *report, KernelId id, const Quantity *quantity,
                           bool named) {
    const json_t *statistics = json_at(json_at(report->record, kernel_names[id]), "statistics");
    const json_t *figures = json_at(statistics, quantity->field);
    for (int i = 0; i < STAT_COUNT; i++) {
        const char *statistic = statistic_name((Statistic)i, quantity == &rates);
        bool skipped = quantity == &checks && !figures && i != STAT_DEVIATION;
        char name[48];
        snprintf(name, sizeof name, "%s_%s", statistic, quantity->label);
        print_line(report, named ? kernel_names[id] : "", name, quantity->digits,
                   skipped ? -1 : number_at(figures, statistic));
    }
}

static void print_for_kernels_run(const Report *report, const Quantity *quantity) {
    for (int id = KERNEL_BFS; id <= KERNEL_SSSP; id++)
        if (json_at(report->record, kernel_names[id]))
            print_quantity(report, (KernelId)id, quantity, true);
}

static void print_searches_as_reference(const Report *report) {
    KernelId first = json_at(report->record, "bfs") ? KERNEL_BFS : KERNEL_SSSP;
    print_for_kernels_run(report, &times);
    if (json_at(report->record, kernel_names[first]))
        print_quantity(report, first, &edges, false);
    print_for_kernels_run(report, &rates);
}

static void print_searches_as_specified(const Report *report) {
    for (int id = KERNEL_BFS; id <= KERNEL_SSSP; id++) {
        print_quantity(report, (KernelId)id, &times, true);
        print_quantity(report, (KernelId)id, &edges, true);
        print_quantity(report, (KernelId)id, &rates, true);
    }
}

static void print_figures(const Report *report, KernelId id) {
    const char *name = kernel_names[id];
    const json_t *section = json_at(report->record, name);
    if (!section || kernel_takes_keys(id))
        return;
    print_line(report, name, "time", 6, number_at(section, "time"));
    for (const KernelFigure *figure = kernel_figures(id); figure->field; figure++)
        print_line(report, name, figure->field, figure->one ? 16 : 11,
                   number_at(section, figure->field));
}

void report_print_timing(const json_t *document, FILE *out) {
    if (!timing_is_real(document))
        fprintf(out, "%-32s%s\n", "timing:", timing_of(document));
}

void report_print(const json_t *record, OutputStyle style, FILE *out) {
    if (style == STYLE_OLD_CSR) {
        old_report_print_csr(record, out);
        report_print_timing(record, out);
        return;
    }
    const Report report = {record, style, out};
    print_line(&report, "", "SCALE", 11, number_at(record, "graph.scale"));
    print_line(&report, "", "edgefactor", 11, number_at(record, "graph.edgefactor"));
    print_line(&report, "", "NBFS", 11, number_at(record, "keys.count"));
    print_line(&report, "", "graph_generation", 6, number_at(record, "generation_time"));
    print_line(&report, "", "num_mpi_processes", 11, number_at(record, "ranks"));
    print_line(&report, "", "construction_time", 6, number_at(record, "construction_time"));
    if (style == STYLE_SPEC)
        print_searches_as_specified(&report);
    else
        print_searches_as_reference(&report);
    print_for_kernels_run(&report, &checks);
    for (int id = 0; id < KERNEL_COUNT; id++)
        print_figures(&report, (KernelId)id);
    report_print_timing(record, out);
}
