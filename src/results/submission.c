#include "results/submission.h"

#include "base/numbers.h"
#include "base/version.h"
#include "io/document.h"
#include "results/eligibility.h"
#include "results/power.h"
#include "results/table.h"
#include "settings/ini_file.h"
#include "settings/spelling.h"

#include <stdlib.h>
#include <string.h>

#define ADD_FACT(table, name, ...) (table_add(table, "%s", name), table_add(table, __VA_ARGS__))

char *submission_missing(const Site *site) {
    const char *missing[SITE_KEY_COUNT] = {0};
    size_t count = 0;
    for (int key = 0; key < SITE_WATTS; key++)
        if (!site->facts[key])
            missing[count++] = site_keys[key];
    return names_joined(missing, ", ", ", ");
}

static void add_machine(Table *table, const json_t *record, const Site *site) {
    for (int key = 0; key < SITE_WATTS; key++)
        ADD_FACT(table, site_keys[key], "%s", site->facts[key] ? site->facts[key] : "(missing)");
    ADD_FACT(table, "processor", "%s", text_at(record, "provenance.cpu"));
    ADD_FACT(table, "nodes", "%.0f", number_at(record, "provenance.nodes"));
    ADD_FACT(table, "cores", "%.0f", number_at(record, "provenance.cores"));
    ADD_FACT(table, "memory", "%s",
             phrase_bytes(number_at(record, "provenance.memory_bytes")).text);
    if (site->watts > 0)
        ADD_FACT(table, "power", "%.10g W", site->watts);
    else if (power_for_ranking(json_at(record, "bfs"), site) == 0 &&
             power_for_ranking(json_at(record, "sssp"), site) == 0)
        ADD_FACT(table, "power", "not given");
}

static void add_score(Table *table, const json_t *kernel, const char *name, const Site *site) {
    double teps = number_at(kernel, "harmonic_mean_teps");
    table_add(table, "%s GTEPS", name);
    table_add(table, "%.6g", teps / 1e9);
    double watts = power_for_ranking(kernel, site);
    if (watts > 0 && site->watts == 0) {
        table_add(table, "%s power", name);
        table_add(table, "%.1f W", watts);
    }
    if (watts > 0) {
        table_add(table, "%s MTEPS/W", name);
        table_add(table, "%.6g", teps / 1e6 / watts);
    }
    if (json_at(kernel, "energy_loop")) {
        table_add(table, "%s energy loop", name);
        table_add(table, "%s to %s, at %s", text_at(kernel, "energy_loop.began"),
                  text_at(kernel, "energy_loop.ended"),
                  phrase_teps(number_at(kernel, "energy_loop.teps")).text);
    }
    char *energy = power_described(kernel);
    if (energy) {
        table_add(table, "%s energy", name);
        table_add(table, "%s", energy);
    }
    free(energy);
}

static void add_run(Table *table, const json_t *record, const Site *site) {
    ADD_FACT(table, "SCALE", "%.0f", number_at(record, "graph.scale"));
    if (*text_at(record, "size_class"))
        ADD_FACT(table, "size class", "%s", text_at(record, "size_class"));
    else
        ADD_FACT(table, "size class", "none: below the smallest, which is SCALE %d",
                 SMALLEST_CLASS_SCALE);
    if (json_at(record, "bfs"))
        add_score(table, json_at(record, "bfs"), "BFS", site);
    if (json_at(record, "sssp"))
        add_score(table, json_at(record, "sssp"), "SSSP", site);
    ADD_FACT(table, "construction time", "%.6g s", number_at(record, "construction_time"));
    ADD_FACT(table, "ranks x threads", "%.0f x %.0f", number_at(record, "ranks"),
             number_at(record, "threads"));
    ADD_FACT(table, "implementation", "custom: tepsmark %s",
             text_at(record, "provenance.program_version"));
    ADD_FACT(table, "date", "%s", text_at(record, "provenance.began"));
    for (size_t i = 0; i < json_array_size(json_at(record, "parts")); i++) {
        const json_t *part = json_array_get(json_at(record, "parts"), i);
        table_add(table, "part %zu", i + 1);
        table_add(table, "began %s, with %.0f BFS and %.0f SSSP searches done",
                  text_at(part, "began"), number_at(part, "searches_before.bfs"),
                  number_at(part, "searches_before.sssp"));
    }
    ADD_FACT(table, "seal", "%s", text_at(record, "seal"));
    if (site->facts[SITE_NOTES])
        ADD_FACT(table, "notes", "%s", site->facts[SITE_NOTES]);
}

static void print_method(const json_t *record, FILE *out) {
    fputs(
        "\n## Method\n\n"
        "- Kernel 1 gets the tuples and their count. In its time it drops repeats and self-loops,\n"
        "  renumbers the vertices by degree, orders each one's neighbours (by degree, and for\n"
        "  shortest paths by weight), and stores the label of the first. It finds no depth or\n"
        "  distance. Most BFS parents are these first neighbours; each search confirms every one\n"
        "  that it keeps, and writes the whole parent array, inside its clock.\n"
        "- Each kernel, in each part of a run, begins with one untimed search from a key that is\n"
        "  not scored. The specification is silent on that; the reference program does one too.\n",
        out);
    if (strcmp(text_at(record, "provenance.sources"), program_sources()) != 0)
        fputs("- The two points above describe the build that wrote this page. The record is of "
              "another,\n  whose own manual says what it did.\n",
              out);
    for (int id = KERNEL_BFS; id <= KERNEL_SSSP; id++) {
        const json_t *kernel = json_at(record, kernel_names[id]);
        if (!kernel)
            continue;
        if (id == KERNEL_BFS)
            fprintf(out, "- Every BFS used alpha %g and beta %g", number_at(kernel, "alpha"),
                    number_at(kernel, "beta"));
        else
            fprintf(out, "- Every SSSP used delta %g", number_at(kernel, "delta"));
        if (json_at(kernel, "tuning"))
            fprintf(out, ", chosen among %.0f points by unscored trials from %zu other keys.\n",
                    number_at(kernel, "tuning.points"),
                    json_array_size(json_at(kernel, "tuning.keys")));
        else
            fputs("; the run tuned nothing.\n", out);
    }
}

void submission_print_page(const json_t *record, const Site *site, FILE *out) {
    Table table = {.alignments = "ll"};
    ADD_FACT(&table, "fact", "value");
    add_machine(&table, record, site);
    add_run(&table, record, site);
    fputs("# Graph500 submission\n\n", out);
    table_print(&table, TABLE_MARKDOWN, out);
    table_destroy(&table);
    char *missing = submission_missing(site);
    if (*missing)
        fprintf(out, "\nMissing from the site file: %s.\n", missing);
    free(missing);
    print_method(record, out);
    fputs("\nBeside this page: `report.txt` is the program's output, `record.json` holds every "
          "search\n(`tepsmark verify` rechecks it), and `config.ini` repeats the run.\n",
          out);
}

void submission_print_config(const json_t *record, FILE *out) {
    static const char *const of_that_job_alone[] = {"record", "resume", "dump", "quiet", "tune"};
    static const char *const tunable[][2] = {{"bfs", "alpha"}, {"bfs", "beta"}, {"sssp", "delta"}};
    json_t *settings = json_copy(json_at(record, "settings"));
    for (size_t i = 0; i < COUNT_OF(of_that_job_alone); i++)
        json_object_del(settings, of_that_job_alone[i]);
    for (size_t i = 0; i < COUNT_OF(tunable); i++) {
        const json_t *kernel = json_at(record, tunable[i][0]);
        if (json_at(kernel, "tuning"))
            put_text(settings, tunable[i][1], phrase_exact(number_at(kernel, tunable[i][1])).text);
    }
    fputs("[run]\n", out);
    for (void *at = json_object_iter(settings); at; at = json_object_iter_next(settings, at))
        ini_print_entry(json_object_iter_key(at), text_at(settings, json_object_iter_key(at)), out);
    json_decref(settings);
}
