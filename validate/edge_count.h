// Counts the tuples that a search traversed, `nedge`, when it is not validated. The largest
// component's count is cached, so further searches in it read no tuples.
#pragma once

#include "validate/tree.h"

// Collective. The tuples that start at a reached vertex.
EdgeCounts count_edges(Tree *tree, Validator *validator);

// Collective. Sums the ranks' counts.
EdgeCounts total_edges(const Group *group, EdgeCounts own);
