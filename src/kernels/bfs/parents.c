#include "kernels/bfs/parents.h"

#include "base/atomic.h"
#include "base/gather.h"
#include "base/parallel.h"

enum { LABELS_A_CHUNK = 1 << 15, PARENTS_A_BATCH = 1024, PLACES_AHEAD = 3 * PREFETCH_DISTANCE };

static uint64_t write_first_neighbours(void *context, size_t begin, size_t end) {
    const Bfs *bfs = *(const Bfs **)context;
    bfs->vector->copy_firsts(bfs->graph->shortcuts.first_neighbours, begin, end, bfs->parents);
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
    const Index *places = bfs->graph->numbering.places;
    int64_t *parents = bfs->parents;
    for (size_t i = 0; i < count + PLACES_AHEAD; i++) {
        if (i < count)
            __builtin_prefetch(&places[discoveries[i].number]);
        size_t sooner = i - (PLACES_AHEAD - PREFETCH_DISTANCE);
        if (sooner < count)
            prefetch_for_write(&parents[places[discoveries[sooner].number]]);
        if (i >= PLACES_AHEAD) {
            Discovery discovery = discoveries[i - PLACES_AHEAD];
            STORE_SHARED(&parents[places[discovery.number]], discovery.parent);
        }
    }
}

void parents_set_columns(const Bfs *bfs, const Index *numbers, const Index *columns, size_t count) {
    const Graph *graph = bfs->graph;
    const Ghosts ghosts = graph->shortcuts.ghosts;
    Discovery discoveries[PARENTS_A_BATCH];
    for (size_t done = 0; done < count; done += PARENTS_A_BATCH) {
        size_t some = min_size(count - done, PARENTS_A_BATCH);
        for (size_t i = 0; i < some; i++) {
            Index later = columns[min_size(done + i + PREFETCH_DISTANCE, count - 1)];
            __builtin_prefetch(later < ghosts.first_column
                                   ? (const void *)&graph->column_places[later]
                                   : &ghosts.labels[later - ghosts.first_column]);
            __builtin_prefetch(&graph->numbering.places[numbers[done + i]]);
            discoveries[i] = (Discovery){numbers[done + i], column_label(graph, columns[done + i])};
        }
        parents_set(bfs, discoveries, some);
    }
}

static uint64_t clear_unreached(void *context, size_t begin, size_t end) {
    const Bfs *bfs = *(const Bfs **)context;
    const Index *places = bfs->graph->numbering.places;
    uint64_t unseen[WORDS_A_CHUNK];
    read_unseen(bfs, begin, end, unseen);
    for (size_t w = begin; w < end; w++)
        for (uint64_t bits = unseen[w - begin]; bits;)
            bfs->parents[places[64 * w + take_lowest_bit(&bits)]] = -1;
    return 0;
}

void parents_finish(const Bfs *bfs) {
    for_words(bfs->own_words, clear_unreached, &bfs);
}
