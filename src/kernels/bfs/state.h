// The search's work space, and the steps that bfs.c calls. A vertex is seen once the search has
// reached it. Within a split step (split_step.c), an unseen vertex is found once it has a parent,
// and open until then.
#pragma once

#include "comm/exchange.h"
#include "graph/layout.h"
#include "kernels/bfs/bfs.h"
#include "kernels/bfs/split.h"
#include "kernels/bfs/vector.h"

// This rank's vertices of one level, by number, in the form that the last step left them.
typedef struct {
    size_t size;
    bool listed; // `list` holds them; otherwise `bits` does
    Index *list;
    uint64_t *bits;
} Frontier;

typedef struct {
    size_t threads;
    Index *next_list;
    struct Lane *lanes;
    size_t private_words; // of one thread
    uint64_t *private_marks;
    bool read_ahead;                 // this rank has read its frontier's own rows
    uint64_t most_unread, most_hubs; // most on any rank: frontier not read ahead, and its hubs
} TopDown;

// A question is a number, and its answer that vertex's place, or NO_VERTEX if it is unseen.
typedef struct {
    Exchange *exchange; // NULL without remote rows
    Index *answers;
    Slots slots;    // of this round
    uint64_t first; // its first edge
} Questions;

struct Bfs {
    const Graph *graph;
    const VectorCode *vector;
    Arena arena;      // of the arrays here, and of the steps' own
    size_t own_words; // of a bitmap by number
    // Bitmap by column. Exact for this rank's vertices; of others', some that have been reached.
    uint64_t *seen;
    size_t seen_words; // with the ghosts'
    Frontier frontier;
    SplitCosts costs;
    Survey survey;
    bool surveyed;      // `survey` is of the present frontier
    uint64_t *found;    // bitmap by number, in a split step
    uint64_t *gathered; // every rank's replicated frontier
    uint64_t *ghost_scratch;
    Sources sources;
    Exchange *discoveries;
    TopDown top_down;
    Questions questions;
    int64_t *parents; // the caller's
    bool traced;
    bool may_work_alone; // no trace or limit needs every rank to count the levels
    bool alone;          // no other rank has a vertex in the frontier
};

// The most bitmap words that a thread takes at a time.
enum { WORDS_A_CHUNK = 2048 };

// A loop over a bitmap's words. Its work gathers at one end, since numbers go by degree.
static inline uint64_t for_words(size_t words, ChunkFunction *function, void *context) {
    return parallel_for(words, parallel_fine_chunk(words, 64, WORDS_A_CHUNK), function, context);
}

// The words of this rank's numbers from `begin` on that lie evenly spaced in a bitmap by column.
typedef struct {
    size_t first, step, count;
} Span;

static inline Span span_at(const Bfs *bfs, size_t begin, size_t end) {
    const Columns *columns = &bfs->graph->columns;
    size_t replicated_words = columns->replicated_numbers / 64;
    size_t first = own_column(columns, (Index)(64 * begin)) / 64;
    return begin < replicated_words
               ? (Span){first, columns->ranks.value, min_size(end, replicated_words) - begin}
               : (Span){first, 1, end - begin};
}

// frontier.c, on this rank alone.

// read_seen copies words [begin, end) of this rank's numbers out of `seen`. read_unseen gives the
// connected vertices that are not in those.
void read_seen(const Bfs *bfs, size_t begin, size_t end, uint64_t *words);
void read_unseen(const Bfs *bfs, size_t begin, size_t end, uint64_t *words);
// Both write numbers to the frontier's list, and return how many. list_frontier takes the
// frontier's bits from word `first` on, and list_open the open vertices in words [first, end).
size_t list_frontier(const Bfs *bfs, size_t first);
size_t list_open(const Bfs *bfs, size_t first, size_t end);
void frontier_make_list(Bfs *bfs);
void frontier_make_bits(Bfs *bfs);
// What has been found becomes seen, and replaces a frontier of bits. If it `surveys` that, it is
// collective.
void frontier_take_found(Bfs *bfs, bool surveys);
// Before a push: the frontier's bits become a copy of the seen vertices, so that the next frontier
// is the difference. With `marks_found`, what has been found then becomes seen.
void frontier_remember_seen(Bfs *bfs, bool marks_found);
uint64_t frontier_edges(const Bfs *bfs);
uint64_t unexplored_edges(const Bfs *bfs);
// Adds to a tally, which threads may share, the vertices in words [begin, end) of a bitmap by
// number. `words` starts with word `begin`.
void tally_words(const Bfs *bfs, size_t begin, size_t end, const uint64_t *words, Tally *tally);
// Collective. Fills `survey` from a frontier of bits, and sets the frontier's size. If the level
// before was surveyed, the unseen vertices follow by subtraction. `make`, unless it is NULL,
// finishes the level in some words, just before they are counted.
typedef void FrontierMaker(const Bfs *bfs, size_t begin, size_t end);
void survey_level(Bfs *bfs, FrontierMaker *make);

// The steps are collective, and return the edges that this rank examined.

// Indices into the piggybacked reduction's sums, and into its maxima.
enum { FRONTIER_VERTICES, FRONTIER_EDGES, UNEXPLORED_EDGES, EDGES_DONE_ALONE };
enum { MOST_UNREAD, MOST_HUBS, FRONTIER_DONE_ALONE };

// top_down.c. After a top-down step, the next level starts with two calls, whatever its direction
// will be. top_down_read_ahead, on this rank alone, reads the rows of a small frontier.
// top_down_count delivers what that found, and in the same round sums what the caller has put in
// the piggyback. Then top_down_step does the rest and replaces the frontier with the next, or
// top_down_withdraw undoes the reading.
TopDown top_down_lay_out(Arena *arena, const WorkSizes *sizes);
uint64_t top_down_read_ahead(Bfs *bfs);
// Whether this rank read its whole frontier ahead and found nothing to send. If no other rank has a
// frontier, top_down_step may then follow at once, on this rank `alone`.
bool top_down_stays_here(const Bfs *bfs);
void top_down_count(Bfs *bfs, Piggyback *piggyback);
uint64_t top_down_step(Bfs *bfs, const LevelCounts *counts, bool alone);
void top_down_withdraw(Bfs *bfs);
// After frontier_remember_seen: reaches the listed vertices' unseen neighbours, at least those that
// the split leaves to be pushed to. Makes the next frontier, and surveys it.
uint64_t top_down_push(Bfs *bfs, const SourceList *list, const Split *split);

// split_step.c: replaces the frontier with the next, and surveys that. The limits bound the split's
// `pull_end`.
uint64_t split_step(Bfs *bfs, size_t least_pull_end, size_t most_pull_end);

// share.c: marks the replicated vertices and so many tiers of the ghosts of every rank's frontier
// as seen.
void share_frontier(Bfs *bfs, size_t ghost_tiers);

// row_scan.c, on this rank alone: takes the block's open rows, in `words` words, through the local
// neighbours that the runs do not cover, until one has been seen; from `first_refreshed` on, also
// through their ghosts. Counts edges only if traced.
uint64_t scan_rows(const Bfs *bfs, size_t words, Index first_refreshed, Block *block);

// questions.c: closes those of the listed vertices that have a seen neighbour in a piece of their
// row, if they are hubs, or in their remote row.
uint64_t ask_pieces(Bfs *bfs, const SourceList *hubs);
uint64_t ask_remote_neighbours(Bfs *bfs, const SourceList *list, const Split *split);
