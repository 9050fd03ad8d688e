// Rules 3 to 5 of a breadth-first tree, from the validator's adjacency rows.
//
// A rank knows the level of a row's vertex, and must ask for its targets'. It can skip the rows of
// one level, the counted level, and chooses the one with the most entries. Call a vertex distant if
// it is unreached, or more than one level from that one. The other rows are checked entry by entry,
// and their distant targets are counted. The in-degrees say how many distant targets all rows have.
// If the two numbers are equal, the rows that were not asked about have none, and obey rules 3 and
// 4. If not, they are asked about too, to name the vertex at fault.
#pragma once

#include "validate/adjacency.h"
#include "validate/marks.h"

// Collective, between tree_begin_proofs and tree_finish_proofs. Returns this rank's counts.
EdgeCounts check_rows(Tree *tree, const VertexTable *marks, const Adjacency *adjacency,
                      Courier *links);
double row_check_bytes(const JobShape *shape);
