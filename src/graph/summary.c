// What a vertex's owner learns from its rows along the grid row: its degree without repeats, and
// its first neighbour, the best-connected of those at the rows' fronts.
#include "base/atomic.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "comm/fetch.h"
#include "graph/build.h"

enum { ROWS_A_CHUNK = 1024 };

typedef struct {
    uint32_t number, length;
    Neighbour first;
} RowSummary;

typedef struct {
    const Build *build;
    Exchange *exchange;
    size_t first; // of this round's rows
} Survey;

static Neighbour front_of_row(const Graph *graph, size_t row) {
    return neighbour_make(graph->rows.columns[graph->rows.starts[row]],
                          (uint32_t)graph->grid->row.rank);
}

static uint64_t post_summaries(void *context, size_t begin, size_t end) {
    const Survey *job = context;
    const Graph *graph = job->build->graph;
    Slots slots = exchange_reserve(job->exchange, end - begin);
    uint32_t member = 0;
    for (size_t i = 0, row = job->first + begin; i < end - begin; i++, row++) {
        member = graph_row_member(graph, row, member);
        slots.members[i] = member;
        ((RowSummary *)slots.items)[i] = (RowSummary){
            graph_row_number(graph, row), graph->rows.lengths[row], front_of_row(graph, row)};
    }
    return 0;
}

static void add_summaries(void *context, const void *items, size_t count) {
    const Build *build = ((const Survey *)context)->build;
    for (const RowSummary *row = items; count > 0; count--, row++) {
        ADD_SHARED(&build->graph->degrees[row->number], row->length);
        atomic_lower(&build->firsts[row->number], row->first);
    }
}

static void summarize_grid_row(const Build *build) {
    Graph *graph = build->graph;
    size_t rows = graph->rows.count;
    graph->degrees = NEW_PLACED_ARRAY(uint32_t, graph->numbering.count);
    parallel_fill(build->firsts, INT8_MAX, graph->numbering.count * sizeof(Neighbour));
    Survey job = {build, exchange_create(&graph->grid->row, sizeof(RowSummary), 0), 0};
    do {
        size_t round = min_size(rows - job.first, exchange_capacity(job.exchange));
        parallel_for(round, ROWS_A_CHUNK, post_summaries, &job);
        job.first += round;
    } while (exchange_deliver(job.exchange, job.first < rows, add_summaries, &job));
    exchange_destroy(job.exchange);
}

static uint64_t take_own_fronts(void *context, size_t begin, size_t end) {
    const Build *build = context;
    for (size_t row = begin; row < end; row++)
        build->firsts[row] = front_of_row(build->graph, row);
    return 0;
}

typedef struct {
    const Build *build;
    uint32_t *places; // of the first neighbours
} Labelling;

static Owned owner_on_all_ranks(const Graph *graph, Neighbour neighbour) {
    Owned vertex = graph_column_owner(graph, neighbour_column(neighbour));
    vertex.member = vertex.member * (uint32_t)graph->grid->row.size + neighbour_holder(neighbour);
    return vertex;
}

static void locate_firsts(const void *context, size_t begin, size_t end, uint32_t *members,
                          uint32_t *places) {
    const Build *build = context;
    for (size_t number = begin; number < end; number++) {
        Owned first = owner_on_all_ranks(build->graph, build->firsts[number]);
        members[number - begin] = first.member;
        places[number - begin] = first.number;
    }
}

static uint64_t store_labels(void *context, size_t begin, size_t end) {
    const Labelling *job = context;
    const Graph *graph = job->build->graph;
    const Shortcuts *shortcuts = &graph->shortcuts;
    for (size_t number = begin; number < end; number++) {
        int owner = (int)owner_on_all_ranks(graph, job->build->firsts[number]).member;
        int64_t label = partition_begin(&graph->partition, owner) + job->places[number];
        uint32_t place = graph->numbering.places[number];
        if (shortcuts->first_neighbours_narrow)
            shortcuts->first_neighbours_narrow[place] = (int32_t)label;
        else
            shortcuts->first_neighbours_wide[place] = label;
    }
    return 0;
}

static void *array_of_minus_one(size_t count, size_t size) {
    void *array = array_create(count, size);
    parallel_fill(array, 0xff, count * size);
    return array;
}

static void label_first_neighbours(const Build *build) {
    Graph *graph = build->graph;
    Shortcuts *shortcuts = &graph->shortcuts;
    size_t labels = partition_size(&graph->partition, graph->grid->all.rank);
    if (graph->partition.first + graph->partition.count - 1 <= INT32_MAX)
        shortcuts->first_neighbours_narrow = array_of_minus_one(labels, sizeof(int32_t));
    else
        shortcuts->first_neighbours_wide = array_of_minus_one(labels, sizeof(int64_t));

    size_t count = graph->numbering.count;
    Labelling job = {build, NEW_ARRAY(uint32_t, count)};
    Exchange *exchange = exchange_create(&graph->grid->all, sizeof(uint32_t), sizeof(uint32_t));
    fetch_values(exchange,
                 &(Fetch){locate_firsts, build, count, graph->numbering.places, sizeof(uint32_t)},
                 job.places);
    exchange_destroy(exchange);
    parallel_for(count, ROWS_A_CHUNK, store_labels, &job);
    array_destroy(job.places);
}

void summarize_rows(Build *build) {
    Graph *graph = build->graph;
    const Rows *rows = &graph->rows;
    graph->arcs = group_total(&graph->grid->all, parallel_sum(rows->lengths, rows->count));
    build->firsts = NEW_ARRAY(Neighbour, graph->numbering.count);
    if (graph->grid->row.size > 1) {
        summarize_grid_row(build);
    } else {
        graph->degrees = rows->lengths;
        parallel_for(rows->count, ROWS_A_CHUNK, take_own_fronts, build);
    }
    label_first_neighbours(build);
}
