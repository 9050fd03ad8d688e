// `nedge` for a search that is not validated. The tuples are read once for a component.
#pragma once

#include "validate/tree.h"

// Collective. The tuples that start at a reached vertex.
EdgeCounts count_edges(Tree *tree, Validator *validator);

// Collective. Sums the ranks' counts.
EdgeCounts total_edges(const Group *group, EdgeCounts own);
