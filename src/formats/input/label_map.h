// Translates between a file's own labels and the dense labels in the tuple list. The map keeps
// their order, does not depend on the number of ranks, and is the identity unless the file's labels
// are sparse. A NULL map is the identity too, so that generated graphs need no other code.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct LabelMap LabelMap;

// Both are collective, with any count on each rank.
// dense[i] becomes -1 where the file has no such vertex.
void label_map_to_dense(const LabelMap *map, const uint64_t *labels, size_t count, int64_t *dense);
// A negative dense label (no parent) becomes UINT64_MAX.
void label_map_to_file(const LabelMap *map, const int64_t *dense, size_t count, uint64_t *labels);

// Whether a dense label is a vertex of the file, and not a gap in its numbering. Not collective.
bool label_map_holds(const LabelMap *map, int64_t dense);

void label_map_destroy(LabelMap *map);
