// The variants of the algorithms that a caller may choose between.
#pragma once

typedef enum { DIRECTION_AUTO, DIRECTION_TOP_DOWN, DIRECTION_BOTTOM_UP } Direction;
typedef enum { CC_AFFOREST, CC_LABEL_PROPAGATION } CcAlgorithm;

#define DEFAULT_ALPHA 50
#define DEFAULT_BETA 1000
