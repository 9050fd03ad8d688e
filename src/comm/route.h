// An all-to-all whose sizes are agreed once, and that is then used many times, there or back.
// Sizes are in units, whose bytes each use chooses; a rank has fewer than 2^31 on either side.
#pragma once

#include "comm/group.h"

typedef struct Route Route;

// A route's two buffers each hold one stretch for every member, in rank order.
typedef enum { ROUTE_START, ROUTE_END } RouteSide;

// Collective. At the start, the stretch for member m is units [begins[m], begins[m + 1]).
Route *route_create(const Group *group, const size_t *begins);
void route_destroy(Route *route);

size_t route_units(const Route *route, RouteSide side);

// Collective. Carries `out`, a buffer of that side, into `in`, one of the other.
void route_carry(const Route *route, RouteSide from, const void *out, void *in, int unit_bytes);
