#include "comm/grid.h"

#include "base/memory.h"

#include <stdlib.h>

static Group split(MPI_Comm comm, int color, Traffic *traffic) {
    MPI_Comm part = MPI_COMM_NULL;
    MPI_Comm_split(comm, color, 0, &part);
    Group group = group_of(part);
    group.traffic = traffic;
    return group;
}

Grid *grid_create(MPI_Comm comm, int columns) {
    Grid *grid = NEW(Grid);
    grid->all = split(comm, 0, &grid->traffic);
    grid->row = split(comm, grid->all.rank / columns, &grid->traffic);
    grid->column = split(comm, grid->all.rank % columns, &grid->traffic);
    return grid;
}

void grid_destroy(Grid *grid) {
    if (!grid)
        return;
    MPI_Comm_free(&grid->all.comm);
    MPI_Comm_free(&grid->row.comm);
    MPI_Comm_free(&grid->column.comm);
    free(grid);
}
