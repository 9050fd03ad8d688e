// Before a bottom-up step, every rank learns which of the replicated vertices are in the frontier,
// and which of its ghosts.
#include "base/parallel.h"
#include "kernels/bfs/state.h"

// Transposes the gathered words, which arrive by rank, into `seen`, where the ranks take turns.
// Tiles keep both in cache, and give every thread work whether the ranks are few or their words.
enum { WORDS_A_TILE = 32, RANKS_A_TILE = 32 };

static uint64_t mark_gathered(void *context, size_t begin, size_t end) {
    const Bfs *bfs = context;
    const uint64_t *gathered = bfs->gathered;
    uint64_t *seen = bfs->seen;
    const size_t ranks = bfs->graph->columns.ranks.value;
    const size_t each = bfs->graph->columns.replicated_numbers / 64;
    const size_t across = divide_up(ranks, RANKS_A_TILE);
    for (size_t tile = begin; tile < end; tile++) {
        size_t first = tile / across * WORDS_A_TILE;
        size_t first_rank = tile % across * RANKS_A_TILE;
        for (size_t w = first; w < min_size(first + WORDS_A_TILE, each); w++)
            for (size_t rank = first_rank; rank < min_size(first_rank + RANKS_A_TILE, ranks);
                 rank++)
                seen[w * ranks + rank] |= gathered[rank * each + w];
    }
    return 0;
}

void share_frontier(Bfs *bfs, size_t ghost_tiers) {
    const Group *all = &bfs->graph->grid->all;
    const Ghosts *ghosts = &bfs->graph->shortcuts.ghosts;
    size_t each =
        bfs->survey.frontier.replicated > 0 ? bfs->graph->columns.replicated_numbers / 64 : 0;
    if (all->size == 1)
        return;
    parallel_copy(bfs->gathered + each * (size_t)all->rank, bfs->frontier.bits,
                  each * sizeof(uint64_t));
    if (ghost_tiers > 0)
        halo_refresh_bits(ghosts->halo, ghost_tiers, bfs->frontier.size ? bfs->frontier.bits : NULL,
                          bfs->vector->pick_bits, bfs->ghost_scratch,
                          bfs->seen + ghosts->first_column / 64);
    group_gather_in_place(all, bfs->gathered, each * sizeof(uint64_t));
    size_t ranks = (size_t)all->size;
    parallel_for(divide_up(each, WORDS_A_TILE) * divide_up(ranks, RANKS_A_TILE),
                 WORDS_A_CHUNK / WORDS_A_TILE / min_size(ranks, RANKS_A_TILE), mark_gathered, bfs);
}
