// Turns tuples into entries of rows, each with the rank that stores it. The arc from a to b is in a
// row of a at a's owner, unless a is a hub: then it is in the piece of a's row at b's owner. That
// rank also gets the arc from b to a, and makes the one from the other. So a hub's owner gets no
// more than any other rank.
#pragma once

#include "graph/build.h"
#include "graph/directory.h"

// An entry is a row and a target; then the weight, in a weighted graph; and last, in a remote
// entry, the target's owner. Where there are remote rows, only its owner knows an ordinary vertex's
// number, so entries travel with places: the row is the source's place, and an ordinary target is
// `columns.replicated` plus its place. A local entry is settled, or translated, when it arrives. A
// remote entry keeps both its places.
enum { ENTRY_ROW, ENTRY_TARGET, ENTRY_WEIGHT, MOST_ENTRY_WORDS = 4 };

static inline size_t entry_words(bool weighted, bool remote) {
    return 2 + (size_t)weighted + (size_t)remote;
}

enum { ENTRIES_A_TUPLE = 2, MOST_ENTRIES = ENTRIES_A_TUPLE * TUPLES_A_CHUNK };

typedef struct {
    size_t count;
    Index words[MOST_ENTRIES * MOST_ENTRY_WORDS];
    uint32_t ranks[MOST_ENTRIES];
} Entries;

// How many local entries, and as many remote ones, may overflow their rows on a rank that expects
// so many arcs. A Kronecker graph needs under half of that, and a uniform one most.
static inline size_t most_spilled(size_t arcs) {
    return arcs / 24 + 256;
}

// For this rank's tuples [begin, end), at most TUPLES_A_CHUNK.
void make_entries(const Build *build, const Directory *directory, size_t begin, size_t end,
                  Entries *local, Entries *remote);

// row_guess.c. Collective. Sets `rows.lengths` to the entries that each row is expected to get.
void guess_lengths(const Build *build, const Directory *directory);

static inline bool in_front(Front front, Index column) {
    return (column < front.columns) & (column % 64 < front.bits_of_word);
}

// If not, entries arrive in the form that is stored, and the degrees give the rows' lengths.
static inline bool entries_need_settling(const Graph *graph) {
    return graph_has_remote_rows(graph) || graph->columns.hubs > 0;
}

// At the rank that stores them, turns the places in at most EXCHANGE_SLICE local entries into
// numbers and columns, and adds the entries of hubs' pieces. Returns how many there are then: up to
// twice `count`.
size_t settle_local_entries(const Build *build, const Index *arrived, size_t count, Index *settled);
