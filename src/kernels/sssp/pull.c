// Pull: each vertex that a heavy edge could still bring nearer asks its neighbours for their
// distances and takes the best offer. Once the hubs are settled, that reads a small part of the
// edges that they would push.
#include "base/atomic.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "graph/columns.h"
#include "kernels/sssp/state.h"

#include <stdlib.h>
#include <string.h>

// An edge that might give a shorter path; later, the best of a source's edges.
typedef struct {
    uint32_t source;
    float length; // the weight, and then the whole path's
} Lead;

// The leads of one round of edges, with each one's column and what its owner said about it.
struct Pull {
    Exchange *questions;
    Exchange *fold; // offers to the sources' owners
    Lead *leads, *best_leads;
    uint32_t *columns, *best_columns;
    void *answers;
};

Pull *pull_create(const Graph *graph) {
    Pull *pull = NEW(Pull);
    pull->questions = columns_exchange_create(graph);
    pull->fold = exchange_create(&graph->grid->row, sizeof(Offer), 0);
    size_t capacity = exchange_capacity(pull->fold);
    pull->leads = NEW_ARRAY(Lead, capacity);
    pull->best_leads = NEW_ARRAY(Lead, capacity);
    pull->columns = NEW_ARRAY(uint32_t, capacity);
    pull->best_columns = NEW_ARRAY(uint32_t, capacity);
    pull->answers = NEW_ARRAY(uint32_t, capacity);
    return pull;
}

void pull_destroy(Pull *pull) {
    exchange_destroy(pull->questions);
    exchange_destroy(pull->fold);
    array_destroy(pull->leads);
    array_destroy(pull->best_leads);
    array_destroy(pull->columns);
    array_destroy(pull->best_columns);
    array_destroy(pull->answers);
    free(pull);
}

double pull_bytes(const JobShape *shape) {
    double capacity = (double)exchange_round_size(shape->grid_columns, shape->threads);
    return columns_exchange_bytes(shape) + capacity * (2 * sizeof(Lead) + 3 * sizeof(uint32_t)) +
           exchange_bytes(shape->grid_columns, shape->threads, sizeof(Offer), 0);
}

typedef struct {
    Sssp *sssp;
    float least;
    size_t listed;
    int64_t first_unsettled;
    uint64_t first_edge;
    size_t lead_count, best_count;
} Job;

static uint64_t list_unsettled(void *context, size_t begin, size_t end) {
    Job *job = context;
    const float *distances = job->sssp->distances;
    float settled = job->least + job->sssp->graph->rows.light_limit;
    uint32_t numbers[QUEUE_BATCH];
    size_t count = 0;
    for (size_t number = begin; number < end; number++) {
        numbers[count] = (uint32_t)number;
        count += distances[number] > settled;
    }
    if (count > 0)
        atomic_lower(&job->first_unsettled, graph_own_column(job->sssp->graph, numbers[0]));
    memcpy(job->sssp->list + ADD_SHARED(&job->listed, count), numbers, count * sizeof *numbers);
    return 0;
}

static uint64_t find_leads(void *context, size_t begin, size_t end) {
    Job *job = context;
    const Sources *sources = &job->sssp->sources;
    const Rows rows = job->sssp->graph->rows;
    const float least = job->least;
    Lead leads[QUEUE_BATCH];
    uint32_t columns[QUEUE_BATCH];
    size_t count = 0;
    PieceWalk walk = piece_walk(sources, job->first_edge + begin, job->first_edge + end);
    for (Piece piece; next_piece(&walk, &piece);) {
        float distance = sources->vertices[piece.source].distance;
        for (uint64_t arc = piece.start; arc < piece.start + piece.count; arc++) {
            leads[count] = (Lead){(uint32_t)piece.source, rows.weights[arc]};
            columns[count] = rows.columns[arc];
            count += least + rows.weights[arc] < distance;
        }
    }
    size_t at = ADD_SHARED(&job->lead_count, count);
    memcpy(job->sssp->pull->leads + at, leads, count * sizeof *leads);
    memcpy(job->sssp->pull->columns + at, columns, count * sizeof *columns);
    return 0;
}

// A source's leads are adjacent, unless a chunk cuts them; it then gets more than one offer.
static uint64_t keep_best_leads(void *context, size_t begin, size_t end) {
    Job *job = context;
    const Pull *pull = job->sssp->pull;
    const float *distances = pull->answers;
    Lead best[QUEUE_BATCH];
    uint32_t columns[QUEUE_BATCH];
    size_t count = 0;
    for (size_t i = begin; i < end;) {
        uint32_t source = pull->leads[i].source;
        float before = job->sssp->sources.vertices[source].distance;
        float shortest = before;
        size_t chosen = i;
        for (; i < end && pull->leads[i].source == source; i++) {
            float length = distances[i] + pull->leads[i].length;
            chosen = length < shortest ? i : chosen;
            shortest = length < shortest ? length : shortest;
        }
        best[count] = (Lead){source, shortest};
        columns[count] = pull->columns[chosen];
        count += shortest < before;
    }
    size_t at = ADD_SHARED(&job->best_count, count);
    memcpy(pull->best_leads + at, best, count * sizeof *best);
    memcpy(pull->best_columns + at, columns, count * sizeof *columns);
    return 0;
}

static uint64_t post_offers(void *context, size_t begin, size_t end) {
    const Sssp *sssp = ((const Job *)context)->sssp;
    const Pull *pull = sssp->pull;
    const uint32_t *places = pull->answers;
    Slots slots = exchange_reserve(pull->fold, end - begin);
    for (size_t i = begin; i < end; i++) {
        Lead lead = pull->best_leads[i];
        slots.members[i - begin] = source_member(&sssp->sources, lead.source);
        ((Offer *)slots.items)[i - begin] =
            (Offer){sssp->sources.vertices[lead.source].number, lead.length,
                    column_label(sssp->graph, pull->best_columns[i], places[i])};
    }
    return 0;
}

static void pull_round(Job *job, size_t edges) {
    Sssp *sssp = job->sssp;
    const Graph *graph = sssp->graph;
    const Pull *pull = sssp->pull;
    job->lead_count = job->best_count = 0;
    parallel_for(edges, QUEUE_BATCH, find_leads, job);
    columns_fetch(graph, pull->questions, pull->columns, job->lead_count, sssp->distances,
                  pull->answers);
    parallel_for(job->lead_count, QUEUE_BATCH, keep_best_leads, job);
    columns_fetch(graph, pull->questions, pull->best_columns, job->best_count,
                  graph->numbering.places, pull->answers);
    parallel_for(job->best_count, QUEUE_BATCH, post_offers, job);
    exchange_deliver(pull->fold, false, take_offers, sssp);
}

// A round talks along both the grid column and the grid row, so all ranks take equally many.
void pull_edges(Sssp *sssp, float least) {
    const Group *all = &sssp->graph->grid->all;
    size_t capacity = exchange_capacity(sssp->pull->fold);
    Job job = {.sssp = sssp, .least = least, .first_unsettled = NO_VERTEX};
    parallel_for(sssp->graph->numbering.count, QUEUE_BATCH, list_unsettled, &job);
    group_min(&sssp->graph->grid->column, &job.first_unsettled, 1);
    sssp->settled_columns = (uint32_t)job.first_unsettled;
    SourceList list = {sssp->list, job.listed, sssp->graph->connected_vertices, sssp->distances,
                       WHOLE_ROWS};
    for (size_t batch = 0, batches = sources_batches(&sssp->sources, &list); batch < batches;
         batch++) {
        uint64_t edges = sources_load(&sssp->sources, &list, batch);
        int64_t rounds = (int64_t)divide_up(edges, capacity);
        group_max(all, &rounds, 1);
        for (job.first_edge = 0; rounds > 0; rounds--) {
            size_t count = min_size(edges - job.first_edge, capacity);
            pull_round(&job, count);
            job.first_edge += count;
        }
    }
}
