#include "kernels/bfs/parents.h"

#include "base/atomic.h"
#include "base/gather.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "graph/columns.h"

#include <stdlib.h>
#include <string.h>

enum { LABELS_A_CHUNK = 1 << 15, LATE_A_CHUNK = 1024 };

// Parents whose label, or whose child, is on another rank. A row is found once, so they fit.
struct LateParents {
    size_t count;
    uint32_t *rows;
    uint32_t *columns;
    uint32_t *places; // one round's answers
    Exchange *questions;
    Exchange *fold; // to the children's owners
};

LateParents *late_parents_create(const Graph *graph) {
    if (graph->grid->all.size == 1)
        return NULL;
    LateParents *late = NEW(LateParents);
    late->rows = NEW_ARRAY(uint32_t, graph->rows.count);
    late->columns = NEW_ARRAY(uint32_t, graph->rows.count);
    late->questions = columns_exchange_create(graph);
    late->fold = exchange_create(&graph->grid->row, sizeof(Discovery), 0);
    late->places = NEW_ARRAY(uint32_t, exchange_capacity(late->fold));
    return late;
}

void late_parents_destroy(LateParents *late) {
    if (!late)
        return;
    array_destroy(late->rows);
    array_destroy(late->columns);
    array_destroy(late->places);
    exchange_destroy(late->questions);
    exchange_destroy(late->fold);
    free(late);
}

double late_parents_bytes(const JobShape *shape) {
    if (shape_ranks(shape) == 1)
        return 0;
    const double share_late = 0.25;
    return share_late * shape->connected_vertices / shape_ranks(shape) * 2 * sizeof(uint32_t) +
           columns_exchange_bytes(shape) +
           exchange_bytes(shape->grid_columns, shape->threads, sizeof(Discovery), 0);
}

static uint64_t write_first_neighbours(void *context, size_t begin, size_t end) {
    const Bfs *bfs = *(const Bfs **)context;
    const Shortcuts *shortcuts = &bfs->graph->shortcuts;
    if (shortcuts->first_neighbours_narrow)
        bfs->vector->widen(shortcuts->first_neighbours_narrow + begin, end - begin,
                           bfs->parents + begin);
    else
        memcpy(bfs->parents + begin, shortcuts->first_neighbours_wide + begin,
               (end - begin) * sizeof(int64_t));
    return 0;
}

void parents_begin(const Bfs *bfs) {
    const Graph *graph = bfs->graph;
    parallel_for(partition_size(&graph->partition, graph->grid->all.rank), LABELS_A_CHUNK,
                 write_first_neighbours, &bfs);
}

// Two threads may find one vertex in the same level. Either parent is right, and it is stored
// whole.
void parents_set(const Bfs *bfs, const Discovery *discoveries, size_t count) {
    const uint32_t *places = bfs->graph->numbering.places;
    int64_t *parents = bfs->parents;
    for (size_t i = 0; i < count + 2 * PREFETCH_DISTANCE; i++) {
        if (i < count)
            __builtin_prefetch(&places[discoveries[i].number]);
        if (i - PREFETCH_DISTANCE < count)
            prefetch_for_write(&parents[places[discoveries[i - PREFETCH_DISTANCE].number]]);
        if (i >= 2 * PREFETCH_DISTANCE) {
            Discovery discovery = discoveries[i - 2 * PREFETCH_DISTANCE];
            STORE_SHARED(&parents[places[discovery.number]], discovery.parent);
        }
    }
}

static void leave_for_later(LateParents *late, const uint32_t *rows, const uint32_t *columns,
                            size_t count) {
    if (count == 0)
        return;
    size_t at = ADD_SHARED(&late->count, count);
    memcpy(late->rows + at, rows, count * sizeof *rows);
    memcpy(late->columns + at, columns, count * sizeof *columns);
}

void parents_set_columns(const Bfs *bfs, size_t member, const uint32_t *rows,
                         const uint32_t *columns, size_t count) {
    const Graph *graph = bfs->graph;
    const Shortcuts *shortcuts = &graph->shortcuts;
    if (member != (size_t)graph->grid->row.rank) {
        leave_for_later(bfs->late, rows, columns, count);
        return;
    }
    Discovery known[PARENTS_A_BATCH];
    uint32_t late_rows[PARENTS_A_BATCH];
    uint32_t late_columns[PARENTS_A_BATCH];
    size_t known_count = 0;
    size_t late_count = 0;
    for (size_t i = 0; i < count; i++) {
        if (i + PREFETCH_DISTANCE < count)
            __builtin_prefetch(&shortcuts->hub_labels[min_size(columns[i + PREFETCH_DISTANCE],
                                                               shortcuts->hub_count)]);
        uint32_t number = graph_row_number(graph, rows[i]);
        if (columns[i] < shortcuts->hub_count) {
            known[known_count++] = (Discovery){number, shortcuts->hub_labels[columns[i]]};
            continue;
        }
        Owned parent = graph_column_owner(graph, columns[i]);
        if (parent.member == (uint32_t)graph->grid->column.rank) {
            known[known_count++] = (Discovery){number, graph_label(graph, parent.number)};
        } else {
            late_rows[late_count] = rows[i];
            late_columns[late_count++] = columns[i];
        }
    }
    if (known_count > 0)
        parents_set(bfs, known, known_count);
    leave_for_later(bfs->late, late_rows, late_columns, late_count);
}

typedef struct {
    const Bfs *bfs;
    size_t first; // of this round's late parents
} Round;

static uint64_t post_late_parents(void *context, size_t begin, size_t end) {
    const Round *round = context;
    const Graph *graph = round->bfs->graph;
    const LateParents *late = round->bfs->late;
    Slots slots = exchange_reserve(late->fold, end - begin);
    uint32_t member = 0;
    for (size_t i = begin; i < end; i++) {
        uint32_t row = late->rows[round->first + i];
        uint32_t column = late->columns[round->first + i];
        member = graph_row_member(graph, row, member);
        slots.members[i - begin] = member;
        ((Discovery *)slots.items)[i - begin] =
            (Discovery){graph_row_number(graph, row), column_label(graph, column, late->places[i])};
    }
    return 0;
}

static void receive_late_parents(void *context, const void *items, size_t count) {
    parents_set(((const Round *)context)->bfs, items, count);
}

// A round talks along both the grid column and the grid row, so all ranks take equally many.
static void settle_late_parents(const Bfs *bfs) {
    const Graph *graph = bfs->graph;
    LateParents *late = bfs->late;
    size_t capacity = exchange_capacity(late->fold);
    int64_t rounds = (int64_t)divide_up(late->count, capacity);
    group_max(&graph->grid->all, &rounds, 1);
    for (Round round = {bfs, 0}; rounds > 0; rounds--) {
        size_t count = min_size(late->count - round.first, capacity);
        columns_fetch(graph, late->questions, late->columns + round.first, count,
                      graph->numbering.places, late->places);
        parallel_for(count, LATE_A_CHUNK, post_late_parents, &round);
        exchange_deliver(late->fold, false, receive_late_parents, &round);
        round.first += count;
    }
    late->count = 0;
}

static uint64_t clear_unreached(void *context, size_t begin, size_t end) {
    const Bfs *bfs = *(const Bfs **)context;
    const uint32_t *places = bfs->graph->numbering.places;
    for (size_t w = begin; w < end; w++)
        for (uint64_t bits = unseen_word(bfs, w); bits;)
            bfs->parents[places[64 * w + take_lowest_bit(&bits)]] = -1;
    return 0;
}

void parents_finish(const Bfs *bfs) {
    if (bfs->late)
        settle_late_parents(bfs);
    parallel_for(bfs->own_words, WORDS_A_CHUNK, clear_unreached, &bfs);
}
