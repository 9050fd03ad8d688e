// Each vertex's degree without repeats: the sum of its rows' lengths along the grid row.
#include "base/atomic.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "graph/build.h"

enum { ROWS_A_CHUNK = 1024 };

typedef struct {
    uint32_t number, length;
} RowLength;

typedef struct {
    const Graph *graph;
    Exchange *exchange;
    size_t first; // of this round's rows
} Total;

static uint64_t post_lengths(void *context, size_t begin, size_t end) {
    const Total *job = context;
    const Graph *graph = job->graph;
    Slots slots = exchange_reserve(job->exchange, end - begin);
    uint32_t member = 0;
    for (size_t i = 0, row = job->first + begin; i < end - begin; i++, row++) {
        member = graph_row_member(graph, row, member);
        slots.members[i] = member;
        ((RowLength *)slots.items)[i] =
            (RowLength){graph_row_number(graph, row), graph->rows.lengths[row]};
    }
    return 0;
}

static void add_lengths(void *context, const void *items, size_t count) {
    uint32_t *degrees = ((const Total *)context)->graph->degrees;
    const RowLength *rows = items;
    for (size_t i = 0; i < count; i++)
        ADD_SHARED(&degrees[rows[i].number], rows[i].length);
}

void total_degrees(Graph *graph) {
    size_t rows = graph->rows.count;
    graph->arcs = group_total(&graph->grid->all, parallel_sum(graph->rows.lengths, rows));
    if (graph->grid->row.size == 1) {
        graph->degrees = graph->rows.lengths;
        return;
    }
    graph->degrees = NEW_PLACED_ARRAY(uint32_t, graph->numbering.count);
    Total job = {graph, exchange_create(&graph->grid->row, sizeof(RowLength), 0), 0};
    do {
        size_t round = min_size(rows - job.first, exchange_capacity(job.exchange));
        parallel_for(round, ROWS_A_CHUNK, post_lengths, &job);
        job.first += round;
    } while (exchange_deliver(job.exchange, job.first < rows, add_lengths, &job));
    exchange_destroy(job.exchange);
}
