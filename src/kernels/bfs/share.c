// Before a bottom-up step, every rank of a grid column learns the others' frontiers, as lists or as
// bitmaps, whichever are smaller.
#include "base/parallel.h"
#include "kernels/bfs/state.h"

#include <omp.h>

enum { NUMBERS_A_CHUNK = 4096 };

typedef struct {
    const Bfs *bfs;
    void *gathered;
    size_t each; // entries or words of one member
} Share;

static uint64_t mark_lists(void *context, size_t begin, size_t end) {
    const Share *share = context;
    const uint32_t *numbers = share->gathered;
    const Graph *graph = share->bfs->graph;
    bool shared = omp_in_parallel();
    for (size_t member = begin / share->each; member * share->each < end; member++) {
        size_t stop = member == (size_t)graph->grid->column.rank
                          ? 0
                          : min_size((member + 1) * share->each, end);
        for (size_t i = max_size(begin, member * share->each); i < stop && numbers[i] != NO_VERTEX;
             i++)
            bitmap_take(share->bfs->seen,
                        graph_column(graph, (Owned){(uint32_t)member, numbers[i]}), shared);
    }
    return 0;
}

static void share_lists(Bfs *bfs, Share *share) {
    const Group *column = &bfs->graph->grid->column;
    size_t bytes = share->each * sizeof(uint32_t);
    char *mine = (char *)share->gathered + bytes * (size_t)column->rank;
    frontier_make_list(bfs);
    parallel_fill(mine, 0xff, bytes);
    parallel_copy(mine, bfs->frontier.list, bfs->frontier.size * sizeof(uint32_t));
    group_gather_in_place(column, share->gathered, bytes);
    parallel_for(share->each * (size_t)column->size, NUMBERS_A_CHUNK, mark_lists, share);
}

static uint64_t mark_bitmaps(void *context, size_t begin, size_t end) {
    const Share share = *(const Share *)context;
    const uint64_t *gathered = share.gathered;
    uint64_t *seen = share.bfs->seen;
    size_t me = (size_t)share.bfs->graph->grid->column.rank;
    size_t members = share.bfs->graph->column_members.value;
    for (size_t member = 0; member < members; member++)
        for (size_t w = begin; member != me && w < end; w++)
            seen[w * members + member] |= gathered[member * share.each + w];
    return 0;
}

static void share_bitmaps(Bfs *bfs, Share *share) {
    const Group *column = &bfs->graph->grid->column;
    size_t bytes = share->each * sizeof(uint64_t);
    frontier_make_bits(bfs);
    parallel_copy((char *)share->gathered + bytes * (size_t)column->rank, bfs->frontier.bits,
                  bytes);
    group_gather_in_place(column, share->gathered, bytes);
    size_t chunk = max_size(WORDS_A_CHUNK / (size_t)column->size, 8);
    parallel_for(share->each, chunk, mark_bitmaps, share);
}

// NOLINTNEXTLINE(readability-non-const-parameter): written through Share
void share_frontier(Bfs *bfs, const LevelCounts *counts, uint64_t *scratch) {
    const Grid *grid = bfs->graph->grid;
    if (grid->column.size == 1)
        return;
    size_t as_large_as_bitmap = bfs->own_words * sizeof(uint64_t) / sizeof(uint32_t);
    int64_t longest = (int64_t)(counts->frontier_vertices / (uint64_t)grid->all.size);
    if ((size_t)longest < as_large_as_bitmap) { // otherwise the mean has already decided
        longest = (int64_t)bfs->frontier.size;
        group_max(&grid->column, &longest, 1);
    }
    if ((size_t)longest < as_large_as_bitmap)
        share_lists(bfs, &(Share){bfs, scratch, (size_t)longest});
    else
        share_bitmaps(bfs, &(Share){bfs, scratch, bfs->own_words});
}
