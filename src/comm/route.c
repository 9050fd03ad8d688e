#include "comm/route.h"

#include "base/memory.h"

#include <stdlib.h>

typedef struct {
    int *counts;
    int *begins; // one more than the members
} Stretches;

struct Route {
    Group group;
    Stretches sides[2];
};

Route *route_create(const Group *group, const size_t *begins) {
    Route *route = NEW(Route);
    route->group = *group;
    for (size_t side = 0; side < 2; side++)
        route->sides[side] = (Stretches){allocate((size_t)group->size, sizeof(int)),
                                         allocate((size_t)group->size + 1, sizeof(int))};
    for (int m = 0; m < group->size; m++)
        route->sides[ROUTE_START].counts[m] = (int)(begins[m + 1] - begins[m]);
    MPI_Alltoall(route->sides[ROUTE_START].counts, 1, MPI_INT, route->sides[ROUTE_END].counts, 1,
                 MPI_INT, group->comm);
    for (const Stretches *side = route->sides; side < route->sides + 2; side++)
        for (int m = 0; m < group->size; m++)
            side->begins[m + 1] = side->begins[m] + side->counts[m];
    return route;
}

void route_destroy(Route *route) {
    for (size_t side = 0; route && side < 2; side++) {
        free(route->sides[side].counts);
        free(route->sides[side].begins);
    }
    free(route);
}

size_t route_units(const Route *route, RouteSide side) {
    return (size_t)route->sides[side].begins[route->group.size];
}

void route_carry(const Route *route, RouteSide from, const void *out, void *in, int unit_bytes) {
    const Group *group = &route->group;
    const Stretches *sent = &route->sides[from];
    const Stretches *taken = &route->sides[!from];
    double began = traffic_begin(group);
    MPI_Datatype unit = MPI_DATATYPE_NULL;
    MPI_Type_contiguous(unit_bytes, MPI_BYTE, &unit);
    MPI_Type_commit(&unit);
    MPI_Alltoallv(out, sent->counts, sent->begins, unit, in, taken->counts, taken->begins, unit,
                  group->comm);
    MPI_Type_free(&unit);
    uint64_t units = route_units(route, from) - (uint64_t)sent->counts[group->rank];
    traffic_end(group, began, units * (uint64_t)unit_bytes, (uint64_t)group->size - 1);
}
