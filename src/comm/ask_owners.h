// One value for each vertex, kept by its owner: use it when a threaded loop must read values at
// scattered labels. Each chunk first names its labels and is then given their values, so the same
// code runs whether this rank has a copy of the whole table or must ask.
#pragma once

#include "comm/send_to_owners.h"

// In a job of few ranks, each keeps a copy of the whole table, which is then a small multiple of
// its own share. In a larger job, ranks ask the owners.
typedef struct {
    Group group;
    Partition partition;
    size_t value_size;
    void *own;          // this rank's values, by label - partition_begin
    void *whole;        // every value, by label - partition.first; NULL where owners are asked
    Exchange *exchange; // NULL where `whole` is not
    size_t place_size;  // bytes of a question, which is an index into the owner's run
} VertexTable;

bool vertex_table_is_copied(int ranks);

// Collective. The values start as zero.
VertexTable vertex_table_create(const Group *group, const Partition *partition, size_t value_size);
void vertex_table_destroy(VertexTable *table);
double vertex_table_bytes(const JobShape *shape, double vertices, size_t value_size);

// Collective. Call it between writing `own` and reading other ranks' values.
void vertex_table_publish(const VertexTable *table);

// A chunk names at most two labels an item.
enum { LOOKUP_CHUNK = 1024, MOST_LOOKUPS = 2 * LOOKUP_CHUNK, LARGEST_LOOKUP_VALUE = 16 };

// What a LookupLoop's `ask` passes on to its `use` with each label.
typedef union {
    uint32_t index; // of an item, counted from the chunk's first
    float weight;
} Note;

typedef struct {
    size_t begin, end; // the chunk's items
    size_t count;      // labels
    int64_t *labels;
    Note *notes;
    const void *values;
} Lookups;

typedef struct {
    const VertexTable *table;
    void (*ask)(void *context, Lookups *lookups); // sets the count, the labels and any notes
    uint64_t (*use)(void *context, const Lookups *lookups);
    void *context;
    Courier *courier; // if `use` sends messages, at most one a label; else NULL
    bool without_notes;
} LookupLoop;

// Collective, with any count on each rank. Returns this rank's sum of what `use` returned. The
// table may change meanwhile by atomic stores; a reader then gets the old value or a newer one.
uint64_t lookup_for(const LookupLoop *loop, size_t count);

// A rank's memory for lookup_for, on top of the table's and the courier's.
double lookup_bytes(const JobShape *shape, size_t value_size);

// Collective. A table of int64_t that holds trees: each value is a label, and a root's is its own.
// Every vertex starts as a root, and that is published.
VertexTable pointers_create(const Group *group, const Partition *partition);

// Collective. Points every vertex straight at its root, in rounds logarithmic in the depth, and
// publishes the table. Of two vertices that point at each other the lower becomes a root; there
// must be no longer cycle.
void pointers_flatten(const VertexTable *table);
