// Direction-optimizing breadth-first search (Beamer, Asanović and Patterson, SC 2012).
//
// The search goes level by level. While the frontier is small it works top-down, from the frontier
// to its neighbours. When the frontier holds a good part of the unexplored edges it works
// bottom-up, from each unreached vertex to the first neighbour it finds in the frontier, which
// skips most edges. A large level mixes the two, as split.h describes. Between levels, a rank has
// seen exactly those of its vertices that are no deeper than the frontier.
#include "base/memory.h"
#include "base/parallel.h"
#include "kernels/bfs/parents.h"

#include <stdlib.h>

static void lay_out(Bfs *bfs, WorkSizes sizes) {
    Arena *arena = &bfs->arena;
    bfs->own_words = sizes.numbers / 64;
    bfs->seen_words = sizes.column_words + sizes.ghost_words;
    bfs->seen = ARENA_PLACED_ARRAY(arena, uint64_t, bfs->seen_words);
    bfs->ghost_scratch = ARENA_PLACED_ARRAY(arena, uint64_t, sizes.ghost_scratch_words);
    bfs->frontier.bits = ARENA_PLACED_ARRAY(arena, uint64_t, bfs->own_words);
    bfs->frontier.list = ARENA_ARRAY(arena, Index, sizes.numbers);
    bfs->found = ARENA_PLACED_ARRAY(arena, uint64_t, bfs->own_words);
    bfs->gathered = ARENA_ARRAY(arena, uint64_t, sizes.replicated / 64);
    bfs->sources = sources_lay_out(arena, &sizes, bfs->graph);
    bfs->top_down = top_down_lay_out(arena, &sizes);
    bfs->questions.answers = ARENA_ARRAY(arena, Index, sizes.remote_rows ? sizes.round : 0);
}

Bfs *bfs_create(const Graph *graph, Simd simd) {
    Bfs *bfs = NEW(Bfs);
    bfs->graph = graph;
    bfs->vector = vector_code_for(simd);
    bfs->costs = usual_costs;
    lay_out(bfs, work_sizes_of(graph));
    bfs->discoveries = exchange_create(&graph->grid->all, sizeof(Discovery), 0);
    if (graph_has_remote_rows(graph))
        bfs->questions.exchange = exchange_create(&graph->grid->all, sizeof(Index), sizeof(Index));
    return bfs;
}

void bfs_destroy(Bfs *bfs) {
    if (!bfs)
        return;
    arena_destroy(&bfs->arena);
    exchange_destroy(bfs->discoveries);
    exchange_destroy(bfs->questions.exchange);
    free(bfs);
}

Footprint bfs_footprint(const JobShape *shape) {
    WorkSizes sizes = work_sizes_expected(shape);
    Bfs bfs = {.arena.imagined = true};
    lay_out(&bfs, sizes);
    double questions = sizes.remote_rows ? exchange_bytes(shape, sizeof(Index), sizeof(Index)) : 0;
    return (Footprint){.kept = bfs.arena.bytes + exchange_bytes(shape, sizeof(Discovery), 0) +
                               questions};
}

static void start_at(Bfs *bfs, int64_t root) {
    const Graph *graph = bfs->graph;
    Index number = graph_number(graph, root);
    parallel_fill(bfs->seen, 0, bfs->seen_words * sizeof(uint64_t));
    bfs->surveyed = false;
    bfs->frontier.listed = true;
    bfs->frontier.size = 0;
    if (number == NO_VERTEX)
        return;
    bitmap_set(bfs->seen, own_column(&graph->columns, number));
    bfs->frontier.list[bfs->frontier.size++] = number;
    parents_set(bfs, &(Discovery){number, root}, 1);
}

// While the whole frontier and all its neighbours are one rank's, as for long stretches of a deep
// graph, that rank takes level after level without a message. The piggybacked reduction then tells
// the others how far it got.
static void work_alone(Bfs *bfs, const DirectionRule *rule, LevelCounts before,
                       Piggyback *piggyback) {
    while (bfs->alone && bfs->frontier.size > 0 && top_down_stays_here(bfs)) {
        uint64_t edges = frontier_edges(bfs);
        LevelCounts counts = {before.vertices, before.frontier_vertices, bfs->frontier.size, edges,
                              before.unexplored_edges - edges};
        if (direction_choose(rule, DIRECTION_TOP_DOWN, &counts) != DIRECTION_TOP_DOWN)
            return;
        top_down_step(bfs, &counts, true);
        piggyback->sums[EDGES_DONE_ALONE] += edges;
        piggyback->most[FRONTIER_DONE_ALONE] = counts.frontier_vertices;
        before = counts;
        top_down_read_ahead(bfs);
    }
}

// count_from_above follows a top-down level, and count_from_below a bottom-up one. Both complete
// the counts of the next level, and return the edges that they read ahead.

// A large level ends with a survey, which has the exact edges of the best-connected vertices. Those
// usually settle that the next level is bottom-up. Nothing then reads the whole sum of the degrees,
// which would cost a round, and a cache miss a vertex.
static bool survey_says_bottom_up(const Bfs *bfs, const DirectionRule *rule,
                                  const LevelCounts *before, LevelCounts *counts) {
    counts->frontier_vertices = tally_vertices(&bfs->survey.frontier);
    counts->frontier_edges = bfs->survey.frontier.top_edges;
    counts->unexplored_edges = before->unexplored_edges - counts->frontier_edges;
    return direction_choose(rule, DIRECTION_TOP_DOWN, counts) == DIRECTION_BOTTOM_UP;
}

static uint64_t count_from_above(Bfs *bfs, const DirectionRule *rule, const LevelCounts *before,
                                 LevelCounts *counts) {
    if (bfs->surveyed && survey_says_bottom_up(bfs, rule, before, counts))
        return 0;
    Piggyback piggyback = {0};
    uint64_t examined = top_down_read_ahead(bfs);
    work_alone(bfs, rule, *before, &piggyback);
    piggyback.sums[FRONTIER_VERTICES] = bfs->frontier.size;
    piggyback.sums[FRONTIER_EDGES] = frontier_edges(bfs);
    bool stays_here = top_down_stays_here(bfs);
    top_down_count(bfs, &piggyback);
    bfs->alone = bfs->may_work_alone && stays_here &&
                 piggyback.sums[FRONTIER_VERTICES] == bfs->frontier.size;

    uint64_t unexplored = before->unexplored_edges - piggyback.sums[EDGES_DONE_ALONE];
    if (piggyback.most[FRONTIER_DONE_ALONE] > 0)
        counts->previous_frontier_vertices = piggyback.most[FRONTIER_DONE_ALONE];
    counts->frontier_vertices = piggyback.sums[FRONTIER_VERTICES];
    counts->frontier_edges = piggyback.sums[FRONTIER_EDGES];
    counts->unexplored_edges = unexplored - counts->frontier_edges;
    return examined;
}

// The step has counted the vertices, and only a top-down step needs the edges.
static uint64_t count_from_below(Bfs *bfs, const DirectionRule *rule, LevelCounts *counts) {
    counts->frontier_vertices = tally_vertices(&bfs->survey.frontier);
    bfs->alone = false;
    if (counts->frontier_vertices == 0 ||
        direction_choose(rule, DIRECTION_BOTTOM_UP, counts) == DIRECTION_BOTTOM_UP)
        return 0;
    frontier_make_list(bfs);
    Piggyback piggyback = {.sums = {0, frontier_edges(bfs), unexplored_edges(bfs)}};
    uint64_t examined = top_down_read_ahead(bfs);
    top_down_count(bfs, &piggyback);
    counts->frontier_edges = piggyback.sums[FRONTIER_EDGES];
    counts->unexplored_edges = piggyback.sums[UNEXPLORED_EDGES];
    return examined;
}

// A bottom-up level does without exact counts of edges, but a trace reports them.
static void count_for_trace(const Bfs *bfs, Tracer *tracer, const LevelCounts *before,
                            LevelCounts *counts) {
    tracer_pause(tracer);
    counts->frontier_edges = group_total(&bfs->graph->grid->all, frontier_edges(bfs));
    counts->unexplored_edges = before->unexplored_edges - counts->frontier_edges;
    tracer_resume(tracer);
}

// A level keeps the direction that the rule gives it for the bands that suit that direction best:
// bottom-up, the high bands pull, and top-down, the low ones are pushed to.
static uint64_t take_step(Bfs *bfs, const DirectionRule *rule, Direction direction,
                          const LevelCounts *counts) {
    bool pure = rule->direction != DIRECTION_AUTO;
    if (direction == DIRECTION_TOP_DOWN &&
        (pure || !split_pays(bfs->graph, &bfs->costs, counts->frontier_edges)))
        return top_down_step(bfs, counts, false);
    top_down_withdraw(bfs);
    return direction == DIRECTION_TOP_DOWN ? split_step(bfs, 0, FIRST_LOW_BAND)
                                           : split_step(bfs, pure ? BANDS : FIRST_LOW_BAND, BANDS);
}

static void search(Bfs *bfs, const DirectionRule *rule, int64_t root, size_t most_levels,
                   int64_t *parents, Trace *trace) {
    const Graph *graph = bfs->graph;
    Tracer tracer = tracer_begin(trace, graph->grid);
    bfs->traced = trace != NULL;
    bfs->may_work_alone = !trace && most_levels == SIZE_MAX;
    bfs->alone = false;
    bfs->parents = parents;
    parents_begin(bfs);
    tracer_output(&tracer);

    start_at(bfs, root);
    Direction direction = DIRECTION_TOP_DOWN;
    LevelCounts before = {.vertices = graph->connected_vertices, .unexplored_edges = graph->arcs};
    for (size_t level = 0; level < most_levels; level++) {
        LevelCounts counts = {before.vertices, before.frontier_vertices, 0, 0, 0};
        bool from_above = direction == DIRECTION_TOP_DOWN;
        uint64_t examined = from_above ? count_from_above(bfs, rule, &before, &counts)
                                       : count_from_below(bfs, rule, &counts);
        if (counts.frontier_vertices == 0)
            break;
        direction = direction_choose(rule, direction, &counts);
        if (trace && direction == DIRECTION_BOTTOM_UP)
            count_for_trace(bfs, &tracer, &before, &counts);
        examined += take_step(bfs, rule, direction, &counts);
        tracer_level(
            &tracer,
            &(TraceStep){.direction = direction, .counts = counts, .edges_examined = examined});
        before = counts;
    }

    parents_finish(bfs);
    tracer_output(&tracer);
    tracer_end(&tracer);
}

void bfs_search(Bfs *bfs, const DirectionRule *rule, int64_t root, int64_t *parents, Trace *trace) {
    search(bfs, rule, root, SIZE_MAX, parents, trace);
}

void bfs_search_near(Bfs *bfs, const DirectionRule *rule, int64_t root, size_t most_levels,
                     int64_t *parents, uint64_t *reached) {
    search(bfs, rule, root, most_levels, parents, NULL);
    read_seen(bfs, 0, bitmap_words(bfs->graph->numbering.count), reached);
}
