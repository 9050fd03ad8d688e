#include "formats/input/label_map.h"

#include "base/bitmap.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "base/parallel.h"
#include "formats/input/doubts.h"
#include "formats/input/label_index.h"

#include <stdlib.h>

// Labels are kept if their range is at most this many times the vertices with an edge, or is small.
enum { DENSE_FACTOR = 4, SMALL_RANGE = 1 << 16 };

struct LabelMap {
    uint64_t first, range; // of the dense labels
    uint64_t *present;     // a bitmap over that range if it has gaps, or NULL
    LabelIndex *index;     // NULL if the labels are kept
};

typedef struct {
    uint64_t least, most;
} Bounds;

static bool is_dense(Bounds bounds, uint64_t connected) {
    return bounds.most < (uint64_t)1 << LABEL_BITS &&
           bounds.most - bounds.least < max_size(DENSE_FACTOR * connected, SMALL_RANGE);
}

typedef struct {
    const LabelMap *map;
    const uint64_t *labels;
} Marking;

static uint64_t mark_labels(void *context, size_t begin, size_t end) {
    const Marking *job = context;
    for (size_t i = begin; i < end; i++)
        bitmap_claim(job->map->present, job->labels[i] - job->map->first);
    return 0;
}

// Fills the map's bitmap from the edges of all ranks, and returns how many labels it has.
static uint64_t mark_present(LabelMap *map, const Group *group, const Edges *edges) {
    size_t words = bitmap_words(map->range);
    map->present = NEW_ARRAY(uint64_t, words);
    parallel_for(2 * edges->count, EDGES_A_CHUNK, mark_labels, &(Marking){map, edges->ends});
    group_or(group, map->present, words);
    uint64_t count = 0;
    for (size_t i = 0; i < words; i++)
        count += count_bits(map->present[i]);
    return count;
}

// The second side's numbers follow the first's.
static bool part_sides(Reading *reading, Bounds *bounds) {
    const Survey *survey = &reading->survey;
    uint64_t offset =
        reading->declared ? reading->declared : (uint64_t)survey->most[0] + (survey->least[1] == 0);
    if (bounds->most == INT64_MAX || offset + reading->layout.second_vertices > INT64_MAX)
        return REFUSE(reading, 0, "the labels are too large to number one side after the other");
    for (size_t i = 0; i < reading->edges.count - reading->lone.count; i++)
        reading->edges.ends[2 * i + 1] += offset;
    *bounds = (Bounds){(uint64_t)survey->least[0], (uint64_t)survey->most[1] + offset};
    reading->declared += reading->layout.second_vertices;
    reading->graph->account.second_side = offset;
    reading->graph->directed = false;
    return true;
}

// Most TNTP files number their nodes from 1, but not all.
static bool settle_vertices(Reading *reading, Bounds *bounds) {
    const Layout *layout = &reading->layout;
    Survey *survey = &reading->survey;
    uint64_t lone = group_total(reading->group, reading->lone.count);
    *survey = edges_survey(reading->group, &reading->edges);
    survey->count -= lone;
    survey->loops -= lone;
    *bounds = (Bounds){(uint64_t)min_int64(survey->least[0], survey->least[1]),
                       (uint64_t)max_int64(survey->most[0], survey->most[1])};
    uint64_t stated = layout->vertices.value;
    bool within = bounds->least >= 1 && bounds->most <= stated && stated < INT64_MAX;
    if (layout_declares(layout) ||
        (layout->format == FORMAT_TNTP && layout->labels == LABELS_NUMBERS && within))
        reading->declared = stated;
    if (layout->labels == LABELS_TWO_SIDED && !part_sides(reading, bounds))
        return false;
    *bounds = reading->declared ? (Bounds){1, reading->declared} : *bounds;
    return true;
}

// An edge list has the vertices that it mentions. Other text formats declare theirs, and binary
// tuples have all labels from 0 up.
bool map_labels(Reading *reading) {
    const Group *group = reading->group;
    Edges *edges = &reading->edges;
    InputGraph *graph = reading->graph;
    size_t edge_count = edges->count;
    edges_append(edges, &reading->lone);
    Bounds bounds;
    if (!settle_vertices(reading, &bounds))
        return false;
    LabelMap *map = NEW(LabelMap);
    *map = (LabelMap){.first = bounds.least, .range = bounds.most - bounds.least + 1};
    uint64_t connected = 2 * group_total(group, edges->count);
    if (is_dense(bounds, connected))
        connected = mark_present(map, group, edges);

    bool sparse = !is_dense(bounds, connected);
    bool from_zero =
        format_is_binary(graph->format) && is_dense((Bounds){0, bounds.most}, connected);
    if (sparse || from_zero || reading->declared) {
        array_destroy(map->present);
        *map = from_zero ? (LabelMap){.range = bounds.most + 1}
                         : (LabelMap){map->first, .range = map->range};
    }
    if (sparse) {
        map->index = label_index_create(group, edges->ends, 2 * edges->count);
        label_index_numbers(map->index, edges->ends, 2 * edges->count, edges->ends);
        connected = label_index_size(map->index);
        *map = (LabelMap){.range = connected, .index = map->index};
    }
    edges->count = edge_count;
    graph->labels = map;
    graph->first = (int64_t)map->first;
    graph->range = (int64_t)map->range;
    graph->connected = (int64_t)connected;
    graph->vertices = (int64_t)(reading->declared ? reading->declared
                                : map->present    ? connected
                                                  : map->range);
    return true;
}

void label_map_destroy(LabelMap *map) {
    if (!map)
        return;
    array_destroy(map->present);
    label_index_destroy(map->index);
    free(map);
}

bool label_map_holds(const LabelMap *map, int64_t dense) {
    if (!map)
        return dense >= 0;
    uint64_t offset = (uint64_t)dense - map->first;
    return offset < map->range && (!map->present || bitmap_test(map->present, offset));
}

void label_map_to_dense(const LabelMap *map, const uint64_t *labels, size_t count, int64_t *dense) {
    if (map && map->index) {
        label_index_numbers(map->index, labels, count, (uint64_t *)dense);
        return;
    }
    for (size_t i = 0; i < count; i++)
        dense[i] = label_map_holds(map, (int64_t)labels[i]) ? (int64_t)labels[i] : -1;
}

void label_map_to_file(const LabelMap *map, const int64_t *dense, size_t count, uint64_t *labels) {
    if (map && map->index) {
        label_index_labels(map->index, (const uint64_t *)dense, count, labels);
        return;
    }
    for (size_t i = 0; i < count; i++)
        labels[i] = dense[i] < 0 ? UINT64_MAX : (uint64_t)dense[i];
}
