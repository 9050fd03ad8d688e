#include "kernels/trace.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "comm/group.h"

#include <stdlib.h>

static void start_stretch(Tracer *tracer) {
    tracer->before = tracer->grid->traffic;
    tracer->began = MPI_Wtime();
}

Tracer tracer_begin(Trace *trace, Grid *grid) {
    Tracer tracer = {.trace = trace, .grid = grid};
    if (trace) {
        *trace = (Trace){.levels = trace->levels};
        grid->traffic.timed = true;
        start_stretch(&tracer);
    }
    return tracer;
}

static void add_stretch(Tracer *tracer, TraceStep *level) {
    const Traffic *now = &tracer->grid->traffic;
    double waited = now->wait_seconds - tracer->before.wait_seconds;
    level->bytes_sent += now->bytes - tracer->before.bytes;
    level->messages_sent += now->messages - tracer->before.messages;
    level->wait_seconds += waited;
    level->compute_seconds += MPI_Wtime() - tracer->began - waited;
    start_stretch(tracer);
}

void tracer_level(Tracer *tracer, const TraceStep *level) {
    Trace *trace = tracer->trace;
    if (!trace)
        return;
    size_t count = trace->level_count++;
    if ((count & (count - 1)) == 0) // the capacity doubles
        trace->levels = reallocate(trace->levels, max_size(2 * count, 1), sizeof(TraceStep));
    trace->levels[count] = *level;
    add_stretch(tracer, &trace->levels[count]);
}

void tracer_output(Tracer *tracer) {
    if (tracer->trace)
        add_stretch(tracer, &tracer->trace->output);
}

void tracer_pause(Tracer *tracer) {
    tracer->paused = (TraceStep){0};
    add_stretch(tracer, &tracer->paused);
}

void tracer_resume(Tracer *tracer) {
    start_stretch(tracer);
    tracer->began -= tracer->paused.compute_seconds + tracer->paused.wait_seconds;
    tracer->before.wait_seconds -= tracer->paused.wait_seconds;
    tracer->before.bytes -= tracer->paused.bytes_sent;
    tracer->before.messages -= tracer->paused.messages_sent;
}

static void combine_ranks(const Group *all, TraceStep *level) {
    uint64_t counts[] = {level->edges_examined, level->bytes_sent, level->messages_sent,
                         level->vertices, level->repeats};
    double seconds[] = {level->compute_seconds, level->wait_seconds};
    double longest = group_largest(all, level->compute_seconds);
    int64_t most_edges = (int64_t)level->edges_examined;
    group_max(all, &most_edges, 1);
    level->most_edges_examined = (uint64_t)most_edges;
    group_sum(all, counts, COUNT_OF(counts));
    group_sum_reals(all, seconds, COUNT_OF(seconds));
    level->edges_examined = counts[0];
    level->bytes_sent = counts[1];
    level->messages_sent = counts[2];
    level->vertices = counts[3];
    level->repeats = counts[4];
    level->compute_seconds = seconds[0] / all->size;
    level->wait_seconds = seconds[1] / all->size;
    level->imbalance = level->compute_seconds > 0 ? longest / level->compute_seconds : 1;
}

void tracer_end(Tracer *tracer) {
    Trace *trace = tracer->trace;
    if (!trace)
        return;
    tracer->grid->traffic.timed = false;
    for (size_t i = 0; i < trace->level_count; i++)
        combine_ranks(&tracer->grid->all, &trace->levels[i]);
    combine_ranks(&tracer->grid->all, &trace->output);
}

void trace_destroy(Trace *trace) {
    free(trace->levels);
    *trace = (Trace){0};
}
