// The validator's own copy of the tuples, for a job with too many ranks for each to copy all the
// marks (marks.h). Each tuple is kept once, in the row of the end that is expected to have fewer
// edges, at that end's owner. So a rank knows one end of each of its tuples without asking, and no
// hub fills a rank. Repeats and self-loops stay, and a digest shows that the rows hold the list's
// tuples.
#pragma once

#include "base/progress.h"
#include "validate/validator.h"

typedef struct Adjacency {
    uint64_t *row_begins; // by own vertex, and one more
    uint32_t *low_bits;   // by entry: the label of the tuple's other end, its target
    uint16_t *high_bits;
    size_t entry_count;
    size_t *first_rows;   // by LOOKUP_CHUNK of entries: the row that it begins in; and the last row
    uint64_t *in_degrees; // by own vertex: the entries on all ranks whose target it is
    uint64_t self_loops;  // among this rank's entries
} Adjacency;

// Collective. Reads the validator's tuples twice. `*made` is NULL if some rank would hold far more
// than its share, or a tuple lies outside the partition; validation then reads the list.
bool adjacency_create(Adjacency **made, const Validator *validator, Progress *progress,
                      Problem *problem);
void adjacency_destroy(Adjacency *adjacency);
Footprint adjacency_footprint(const JobShape *shape);

static inline int64_t adjacency_target(const Adjacency *adjacency, size_t entry) {
    return adjacency->low_bits[entry] | (int64_t)adjacency->high_bits[entry] << 32;
}
