// A counter for each component, kept by the owner of the vertex that names the component.
#pragma once

#include "comm/send_to_owners.h"
#include "validate/check.h"

typedef struct {
    const Check *check;
    int64_t *counts; // by own vertex
    Courier courier;
} Census;

// Collective. The counts start at zero.
void census_open(Census *census, const Check *check);
void census_close(Census *census);

// Collective. Each vertex that does not name its own component adds one to the vertex that does.
void census_count_members(Census *census, const int64_t *components);

// From inside a loop of the census's courier: adds `amount` to every stride-th of `names`.
void census_add(Census *census, const int64_t *names, size_t count, size_t stride, int64_t amount);
