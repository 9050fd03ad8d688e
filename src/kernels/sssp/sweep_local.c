// Each open vertex takes the best that its local neighbours offer, and its lightest remote arc if
// the halo has that. A row is in order of weight, so it is read only until the lightest possible
// path by the next edge is no shorter than the best.
#include "base/atomic.h"
#include "base/gather.h"
#include "base/scratch.h"
#include "kernels/sssp/distance.h"
#include "kernels/sssp/sweep.h"

enum { WORDS_A_CHUNK = QUEUE_BATCH / 64, ROWS_AHEAD = 24, FRONTS_AHEAD = 10 };
enum { FRONT = LEADING_WITH_WEIGHTS, LIKELY_ARCS = FRONT + 3, SHORT_ROW = 32 };

// The vertices of a chunk that came nearer, with the column of each one's parent. `nobody` stands
// for the target of its lightest remote arc.
typedef struct {
    size_t count;
    Index numbers[QUEUE_BATCH], parents[QUEUE_BATCH];
    Index places[QUEUE_BATCH];
} Gains;

SPECIALIZED void set_parents(const Sssp *sssp, Gains *gains, bool lightest_known) {
    const Graph *graph = sssp->graph;
    const Columns columns = graph->columns;
    const Partition partition = graph->partition;
    const Index *places = graph->numbering.places;
    const int64_t *lightest_labels = graph->shortcuts.lightest.labels;
    int64_t *parents = sssp->parents;
    for (size_t i = 0; i < gains->count; i++)
        gains->places[i] = graph->column_places[gains->parents[i]];
    for (size_t i = 0, count = gains->count; i < count; i++) {
        prefetch_for_write(
            &parents[places[gains->numbers[min_size(i + PREFETCH_DISTANCE, count - 1)]]]);
        // A table in place of a branch.
        const int64_t labels[] = {label_at(&partition,
                                           column_vertex(&columns, gains->parents[i]).owner,
                                           gains->places[i]),
                                  lightest_known ? lightest_labels[gains->numbers[i]] : 0};
        parents[places[gains->numbers[i]]] =
            labels[lightest_known && gains->parents[i] == columns.nobody];
    }
}

// Distances and weights are compared as bits, for which compilers choose without a branch.
typedef struct {
    const Index *targets;
    const float *weights;
    uint32_t best;
    Index parent;
    uint32_t doubt; // the lightest edge to a neighbour that may yet change
} Reading;

typedef struct {
    const float *distances;
    float lowest;
    uint32_t settled;
    Index first_unswept; // a column
} Neighbours;

// `swept` says that the target is in an earlier slice.
static inline void weigh(Reading *row, Neighbours neighbours, Index target, float theirs,
                         float weight, bool swept) {
    bool stays = (bits_of(theirs) <= neighbours.settled) | swept;
    uint32_t offer = bits_of(theirs + weight);
    uint32_t doubt = (bits_of(weight) & INT32_MAX) | -(uint32_t)stays;
    row->parent ^= (row->parent ^ target) & -(Index)(offer < row->best);
    row->best = offer < row->best ? offer : row->best;
    row->doubt = doubt < row->doubt ? doubt : row->doubt;
}

static inline void read_arc(Reading *row, Neighbours neighbours, size_t arc) {
    Index target = row->targets[arc];
    weigh(row, neighbours, target, load_distance(&neighbours.distances[target]), row->weights[arc],
          target < neighbours.first_unswept);
}

// A long row's front is seldom light enough to matter, so there a test of each weight pays. Returns
// how many arcs it read.
static inline size_t read_row(Reading *row, size_t length, Neighbours neighbours) {
    size_t read = 0;
    for (; length <= SHORT_ROW && read < min_size(length, FRONT); read++)
        read_arc(row, neighbours, read);
    for (size_t arc = FRONT;
         arc < length && neighbours.lowest + weight_floor(row->weights[arc]) < float_of(row->best);
         arc++, read++)
        read_arc(row, neighbours, arc);
    for (size_t arc = 0; length > SHORT_ROW && arc < FRONT; arc++) {
        if (neighbours.lowest + row->weights[arc] < float_of(row->best)) {
            read_arc(row, neighbours, arc);
            read++;
        }
    }
    return read;
}

SPECIALIZED void prefetch_row(const Rows *rows, Index number) {
    for (size_t arc = 0; arc < LIKELY_ARCS; arc += LIKELY_ARCS - 1) {
        __builtin_prefetch(rows->targets + rows->starts[number] + arc);
        __builtin_prefetch(rows->weights + rows->starts[number] + arc);
    }
}

SPECIALIZED void prefetch_neighbours(const Rows *rows, const float *distances, Index number) {
    const Index *targets = rows->targets + rows->starts[number];
    size_t length = rows->lengths[number];
    for (size_t arc = length > SHORT_ROW ? FRONT : 0; arc < min_size(length, LIKELY_ARCS); arc++)
        __builtin_prefetch(&distances[targets[arc]]);
}

static size_t list_open(const Pull *pull, size_t first, size_t end, Index *numbers) {
    size_t count = 0;
    for (size_t word = first; word < end; word++) {
        for (uint64_t bits = pull->open[word]; bits;)
            numbers[count++] = (Index)(64 * word + take_lowest_bit(&bits));
        pull->open[word] = 0;
    }
    return count;
}

static void add_askers(Sssp *sssp, const Index *askers, size_t count) {
    if (count > 0)
        memcpy(sssp->list + ADD_SHARED(&sssp->pull.listed, count), askers, count * sizeof *askers);
}

// Lists the vertices that have a remote row. Keeps those that have a local one, and returns how
// many.
static size_t list_askers(Sssp *sssp, Index *numbers, size_t count, Index *askers) {
    const Index *local_lengths = sssp->graph->rows.lengths;
    const Index *remote_lengths = local_lengths + sssp->graph->rows.first_remote;
    size_t asker_count = 0;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        Index number = askers[asker_count] = numbers[kept] = numbers[i];
        asker_count += remote_lengths[number] > 0;
        kept += local_lengths[number] > 0;
    }
    add_askers(sssp, askers, asker_count);
    return kept;
}

typedef struct {
    Sssp *sssp;
    size_t first;
    bool lightest_known;
} Sweep;

// The least column of any rank's vertex with such a number, which is a multiple of 64.
static Index first_column_from(const Columns *columns, Index number) {
    return number < columns->replicated_numbers ? replicated_column(columns, (Owned){0, number})
                                                : own_column(columns, number);
}

SPECIALIZED uint64_t sweep_words(Sssp *sssp, size_t begin, size_t end, bool lightest_known) {
    const LightestArc *lightest = sssp->graph->shortcuts.lightest.arcs;
    const Pull pull = sssp->pull;
    const Rows rows = sssp->graph->rows;
    const Columns columns = sssp->graph->columns;
    float *distances = sssp->distances;
    const Neighbours neighbours = {distances, pull.lowest, bits_of(pull.settled),
                                   first_column_from(&columns, pull.slice_begin)};
    SCRATCH(Gains, gains, 1);
    SCRATCH(Index, numbers, QUEUE_BATCH);
    SCRATCH(Index, askers, QUEUE_BATCH);
    size_t count = list_open(&pull, begin, end, numbers);
    work_add_rows(&sssp->work, numbers, count);
    if (!lightest_known && graph_has_remote_rows(sssp->graph))
        count = list_askers(sssp, numbers, count, askers);
    size_t asker_count = 0;
    size_t gained = 0;
    uint64_t edges = 0;
    for (size_t i = 0; i < min_size(count, ROWS_AHEAD); i++)
        prefetch_row(&rows, numbers[i]);
    for (size_t i = 0; i < count; i++) {
        prefetch_row(&rows, numbers[min_size(i + ROWS_AHEAD, count - 1)]);
        prefetch_neighbours(&rows, distances, numbers[min_size(i + FRONTS_AHEAD, count - 1)]);
        Index number = numbers[i];
        float *distance = &distances[own_column(&columns, number)];
        size_t length = rows.lengths[number];
        Reading row = {rows.targets + rows.starts[number], rows.weights + rows.starts[number],
                       bits_of(*distance), NO_VERTEX, UINT32_MAX};
        if (lightest_known) {
            const LightestArc arc = lightest[number];
            weigh(&row, neighbours, columns.nobody, pull.beyond_lightest[arc.position],
                  fabsf(arc.weight), !signbit(arc.weight));
            edges += isfinite(arc.weight);
        }
        edges += read_row(&row, length, neighbours);
        bool gains_some = row.parent != NO_VERTEX;
        float best = float_of(row.best);
        store_distance(distance, best);
        gains->numbers[gained] = number;
        gains->parents[gained] = row.parent;
        gained += gains_some;
        pull.changed[number / 64] |= (uint64_t)gains_some << number % 64;
        pull.open[number / 64] |= (uint64_t)(pull.settled + float_of(row.doubt) < best)
                                  << number % 64;
        askers[asker_count] = number;
        asker_count += lightest_known && pull.lowest + lightest[number].next < best;
    }
    gains->count = gained;
    set_parents(sssp, gains, lightest_known);
    add_askers(sssp, askers, asker_count);
    return edges;
}

static uint64_t sweep_chunk(void *context, size_t begin, size_t end) {
    const Sweep *sweep = context;
    begin += sweep->first;
    end += sweep->first;
    return sweep->lightest_known ? sweep_words(sweep->sssp, begin, end, true)
                                 : sweep_words(sweep->sssp, begin, end, false);
}

void sweep_local_rows(Sssp *sssp, size_t first, size_t end, bool lightest_known) {
    sssp->pull.listed = 0;
    sssp->pull.slice_begin = (Index)(64 * first);
    sssp->work.edges += parallel_for(end - first, WORDS_A_CHUNK, sweep_chunk,
                                     &(Sweep){sssp, first, lightest_known});
}
