// The ranks as R rows by C columns, rank = row * C + column. A rank holds the edges that lead from
// the vertices of its grid row to the vertices of its grid column. 1-D is the grid with one column:
// a rank then holds every edge of its own vertices.
#pragma once

#include "comm/group.h"

typedef struct {
    Group all;
    Group row;    // C members; row.rank is this rank's column
    Group column; // R members; column.rank is this rank's row
    Traffic traffic;
} Grid;

// Collective. `columns` divides the number of ranks.
Grid *grid_create(MPI_Comm comm, int columns);
void grid_destroy(Grid *grid);
