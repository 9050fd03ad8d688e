#include "kernels/hooking/arc_scan.h"

#include "base/atomic.h"
#include "base/memory.h"
#include "base/scratch.h"
#include "comm/ask_owners.h"
#include "kernels/sources.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    int64_t vertex, set;
    Index row;
} ListedRow;

struct ArcScanner {
    const Sets *sets;
    const Graph *graph;
    const ArcScan *scan;
    Arena arena;
    bool *finished;    // by row
    Sources sources;   // where the edges of this scan's rows lie
    ListedRow *listed; // by source
};

static void lay_out(ArcScanner *scanner, size_t rows) {
    Arena *arena = &scanner->arena;
    scanner->finished = ARENA_ARRAY(arena, bool, rows);
    scanner->listed = ARENA_ARRAY(arena, ListedRow, rows);
    scanner->sources.starts = ARENA_ARRAY(arena, uint64_t, rows);
    scanner->sources.edges_before = ARENA_ARRAY(arena, uint64_t, rows + 1);
}

ArcScanner *arc_scanner_create(const Sets *sets) {
    ArcScanner *scanner = NEW(ArcScanner);
    *scanner = (ArcScanner){.sets = sets, .graph = sets->graph, .sources.graph = sets->graph};
    lay_out(scanner, sets->graph->rows.count);
    return scanner;
}

void arc_scanner_destroy(ArcScanner *scanner) {
    arena_destroy(&scanner->arena);
    free(scanner);
}

double arc_scanner_bytes(const JobShape *shape, size_t message_size) {
    ArcScanner scanner = {.arena.imagined = true};
    lay_out(&scanner, work_sizes_expected(shape).rows);
    return scanner.arena.bytes + exchange_bytes(shape, message_size, 0);
}

typedef struct {
    const ArcScanner *scanner;
    const uint64_t *numbers;
    size_t first_row;
} Omission;

static uint64_t finish_rows(void *context, size_t begin, size_t end) {
    const Omission job = *(const Omission *)context;
    bool *finished = job.scanner->finished + job.first_row;
    for (size_t number = begin; number < end; number++)
        finished[number] |= bitmap_test(job.numbers, number);
    return 0;
}

void arc_scanner_leave_out(ArcScanner *scanner, const uint64_t *numbers) {
    const Graph *graph = scanner->graph;
    parallel_for(graph->numbering.count, COURIER_CHUNK, finish_rows,
                 &(Omission){scanner, numbers, 0});
    parallel_for(graph->rows.count - graph->rows.first_remote, COURIER_CHUNK, finish_rows,
                 &(Omission){scanner, numbers, graph->rows.first_remote});
}

static inline int64_t id_of(const Graph *graph, Owned vertex) {
    return (int64_t)(vertex.owner * graph->numbering.stride + vertex.number);
}

static void name_rows(void *context, Lookups *rows) {
    const ArcScanner *scanner = context;
    if (!memchr(scanner->finished + rows->begin, false, rows->end - rows->begin))
        return;
    const Graph graph = *scanner->graph;
    size_t count = 0;
    for (size_t row = rows->begin; row < rows->end; row++) {
        rows->labels[count] = id_of(&graph, row_source(&graph.rows, &graph.columns, row));
        rows->notes[count].index = (uint32_t)(row - rows->begin);
        count += !scanner->finished[row] & (graph.rows.lengths[row] > 0);
    }
    rows->count = count;
}

static Index arcs_to_scan(const ArcScanner *scanner, Index row) {
    Index length = scanner->graph->rows.lengths[row];
    return scanner->scan->choice == ARCS_SAMPLE ? length > scanner->scan->position : length;
}

static uint64_t list_rows(void *context, const Lookups *rows) {
    ArcScanner *scanner = context;
    const int64_t *sets = rows->values;
    int64_t skipped = scanner->scan->skipped_set;
    ListedRow kept[LOOKUP_CHUNK];
    size_t count = 0;
    for (size_t i = 0; i < rows->count; i++) {
        Index row = (Index)(rows->begin + rows->notes[i].index);
        if (sets[i] != skipped && arcs_to_scan(scanner, row))
            kept[count++] = (ListedRow){rows->labels[i], sets[i], row};
    }
    size_t place = count ? ADD_SHARED(&scanner->sources.count, count) : 0;
    for (size_t i = 0; i < count; i++) {
        scanner->listed[place + i] = kept[i];
        scanner->sources.starts[place + i] =
            scanner->graph->rows.starts[kept[i].row] + scanner->scan->position;
        scanner->sources.edges_before[place + i] = arcs_to_scan(scanner, kept[i].row);
        scanner->finished[kept[i].row] = scanner->scan->choice == ARCS_LEAVING; // unless it sends
    }
    return 0;
}

static void name_neighbours(void *context, Lookups *chunk) {
    const ArcScanner *scanner = context;
    const Graph graph = *scanner->graph;
    int64_t *next = chunk->labels;
    PieceWalk walk = piece_walk(&scanner->sources, chunk->begin, chunk->end);
    for (Piece piece; next_piece(&walk, &piece);)
        for (uint64_t arc = piece.start; arc < piece.start + piece.count; arc++)
            *next++ = id_of(&graph, arc_target(&graph.rows, &graph.columns, arc));
    chunk->count = chunk->end - chunk->begin;
}

static uint64_t visit_runs(void *context, const Lookups *chunk) {
    const ArcScanner *scanner = context;
    const ArcScan *scan = scanner->scan;
    const float *weights = scanner->graph->rows.weights;
    SCRATCH(char, messages, (size_t)LOOKUP_CHUNK *LARGEST_ARC_MESSAGE);
    size_t count = 0;
    Arcs arcs = {.neighbours = chunk->labels, .sets = chunk->values};
    PieceWalk walk = piece_walk(&scanner->sources, chunk->begin, chunk->end);
    for (Piece piece; next_piece(&walk, &piece);) {
        const ListedRow *row = &scanner->listed[piece.source];
        arcs.vertex = row->vertex;
        arcs.set = row->set;
        arcs.count = piece.count;
        arcs.weights = weights ? weights + piece.start : NULL;
        if (scan->visit(scan->context, &arcs, messages + count * scan->courier->message_size)) {
            STORE_SHARED(&scanner->finished[row->row], false);
            count++;
        }
        arcs.neighbours += piece.count;
        arcs.sets += piece.count;
    }
    if (count)
        courier_send(scan->courier, messages, count);
    return count;
}

bool scan_arcs(ArcScanner *scanner, const ArcScan *scan) {
    const VertexTable *table = &scanner->sets->table;
    scanner->scan = scan;
    scanner->sources.count = 0;
    lookup_for(&(LookupLoop){table, name_rows, list_rows, scanner, NULL, false},
               scanner->graph->rows.count);
    uint64_t arcs = parallel_prefix_sum(scanner->sources.edges_before, scanner->sources.count);
    scanner->sources.edges_before[scanner->sources.count] = arcs;
    LookupLoop loop = {table, name_neighbours, visit_runs, scanner, scan->courier, false};
    return group_any(scanner->sets->group, lookup_for(&loop, arcs));
}
