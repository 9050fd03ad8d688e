// Why a result is wrong. Of several defects, the first in this list is reported, at its lowest
// vertex: causes come before their effects, and ranks and threads make no difference.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    DEFECT_NONE,

    // Found in the result alone.
    DEFECT_ROOT_OUTSIDE,
    DEFECT_ROOT_PARENT,
    DEFECT_PARENT_OUTSIDE,
    DEFECT_NO_WAY_TO_ROOT,
    DEFECT_TOO_DEEP,
    DEFECT_ROOT_DISTANCE,
    DEFECT_NOT_A_DISTANCE,
    DEFECT_UNREACHED_DISTANCE,
    DEFECT_COMPONENT_OUTSIDE,
    DEFECT_FOREST_EDGE_OUTSIDE,
    DEFECT_FOREST_WEIGHT,
    DEFECT_FOREST_CYCLE,

    // Found against the tuples.
    DEFECT_TUPLE_OUTSIDE,
    DEFECT_PARENT_NOT_NEIGHBOUR,
    DEFECT_DISTANCE_NOT_SUM,
    DEFECT_LEFT_OUT,
    DEFECT_LEVELS_APART,
    DEFECT_SHORTER_PATH,
    DEFECT_WRONGLY_SPLIT,
    DEFECT_WRONGLY_MERGED,
    DEFECT_NOT_INPUT_EDGE,
    DEFECT_NOT_SPANNING,
    DEFECT_NOT_MINIMAL,
} Defect;

typedef struct {
    Defect defect;
    int rule;           // the specification's, 1 to 5; 0 for components and forests
    int64_t root;       // -1 for components and forests
    int64_t vertex;     // outside the partition only for DEFECT_*_OUTSIDE of a tuple, root or edge
    const char *reason; // a constant that reads well after "vertex 17: "
} Failure;
