// Every rank's map from a replicated vertex's label to its number, so that turning tuples into arcs
// needs no look-up on another rank.
#pragma once

#include "graph/layout.h"

typedef struct {
    Index place, number;
} Entry;

// Where every vertex is replicated it is a plain array. Otherwise each owner has a hash table.
typedef struct {
    size_t each;    // entries of one owner
    Index *numbers; // by owner, then place
    Entry *entries; // by owner, then hash
    bool borrowed;  // on a single rank, `numbers` is the graph's own
} Directory;

// Collective.
Directory directory_create(const Graph *graph);
void directory_destroy(Directory *directory);
double directory_bytes(const JobShape *shape, double replicated_vertices);

enum { MOST_TO_FIND = 2048 };

// numbers[i] becomes the number of the vertex at places[i], or NO_VERTEX unless it is replicated.
void directory_find(const Directory *directory, const Place *places, size_t count, Index *numbers);
