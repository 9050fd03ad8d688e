#include "results/consistency.h"

#include "base/numbers.h"
#include "io/document.h"
#include "results/eligibility.h"
#include "settings/settings.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *in_graph(const json_t *graph, const json_t *settings) {
    static const char *const repeated[] = {"family", "seed", "initiator"};
    double vertices = number_at(graph, "vertices");
    double tuples = number_at(graph, "tuples");
    double scale = number_at(graph, "scale");
    if (vertices > exp2(scale) || vertices <= exp2(scale - 1))
        return "its SCALE does not fit its number of vertices";
    if (fabs(number_at(graph, "edgefactor") * vertices - tuples) > 1e-9 * tuples)
        return "its SCALE and edgefactor do not fit its number of tuples";
    if (json_at(settings, "input"))
        return strcmp(text_at(graph, "family"), "file") ? "its settings name an input file" : NULL;
    for (size_t i = 0; i < COUNT_OF(repeated); i++)
        if (json_at(graph, repeated[i]) &&
            !json_equal(json_at(graph, repeated[i]), json_at(settings, repeated[i])))
            return "its settings name another graph";
    if (scale != strtod(text_at(settings, "scale"), NULL) || vertices != exp2(scale))
        return "its settings name another SCALE";
    return NULL;
}

static const char *in_search(const json_t *search, const json_t *record) {
    const json_t *sizes = json_at(search, "level_sizes");
    double in_levels = 0;
    for (size_t i = 0; i < json_array_size(sizes); i++)
        in_levels += json_number_value(json_array_get(sizes, i));
    if (number_at(search, "nedge") > number_at(record, "graph.tuples") ||
        number_at(search, "reached") > number_at(record, "graph.vertices"))
        return "a search reached more than the graph has";
    if ((double)json_array_size(sizes) == number_at(search, "levels") && sizes &&
        in_levels != number_at(search, "reached"))
        return "a search's levels do not add up to the vertices that it reached";
    if (timing_is_real(record) && number_at(search, "time") < 0)
        return "a search took less than no time";
    return NULL;
}

static bool has_repeated_root(const json_t *searches) {
    json_t *seen = json_object();
    for (size_t i = 0; i < json_array_size(searches); i++) {
        char *root = json_dumps(json_at(json_array_get(searches, i), "root"), JSON_ENCODE_ANY);
        put_flag(seen, root ? root : "", true);
        free(root);
    }
    bool repeated = json_object_size(seen) < json_array_size(searches);
    json_decref(seen);
    return repeated;
}

static const char *in_kernel(const json_t *record, const char *kernel) {
    const json_t *searches = json_at(json_at(record, kernel), "searches");
    double count = (double)json_array_size(searches);
    double keys = number_at(record, "keys.count");
    if (count > keys || (count < keys && eligibility_has_score(record, kernel)))
        return "its searches are not as many as its keys";
    if (flag_at(record, "keys.sampled") && has_repeated_root(searches))
        return "its sampled keys are not distinct";
    for (size_t i = 0; i < json_array_size(searches); i++) {
        const json_t *search = json_array_get(searches, i);
        const json_t *bfs = json_array_get(json_at(record, "bfs.searches"), i);
        if (bfs && !json_equal(json_at(bfs, "root"), json_at(search, "root")))
            return "its kernels searched from different keys";
        if (in_search(search, record))
            return in_search(search, record);
    }
    return NULL;
}

const char *record_contradiction(const json_t *record) {
    double nodes = number_at(record, "provenance.nodes");
    if (nodes < 1 || nodes > number_at(record, "ranks") ||
        nodes > number_at(record, "provenance.cores"))
        return "its nodes do not fit its ranks and cores";
    const char *found = in_graph(json_at(record, "graph"), json_at(record, "settings"));
    for (int id = KERNEL_BFS; !found && id <= KERNEL_SSSP; id++)
        found = in_kernel(record, kernel_names[id]);
    return found;
}
