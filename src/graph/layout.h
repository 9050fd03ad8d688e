// How the graph lies in memory, for the kernels; docs/terms.md has a small example. A few vertices
// do nearly all of a search's work, so there are three kinds (after Cao and others, PPoPP 2022, and
// Pearce and others, SC 2014):
//
//   ordinary    only its owner knows whether it has been reached;
//   replicated  every rank keeps a bit for it, and its label. These are each rank's best-connected
//               vertices, together a few times as many as one rank owns. On few ranks that is all;
//   hub         a replicated vertex whose row is too long to be one rank's work. The row is spread:
//               each rank holds the piece that leads to its own vertices.
//
// A vertex has four names:
//
//   label   the tuples' name for it;
//   place   its label less its owner's first label;
//   number  its index among its owner's connected vertices: hubs, replicated, then ordinary ones;
//   column  its bit in a rank's bitmap. The replicated vertices come first, and are the same on
//           every rank. Ranks take turns there, 64 numbers at a time, so that the best-connected
//           share a few cache lines. The rank's own ordinary vertices follow.
//
// An arc to a replicated vertex or to one of this rank's is local, and any other is remote.
#pragma once

#include "base/bitmap.h"
#include "base/index.h"
#include "comm/halo.h"
#include "graph/graph.h"

#include <string.h>

// How many of each vertex's first neighbours `Shortcuts` copies. Weights leave less memory for it.
enum { MOST_LEADING = 16, LEADING_WITH_WEIGHTS = 5 };

typedef struct {
    size_t count;        // this rank's connected vertices
    size_t stride;       // the most on any rank, rounded up to a multiple of 64
    int64_t first_label; // of this rank's run of labels
    Index *places;       // by number: label - first_label
    Index *numbers;      // the reverse; NO_VERTEX for an isolated vertex
} Numbering;

// Where each kind of vertex ends, among the numbers and among the columns. It is small enough for a
// hot loop to keep a copy, which the loop's stores cannot alias.
typedef struct {
    Divisor ranks;
    uint32_t rank;
    Index hub_numbers, replicated_numbers; // the same on every rank; multiples of 64
    Index hubs, replicated;                // columns: those times the ranks
    Index nobody;                          // a column of no vertex, so never reached
} Columns;

// Three sections of rows, without repeats or self-loops:
//
//   local   by number: the neighbours' columns. The row's front, its first few arcs, has the
//           best-connected. A hub's local row is only a copy of the best of its spread row, for a
//           bottom-up step to try first;
//   pieces  by hub's column: this rank's piece of the hub's row, as columns;
//   remote  by number: the neighbours' numbers, and beside them their owners. Absent if every
//           vertex is replicated.
//
// With weights, what follows a row's front is in order of weight class.
typedef struct {
    size_t first_hub, first_remote, count; // the first row of two sections, and all rows
    uint64_t *starts;
    Index *lengths;
    Index *targets;
    uint64_t first_remote_arc;
    uint32_t *owners; // by arc - first_remote_arc
    float *weights;   // NULL without weights; the lightest of parallel edges
    float mean_weight;
} Rows;

// How many of a weighted row's first arcs, if it has so many, are not in order of weight.
static inline size_t row_front(const Rows *rows, size_t row) {
    return row < rows->first_hub ? LEADING_WITH_WEIGHTS : 0;
}

// A weight's exponent and the first seven bits of its mantissa, by which rows are sorted.
static inline uint32_t weight_class(float weight) {
    uint32_t bits = 0;
    memcpy(&bits, &weight, sizeof bits);
    return bits >> 16 & INT16_MAX;
}

// The least weight of its class: no later arc of the row is lighter.
static inline float weight_floor(float weight) {
    uint32_t bits = weight_class(weight) << 16;
    memcpy(&weight, &bits, sizeof weight);
    return weight;
}

// The first neighbours of this rank's vertices, run-length encoded: consecutive numbers with the
// same first neighbour are a run, and one test of its column answers for them all.
typedef struct {
    size_t count;
    uint64_t *starts; // bitmap by number; a word always starts a run
    uint64_t *before; // by word: the runs in earlier words
    Index *columns;   // by run
} Runs;

// The numbers fall into bands of degree, the highest first, which begin at the same numbers on
// every rank. So a neighbour's band shows in its name, and a search can give each band its own
// direction. Without weights, every row lists its neighbours band by band, except a short remote
// one.
enum { LONGEST_UNORDERED_ROW = 64 };
enum { BANDS = 9, FIRST_LOW_BAND = 3 }; // the low bands have degrees up to about 512

// Sums over all ranks. A hub's edges are not remote.
typedef struct {
    uint64_t vertices, edges, remote_edges;
    uint64_t ghosts, first_ghosts; // all, and those that are a vertex's first neighbour
} BandSums;

typedef struct {
    Index begins[BANDS + 1]; // multiples of 64; all hubs are in band 0
    BandSums sums[BANDS];
} Bands;

// A vertex with few local neighbours is likely to need a remote edge in every search. So the first
// arcs of its remote row have ghosts: columns past all others, whose bits a search can bring up to
// date before a bottom-up step. Ghosts follow the local neighbours in the runs and in `leading`.
//
// A search refreshes only the first so many tiers of them. Tier 0 holds the first neighbours, and
// then come the bands' other ghosts, from the lowest degrees up.
enum { GHOST_TIERS = BANDS + 1 };

typedef struct {
    Index depth;         // a vertex gets ghosts until they and its local neighbours are so many
    Index first_covered; // from this number on, every remote arc has a ghost, on every rank
    Index first_covered_by_firsts; // and from this one on, a ghost of tier 0
    Index first_column;
    Halo *halo;      // of bitmaps by number; NULL without remote rows
    int64_t *labels; // by column - first_column
} Ghosts;

// Shortest paths sweep the numbers in slices, each about as long as all before it; see slice_end.
enum { SLICES = 7 };

// The first arc of a weighted remote row, which usually rules out all the others.
typedef struct {
    Index position; // of its target in the halo
    float weight;   // negated unless the target is in an earlier slice; infinite without an arc
    float next;     // no later arc of the row is lighter; infinite if there is none
} LightestArc;

// Where many arcs are remote, a halo brings the distances at the far ends of those arcs. Its tiers
// are the slices of the vertices that want them, and then the leaves.
typedef struct {
    Halo *halo;        // of distances by number; NULL if there is none
    LightestArc *arcs; // by number
    int64_t *labels;   // likewise, of their targets
} Lightest;

// By place: the label of the vertex's first neighbour, or -1. Exactly one is set: the narrow one
// when all labels fit.
typedef struct {
    int32_t *narrow;
    int64_t *wide;
} FirstNeighbours;

// Copies that let a search read memory in streams.
typedef struct {
    Runs runs;
    Ghosts ghosts;

    // leading[i][number] is the column of the vertex's neighbour i; of its last, if it has fewer;
    // or `nobody`. Numbers from longer_than[i] on have at most i neighbours, and no entry. The runs
    // take the place of leading[0].
    size_t leading_count;
    Index *leading[MOST_LEADING];
    size_t longer_than[MOST_LEADING + 1];
    // Bitmaps by number, of the vertices with more than i local neighbours, from i = 1 on. NULL
    // without remote rows, where the order of the numbers says as much.
    uint64_t *more_local_than[MOST_LEADING + 1];

    FirstNeighbours first_neighbours;

    Lightest lightest;
    float *lightest_of_pieces; // by hub's column: no arc of this rank's piece is lighter
    size_t first_leaf;         // the numbers from here on have one neighbour
} Shortcuts;

struct Graph {
    Grid *grid;
    Partition partition;
    uint64_t connected_vertices; // on all ranks
    uint64_t arcs;               // on all ranks: twice the edges
    Numbering numbering;
    Columns columns;
    Bands bands;
    Index *column_places; // by column: label - its owner's first label
    Index *degrees;       // by number, over all sections
    Rows rows;
    Shortcuts shortcuts;
};

// A vertex of any rank.
typedef struct {
    uint32_t owner;
    Index number;
} Owned;

static inline Index replicated_column(const Columns *columns, Owned vertex) {
    return (vertex.number / 64 * (Index)columns->ranks.value + vertex.owner) * 64 +
           vertex.number % 64;
}

static inline Index own_column(const Columns *columns, Index number) {
    return number < columns->replicated_numbers
               ? replicated_column(columns, (Owned){columns->rank, number})
               : number - columns->replicated_numbers + columns->replicated;
}

static inline Owned column_vertex(const Columns *columns, Index column) {
    Index turn = divide_index(column / 64, columns->ranks);
    Owned replicated = {(uint32_t)(column / 64 - turn * (Index)columns->ranks.value),
                        turn * 64 + column % 64};
    Owned ordinary = {columns->rank, column - columns->replicated + columns->replicated_numbers};
    return column < columns->replicated ? replicated : ordinary;
}

// The words of a bitmap by column, including that of `nobody` but not the ghosts'.
static inline size_t graph_column_words(const Graph *graph) {
    return (size_t)graph->columns.nobody / 64 + 1;
}

static inline bool graph_has_remote_rows(const Graph *graph) {
    return graph->columns.replicated_numbers < graph->numbering.stride;
}

// The columns from this one on are those of the band and of all later bands.
static inline Index first_column_of_band(const Graph *graph, size_t band) {
    const Columns *columns = &graph->columns;
    Index number = graph->bands.begins[band];
    return number < columns->replicated_numbers ? number * (Index)columns->ranks.value
                                                : own_column(columns, number);
}

// The band of a number or a column, where band b begins at begins[b]. It is no sum of comparisons,
// since GCC 12 for Arm vectorizes that with the wrong sign.
static inline size_t band_of(const Index *begins, size_t name) {
    size_t band = 0;
    while (band + 1 < BANDS && name >= begins[band + 1])
        band++;
    return band;
}

// The word of numbers that a slice ends before. The first begins after the hubs.
static inline size_t slice_end(const Graph *graph, size_t slice) {
    const size_t words = graph->numbering.stride / 64;
    return min_size((graph->columns.hub_numbers / 64 + (words >> (SLICES - 1)) + 1) << slice,
                    words);
}

// How many of the vertex's remote arcs have ghosts, in a graph with remote rows. A weighted row
// must stay in order of weight, so it has ghosts for all its arcs or for none.
static inline Index ghost_count(const Graph *graph, size_t number) {
    Index depth = graph->shortcuts.ghosts.depth;
    Index vacant = depth - (Index)min_size(graph->rows.lengths[number], depth);
    Index remote = graph->rows.lengths[graph->rows.first_remote + number];
    if (number < graph->columns.hub_numbers || (graph->rows.weights && remote > vacant))
        return 0;
    return (Index)min_size(remote, vacant);
}

// Whether the first neighbour of a vertex with so many ghosts is one of them, and so in tier 0.
static inline bool first_is_ghost(const Rows *rows, size_t number, size_t ghosts) {
    return (ghosts > 0) & (rows->lengths[number] == 0);
}

// The vertex that an arc of any section leads to.
static inline Owned arc_target(const Rows *rows, const Columns *columns, uint64_t arc) {
    return arc >= rows->first_remote_arc
               ? (Owned){rows->owners[arc - rows->first_remote_arc], rows->targets[arc]}
               : column_vertex(columns, rows->targets[arc]);
}

// The vertex that a row of any section belongs to.
static inline Owned row_source(const Rows *rows, const Columns *columns, size_t row) {
    if (row < rows->first_hub || row >= rows->first_remote)
        return (Owned){columns->rank,
                       (Index)(row < rows->first_hub ? row : row - rows->first_remote)};
    return column_vertex(columns, (Index)(row - rows->first_hub));
}

// The label at a place of an owner. Only for a rank that owns labels: the others have no run.
static inline int64_t label_at(const Partition *partition, uint32_t owner, Index place) {
    return partition->first + (int64_t)(partition->run.value * owner + place);
}

static inline int64_t graph_label(const Graph *graph, Index number) {
    return graph->numbering.first_label + (int64_t)graph->numbering.places[number];
}

static inline int64_t column_label(const Graph *graph, Index column) {
    const Ghosts *ghosts = &graph->shortcuts.ghosts;
    if (column >= ghosts->first_column)
        return ghosts->labels[column - ghosts->first_column];
    return label_at(&graph->partition, column_vertex(&graph->columns, column).owner,
                    graph->column_places[column]);
}

// The number of a label, or NO_VERTEX unless this rank owns it and it is connected.
Index graph_number(const Graph *graph, int64_t label);
