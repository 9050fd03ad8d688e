// The search's work space, and the steps that sssp.c calls.
#pragma once

#include "comm/exchange.h"
#include "kernels/sources.h"
#include "kernels/sssp/queue.h"
#include "kernels/sssp/sssp.h"

// A path to a vertex, on its way to the owner.
typedef struct {
    Index number;
    float distance;
    int64_t parent;
} Offer;

// What the asker keeps of a question about a remote neighbour.
typedef struct {
    Index number;   // the asker's
    uint32_t owner; // the neighbour's
    float weight;   // negated if the neighbour is in this slice or a later one
    float next;     // no arc of the row after this one is lighter; infinite if there is none
} Asked;

// A remote neighbour's answer.
typedef struct {
    Index place;
    float distance;
} Answer;

// The state of the pull phase; see sweep.h.
typedef struct {
    uint64_t *open, *changed; // bitmaps by number
    float lowest;             // no edge from a nearer vertex can shorten a path
    float settled;            // a distance up to this is final
    Index slice_begin;        // a number
    size_t listed;       // vertices in the search's list, which must ask their remote neighbours
    Exchange *questions; // NULL without remote rows
    float *beyond_lightest, *halo_scratch; // the distances in the graph's halo of them
    Asked *asked;
    Answer *answers;
} Pull;

// What this rank has read since a trace last asked.
typedef struct {
    uint64_t edges, vertices, repeats;
    uint64_t *read_before; // bitmap by number; NULL unless traced
} Work;

// Upper bounds on distances, for equal ranges of numbers. No ordinary vertex of any rank is further
// from the root than the entry for its number >> shift.
enum { CEILINGS = 256 };
typedef struct {
    float of_range[CEILINGS];
    int shift;
} Ceilings;

struct Sssp {
    const Graph *graph;
    Arena arena; // of all the arrays here
    // By column; infinite until reached. Of another rank's vertex, the best that this rank has
    // heard of or has sent.
    float *distances;
    int64_t *parents; // the caller's

    float bucket_end;
    float horizon; // a push makes only the offers that are nearer; may be infinite
    Queue near;    // nearer than bucket_end, and not pushed since they last improved
    Queue far;     // likewise, but beyond bucket_end when they were added
    Queue hubs;    // taken from `near`, to be announced to all ranks
    Index *list;
    size_t list_capacity; // entries of it and of `near` and `far`, alike on every rank
    uint64_t *cut;        // bitmap by number: it has pushed, but only up to the horizon
    float least_cut, least_sent;

    Ceilings ceilings;
    Sources sources;
    Exchange *offers;
    Pull pull;
    Work work;
};

static inline float *own_distance(const Sssp *sssp, Index number) {
    return &sssp->distances[own_column(&sssp->graph->columns, number)];
}

// By number, but only those of the ordinary vertices are right.
static inline const float *ordinary_distances(const Sssp *sssp) {
    const Columns *columns = &sssp->graph->columns;
    return sssp->distances + (columns->replicated - columns->replicated_numbers);
}

// offers.c, for at most QUEUE_BATCH offers to this rank's vertices, from any thread.

// Takes those that shorten a path, moves them to the front, and returns how many they are.
size_t improve_vertices(const Sssp *sssp, Offer *offers, size_t count);
// Likewise, and queues the vertices.
void take_promising_offers(Sssp *sssp, Offer *offers, size_t count);
// take_promising_offers as a Receiver, whose context is the Sssp.
void take_offers(void *context, const void *items, size_t count);

// push.c. Both are collective.

// The state of all ranks after a round.
typedef struct {
    float least;     // no vertex that waits, or that an offer has just reached, is nearer
    float least_cut; // no vertex whose row was cut at the horizon is nearer
    uint64_t most_hubs, far_vertices, edges;
} Round;

// Pushes from the hubs that the last round left waiting. Each rank then works through its near
// queue, and the vertices that this brings into the bucket, alone; one exchange ends the round.
Round push_round(Sssp *sssp, uint64_t most_hubs);
// Pushes from the vertices in `list`, up to the horizon.
void push_again(Sssp *sssp, size_t listed, uint64_t listed_on_all_ranks);

// horizon.c. How fast the horizon moves, and how often it has been reached.
typedef struct {
    float first_step, step;
    int turns;
} Horizon;
// Collective, once every vertex nearer than the horizon has pushed. Pushes more of the cut rows, or
// returns true if it is time to pull.
bool horizon_reached(Sssp *sssp, Horizon *horizon);

// pull.c. Collective. Takes over from the queues and the cut rows, once all that is nearer than the
// horizon has pushed. Leaves in `far` the vertices that must push again.
void pull_edges(Sssp *sssp, float least_cut, Tracer *tracer);

// ceilings.c. Collective. Sets the ceilings from the present distances.
void lower_ceilings(Sssp *sssp);

// work.c, for a trace.
void work_add_rows(Work *work, const Index *numbers, size_t count); // from any thread
void work_end_step(Work *work, Tracer *tracer, Direction direction, float least_distance);
