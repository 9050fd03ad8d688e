// Puts the levels of traced searches into the record.
#include "benchmark/afterwards.h"

#include "results/report.h"

// The most trace rows for all of a kernel's searches. Past that, a row sums several levels of one
// direction.
enum { MOST_ROWS = 1 << 16 };

// The imbalance of several levels is their longest compute times over their mean ones.
static void add_level(TraceStep *sum, const TraceStep *level) {
    double longest =
        sum->imbalance * sum->compute_seconds + level->imbalance * level->compute_seconds;
    sum->counts.frontier_vertices += level->counts.frontier_vertices;
    sum->counts.frontier_edges += level->counts.frontier_edges;
    sum->vertices += level->vertices;
    sum->repeats += level->repeats;
    sum->edges_examined += level->edges_examined;
    sum->most_edges_examined += level->most_edges_examined;
    sum->bytes_sent += level->bytes_sent;
    sum->messages_sent += level->messages_sent;
    sum->compute_seconds += level->compute_seconds;
    sum->wait_seconds += level->wait_seconds;
    sum->imbalance = sum->compute_seconds > 0 ? longest / sum->compute_seconds : 1;
}

static void put_costs(json_t *object, const TraceStep *level) {
    put_integer(object, "bytes_sent", (int64_t)level->bytes_sent);
    put_integer(object, "messages_sent", (int64_t)level->messages_sent);
    put_number(object, "compute_time", level->compute_seconds);
    put_number(object, "wait_time", level->wait_seconds);
    put_number(object, "imbalance", level->imbalance);
}

typedef json_t *RowMaker(const TraceStep *sum, size_t first, size_t count);

static json_t *level_row(const TraceStep *sum, size_t first, size_t count) {
    json_t *row = json_object();
    put_integer(row, "level", (int64_t)first);
    put_integer(row, "levels", (int64_t)count);
    put_text(row, "direction", direction_names[sum->direction]);
    put_integer(row, "frontier_vertices", (int64_t)sum->counts.frontier_vertices);
    put_integer(row, "frontier_edges", (int64_t)sum->counts.frontier_edges);
    put_integer(row, "edges_examined", (int64_t)sum->edges_examined);
    put_integer(row, "most_edges_examined", (int64_t)sum->most_edges_examined);
    put_costs(row, sum);
    return row;
}

static json_t *bucket_row(const TraceStep *sum, size_t first, size_t count) {
    json_t *row = json_object();
    put_integer(row, "bucket", (int64_t)first);
    put_integer(row, "buckets", (int64_t)count);
    put_text(row, "direction", sum->direction == DIRECTION_TOP_DOWN ? "push" : "pull");
    put_number(row, "least_distance", sum->least_distance);
    put_integer(row, "vertices", (int64_t)sum->vertices);
    put_integer(row, "repeats", (int64_t)sum->repeats);
    put_integer(row, "edges_relaxed", (int64_t)sum->edges_examined);
    put_integer(row, "most_edges_relaxed", (int64_t)sum->most_edges_examined);
    put_costs(row, sum);
    return row;
}

static void put_rows(json_t *rows, const Trace *trace, size_t most_rows, RowMaker *row_of) {
    size_t stride = divide_up(trace->level_count, most_rows);
    for (size_t first = 0, end = 0; first < trace->level_count; first = end) {
        TraceStep sum = trace->levels[end++];
        while (end < min_size(first + stride, trace->level_count) &&
               trace->levels[end].direction == sum.direction)
            add_level(&sum, &trace->levels[end++]);
        json_array_append_new(rows, row_of(&sum, first, end - first));
    }
}

// Top-down alone would examine every edge of every frontier.
static void put_trace(json_t *object, KernelId kernel, const Trace *trace, size_t most_rows) {
    TraceStep whole = trace->output;
    for (size_t i = 0; i < trace->level_count; i++)
        add_level(&whole, &trace->levels[i]);
    put_integer(object, "work", (int64_t)whole.edges_examined);
    put_integer(object, "depth", (int64_t)trace->level_count);
    put_costs(object, &whole);
    if (kernel == KERNEL_BFS) {
        put_integer(object, "edges_saved",
                    (int64_t)whole.counts.frontier_edges - (int64_t)whole.edges_examined);
        put_rows(put_array(object, "levels"), trace, most_rows, level_row);
    } else {
        put_integer(object, "repeats", (int64_t)whole.repeats);
        put_rows(put_array(object, "buckets"), trace, most_rows, bucket_row);
    }
    put_costs(put_object(object, "output"), &trace->output);
}

void trace_searches(const Scoring *scoring) {
    const Job *job = scoring->session->workload->job;
    Trace trace = {0};
    for (size_t i = 0; i < scoring->keys->count; i++) {
        json_t *search = json_array_get(json_at(scoring->section, "searches"), i);
        json_t *fields = json_object();
        session_trace(scoring->session, scoring->keys->roots[i], &trace);
        if (job->world.rank == 0)
            put_trace(put_object(fields, "trace"), scoring->session->id, &trace,
                      MOST_ROWS / scoring->keys->count);
        recorder_update(scoring->recorder, search, fields);
        if (job_speaks(job))
            trace_print(search, stderr);
    }
    if (job_speaks(job))
        fputc('\n', stderr);
    trace_destroy(&trace);
}
