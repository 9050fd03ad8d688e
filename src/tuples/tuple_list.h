// The tuple list. Each rank holds one run of it, and reads it in spans: from memory, from a file,
// or, once kernel 1 is over, from the generator again.
#pragma once

#include "generator/tuple.h"

#include <stdbool.h>
#include <stddef.h>

enum { TUPLE_SPAN = 4096 };

// See digest.h.
typedef struct {
    uint64_t edges, weights;
} Digest;

// Where this rank's run came from, and what it was when first stored.
typedef struct {
    Digest digest;
    uint64_t fingerprint;        // this rank's part
    struct Generator *generator; // NULL for a graph from a file
    uint64_t generating_ns;      // summed over the threads
    Digest regenerated;          // in the current pass
    uint64_t bytes_read;         // from a file that is closed by now
} TupleOrigin;

typedef struct {
    int64_t total; // tuples on all ranks
    int64_t first; // index in the whole list of this rank's first tuple
    size_t count;  // tuples on this rank
    bool weighted;
    bool regenerates; // the list is no longer stored
    Tuple *tuples;    // NULL unless the list is in memory
    float *weights;
    struct TupleFile *file; // NULL unless the list is in a file
    TupleOrigin *origin;    // NULL for a list that only points at its maker's arrays
} TupleList;

// Receives a span that is read from a file or generated again.
typedef struct {
    Tuple tuples[TUPLE_SPAN];
    float weights[TUPLE_SPAN];
} TupleBuffer;

typedef struct {
    const Tuple *tuples;
    const float *weights; // NULL unless asked for and present
    size_t count;
} TupleSpan;

// This rank's tuples [begin, end), at most TUPLE_SPAN of them. Any thread may call it. A file that
// does not give back what was written to it ends the job.
TupleSpan tuple_list_read(const TupleList *list, size_t begin, size_t end, bool with_weights,
                          TupleBuffer *buffer);

// Validation calls it after reading each of this rank's tuples once. Ends the job if they were
// generated again, and are not those that were stored.
void tuple_list_end_pass(const TupleList *list, bool with_weights);
