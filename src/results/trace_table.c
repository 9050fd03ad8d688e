// Prints a recorded trace as a table.
#include "results/report.h"

#include "base/phrase.h"
#include "io/document.h"

#include <stdlib.h>

// A deep search shows this many rows at each end.
enum { ROWS_AT_AN_END = 20 };

static void print_costs(const json_t *step, FILE *out) {
    fprintf(out, " %10s %9.0f %9s %9s %9.2f", phrase_bytes(number_at(step, "bytes_sent")).text,
            number_at(step, "messages_sent"), phrase_seconds(number_at(step, "compute_time")).text,
            phrase_seconds(number_at(step, "wait_time")).text, number_at(step, "imbalance"));
}

static void print_level(const json_t *level, FILE *out) {
    fprintf(out, "%7.0f%c %-9s %12.0f %14.0f %14.0f", number_at(level, "level"),
            number_at(level, "levels") > 1 ? '+' : ' ', text_at(level, "direction"),
            number_at(level, "frontier_vertices"), number_at(level, "frontier_edges"),
            number_at(level, "edges_examined"));
    print_costs(level, out);
    fprintf(out, " %14.0f\n", number_at(level, "most_edges_examined"));
}

static void print_bucket(const json_t *bucket, FILE *out) {
    fprintf(out, "%7.0f%c %-4s %11.5g %10.0f %10.0f %13.0f", number_at(bucket, "bucket"),
            number_at(bucket, "buckets") > 1 ? '+' : ' ', text_at(bucket, "direction"),
            number_at(bucket, "least_distance"), number_at(bucket, "vertices"),
            number_at(bucket, "repeats"), number_at(bucket, "edges_relaxed"));
    print_costs(bucket, out);
    fprintf(out, " %14.0f\n", number_at(bucket, "most_edges_relaxed"));
}

static void print_rows(const json_t *rows, void (*print_row)(const json_t *, FILE *), FILE *out) {
    size_t count = json_array_size(rows);
    fprintf(out, " %10s %9s %9s %9s %9s %14s\n", "bytes sent", "messages", "compute", "wait",
            "imbalance", "most on a rank");
    for (size_t i = 0; i < count; i++) {
        if (i < ROWS_AT_AN_END || i + ROWS_AT_AN_END >= count)
            print_row(json_array_get(rows, i), out);
        else if (i == ROWS_AT_AN_END)
            fprintf(out, "%7s  %zu more in the record\n", "...",
                    count - 2 * (size_t)ROWS_AT_AN_END);
    }
}

static void print_bfs(const char *root, const json_t *trace, FILE *out) {
    fprintf(out,
            "\nbfs from %s: work %.0f edges examined, depth %.0f levels, %.0f edges saved by "
            "the switch\n",
            root, number_at(trace, "work"), number_at(trace, "depth"),
            number_at(trace, "edges_saved"));
    fprintf(out, "%7s  %-9s %12s %14s %14s", "level", "direction", "frontier", "frontier edges",
            "edges examined");
    print_rows(json_at(trace, "levels"), print_level, out);
    fprintf(out, "%7s  %-52s", "", "writing the parents");
}

static void print_sssp(const char *root, const json_t *trace, FILE *out) {
    fprintf(out, "\nsssp from %s: work %.0f edges relaxed, %.0f buckets, %.0f rows read again\n",
            root, number_at(trace, "work"), number_at(trace, "depth"), number_at(trace, "repeats"));
    fprintf(out, "%7s  %-4s %11s %10s %10s %13s", "bucket", "way", "distance", "vertices",
            "repeats", "edges relaxed");
    print_rows(json_at(trace, "buckets"), print_bucket, out);
    fprintf(out, "%7s  %-52s", "", "writing the parents and distances");
}

void trace_print(const json_t *search, FILE *out) {
    const json_t *trace = json_at(search, "trace");
    char *root = json_dumps(json_at(search, "root"), JSON_ENCODE_ANY);
    (json_at(trace, "buckets") ? print_sssp : print_bfs)(root, trace, out);
    free(root);
    print_costs(json_at(trace, "output"), out);
    fputc('\n', out);
}
