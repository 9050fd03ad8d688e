// The floor under any search: the time to write a 64-bit parent for every vertex, and nothing else.
// Usage: write_parents SCALE
#include "base/memory.h"
#include "base/parallel.h"

#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

enum { PASSES = 64, LARGEST_SCALE = 40 };

int main(int argc, char **argv) {
    long scale = argc == 2 ? strtol(argv[1], NULL, 10) : 0;
    if (scale < 1 || scale > LARGEST_SCALE) {
        fprintf(stderr, "usage: write_parents SCALE (1 to %d)\n", LARGEST_SCALE);
        return 2;
    }
    size_t vertices = (size_t)1 << scale;
    int64_t *parents = NEW_PLACED_ARRAY(int64_t, vertices);
    double began = omp_get_wtime();
    for (int pass = 0; pass < PASSES; pass++)
        parallel_fill(parents, pass, vertices * sizeof *parents);
    printf("mean_time: %g\n", (omp_get_wtime() - began) / PASSES);
    array_destroy(parents);
    return 0;
}
