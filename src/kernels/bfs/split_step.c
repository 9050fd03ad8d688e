// A large level, in the parts that split.h chooses.
//
// First the unreached vertices pull: each looks for a neighbour that has been seen, and stops at
// the first. Such a neighbour is in the frontier, or the vertex would have been reached before. The
// local rows and the ghosts need no message. Then those still open ask other ranks about the rest
// of their rows. Last, the frontier pushes to the bands that have not tried all their edges.
#include "base/parallel.h"
#include "base/scratch.h"
#include "kernels/bfs/parents.h"

typedef struct {
    const Bfs *bfs;
    size_t pull_words; // the vertices of later words try only their first neighbours
    Index first_refreshed;
    bool tallies;
    Tally found;
} Pull;

static uint64_t pull_block(void *context, size_t begin, size_t end) {
    Pull *pull = context;
    const Bfs *bfs = pull->bfs;
    size_t words = end - begin;
    SCRATCH(Block, block, 1);
    block->first_word = begin;
    block->found = 0;
    uint64_t unseen[WORDS_A_BLOCK];
    read_unseen(bfs, begin, end, unseen);
    uint64_t *found = bfs->found + begin;
    uint64_t any_open = 0;
    for (size_t w = 0; w < words; w++)
        any_open |= block->open[w] = unseen[w];
    uint64_t examined = any_open && bfs->traced ? bfs->vector->count_words(block->open, words) : 0;
    if (any_open) {
        bfs->vector->match_runs(&bfs->graph->shortcuts.runs, bfs->seen, words, block);
        if (begin < pull->pull_words)
            examined += scan_rows(bfs, min_size(end, pull->pull_words) - begin,
                                  pull->first_refreshed, block);
        parents_set_columns(bfs, block->rows, block->columns, block->found);
    }
    for (size_t w = 0; w < words; w++)
        found[w] = unseen[w] ^ block->open[w];
    if (any_open && pull->tallies)
        tally_words(bfs, begin, end, found, &pull->found);
    return examined;
}

// Lists the open vertices among numbers [first, end), in the frontier's list.
static SourceList open_sources(const Bfs *bfs, Index first, Index end, unsigned sections) {
    size_t count = list_open(bfs, first / 64, max_size(first, end) / 64);
    return (SourceList){bfs->frontier.list, count, sections, .most_hubs = NOT_COUNTED};
}

// Returns whether any rank had something to ask.
static bool ask(Bfs *bfs, const Split *split, const Tally *open, bool remote_edges,
                uint64_t *examined) {
    const Graph *graph = bfs->graph;
    const Index hub_numbers = graph->columns.hub_numbers;
    if (open->hubs > 0) {
        SourceList hubs = open_sources(bfs, 0, hub_numbers, HUBS_PIECES);
        *examined += ask_pieces(bfs, &hubs);
    }
    Index end =
        (Index)min_size(graph->bands.begins[split->ask_end], split_first_settled(graph, split));
    uint64_t askers = 0;
    for (size_t band = 0; graph->bands.begins[band] < end; band++)
        askers += open->vertices[band];
    bool others_ask = remote_edges && askers > open->hubs;
    if (others_ask) {
        SourceList others = open_sources(bfs, hub_numbers, end, REMOTE_ROWS);
        others.most_listed = askers;
        others.most_hubs = 0;
        *examined += ask_remote_neighbours(bfs, &others, split);
    }
    return open->hubs > 0 || others_ask;
}

// The frontier's vertices that must push. The list has no sections if no rank's do.
static SourceList pushing_sources(const Bfs *bfs, const Split *split, bool remote_edges) {
    const Graph *graph = bfs->graph;
    const Tally *frontier = &bfs->survey.frontier;
    const Index first_unasked = graph->bands.begins[split->ask_end];
    SourceList list = {bfs->frontier.list, .most_listed = tally_vertices(frontier)};
    if (split->pull_end < BANDS) {
        list.sections = ALL_SECTIONS;
        list.most_hubs = frontier->hubs > 0 ? NOT_COUNTED : 0;
    } else if (remote_edges && first_unasked < split_first_settled(graph, split)) {
        // A replicated vertex's remote arc is a local one at its other end.
        list.sections =
            REMOTE_ROWS | (first_unasked < graph->columns.replicated_numbers ? LOCAL_ROWS : 0);
    }
    size_t first_word = split->pull_end < BANDS ? 0 : graph->columns.replicated_numbers / 64;
    if (list.sections)
        list.count = list_frontier(bfs, first_word);
    return list;
}

uint64_t split_step(Bfs *bfs, size_t least_pull_end, size_t most_pull_end) {
    const Graph *graph = bfs->graph;
    const Survey *survey = &bfs->survey;
    frontier_make_bits(bfs);
    if (!bfs->surveyed)
        survey_level(bfs, NULL);
    Split split = split_before_pull(graph, &bfs->costs, survey, least_pull_end, most_pull_end);
    share_frontier(bfs, split.ghost_tiers);

    bool remote_edges = tally_vertices(&survey->frontier) > survey->frontier.replicated;
    bool may_ask = split.pull_end > 0 && (remote_edges || survey->unseen.hubs > 0);
    Pull pull = {bfs, graph->bands.begins[split.pull_end] / 64,
                 split_first_refreshed(graph, &split),
                 .tallies = may_ask || split.pull_end == BANDS};
    size_t block = parallel_fine_chunk(bfs->own_words, WORDS_A_BLOCK / 4, WORDS_A_BLOCK);
    uint64_t examined = parallel_for(bfs->own_words, block, pull_block, &pull);
    const uint64_t found_here = tally_vertices(&pull.found);
    if (pull.tallies)
        group_sum(&graph->grid->all, (uint64_t *)&pull.found, TALLY_WORDS);
    const Tally open = tally_without(survey->unseen, &pull.found);
    if (may_ask)
        split = split_after_pull(graph, &bfs->costs, survey, &open, split);
    bool asked = may_ask && ask(bfs, &split, &open, remote_edges, &examined);

    SourceList pushing = pushing_sources(bfs, &split, remote_edges);
    if (pushing.sections) {
        frontier_remember_seen(bfs, true);
        return examined + top_down_push(bfs, &pushing, &split);
    }
    frontier_take_found(bfs, asked);
    if (!asked) { // the pull's tally is the next level's survey, which saves a reduction
        bfs->survey = (Survey){pull.found, open};
        bfs->frontier.size = found_here;
    }
    return examined;
}
