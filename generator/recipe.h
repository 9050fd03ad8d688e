// Everything that decides a generated graph. Equal recipes give equal tuples on any machine.
#pragma once

#include "base/footprint.h"
#include "base/problem.h"

#include <stdint.h>

typedef enum {
    FAMILY_KRONECKER,
    FAMILY_PATH,
    FAMILY_GRID,
    FAMILY_TREE,
    FAMILY_STAR,
    FAMILY_SMALL_WORLD,
    FAMILY_UNIFORM,
    FAMILY_COUNT,
} Family;

// Indexed by Family, and ended by NULL.
extern const char *const family_names[FAMILY_COUNT + 1];

enum { LARGEST_SCALE = 48, STANDARD_EDGEFACTOR = 16, INITIATOR_WHOLE = 10000 };

typedef struct {
    uint64_t first, second;
} Seeds;

// The chances of three Kronecker quadrants, in parts of INITIATOR_WHOLE. The fourth has the rest.
typedef struct {
    int a, b, c;
} Initiator;

typedef struct {
    Family family;
    int scale;          // the labels are [0, 2^scale)
    int64_t edgefactor; // unused by the families whose shape fixes their edges
    Seeds seeds;
    Initiator initiator;
} Recipe;

// Refuses chances that are negative, sum to more than 1, or have more than four decimals.
bool initiator_from_chances(const double chances[3], Initiator *initiator, Problem *problem);

// Everything else that takes a recipe expects one that passed.
bool recipe_check(const Recipe *recipe, Problem *problem);

// The grid family has 2^this columns: it is square, or twice as wide as high.
static inline int grid_width_bits(int scale) {
    return (scale + 1) / 2;
}

int64_t recipe_vertices(const Recipe *recipe);
int64_t recipe_tuples(const Recipe *recipe);

// How many vertices are expected to have an edge, for memory estimates.
double recipe_connected_vertices(const Recipe *recipe);
DegreeProfile recipe_degrees(const Recipe *recipe);
