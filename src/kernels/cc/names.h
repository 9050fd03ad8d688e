// Writes the result: for each label, the label of one vertex of its component.
#pragma once

#include "kernels/hooking/sets.h"

typedef struct {
    const Graph *graph;
    int64_t *components;
    int64_t hub; // the id of the vertex that was searched from, or NO_SET
    int64_t hub_label;
    uint64_t *near_hub; // bitmap by label - first_label: reached, and so named already
} Names;

Names names_create(const Graph *graph, int64_t *components);

// One of the two comes first. After the search, `components` holds its parents.
void names_start_alone(const Names *names);
void names_start_from_search(const Names *names);

// Collective. Names the other vertices after their sets' roots. It uses up the sets and the names.
void names_finish(Names *names, const Sets *sets);
