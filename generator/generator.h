// Generates any range of a recipe's tuples. Tuple i depends on the recipe and i alone, so ranks,
// threads and instruction sets cannot change the graph.
#pragma once

#include "base/simd.h"
#include "generator/recipe.h"
#include "generator/tuple.h"

#include <stddef.h>

typedef struct Generator Generator;

Generator *generator_create(const Recipe *recipe, Simd simd);
void generator_destroy(Generator *generator);

// Tuples [first, first + count), on the calling thread; any thread may call it. `weights` may be
// NULL. Starting a call costs about as much as a hundred tuples.
void generator_fill(const Generator *generator, int64_t first, size_t count, Tuple *tuples,
                    float *weights);

// Swaps the ends of each Kronecker tuple whose u is expected to have more edges than its v.
void generator_orient(const Generator *generator, Tuple *tuples, size_t count);
