#include "formats/graph_format.h"

#include "base/numbers.h"

#include <string.h>
#include <strings.h>

const char *const graph_format_names[FORMAT_COUNT + 1] = {
    "auto", "binary",         "edge-list", "matrix-market", "dimacs",  "metis", "pajek",
    "tntp", "adjacency-list", "pairs32",   "triples32",     "pairs64", NULL,
};
const char *const label_kind_names[] = {"auto", "numbers", "names", "two-sided", NULL};
const char *const header_choice_names[] = {"auto", "yes", "no", NULL};

static const struct {
    const char *name;
    GraphFormat format;
    char separator;
} extensions[] = {
    {"bin", FORMAT_BINARY, ' '},        {"el", FORMAT_EDGE_LIST, ' '},
    {"wel", FORMAT_EDGE_LIST, ' '},     {"txt", FORMAT_EDGE_LIST, '\t'},
    {"tsv", FORMAT_EDGE_LIST, '\t'},    {"csv", FORMAT_EDGE_LIST, ','},
    {"mtx", FORMAT_MATRIX_MARKET, ' '}, {"gr", FORMAT_DIMACS, ' '},
    {"dimacs", FORMAT_DIMACS, ' '},     {"graph", FORMAT_METIS, ' '},
    {"metis", FORMAT_METIS, ' '},       {"mgraph", FORMAT_METIS, ' '},
    {"chaco", FORMAT_METIS, ' '},       {"adjlist", FORMAT_ADJACENCY_LIST, ' '},
};

GraphFormat graph_format_named(const char *name) {
    for (int format = 0; format < FORMAT_COUNT; format++)
        if (strcasecmp(name, graph_format_names[format]) == 0)
            return (GraphFormat)format;
    for (size_t i = 0; i < COUNT_OF(extensions); i++)
        if (strcasecmp(name, extensions[i].name) == 0)
            return extensions[i].format;
    return FORMAT_COUNT;
}

static bool has_extension(const char *path, size_t length, const char *extension) {
    size_t letters = strlen(extension);
    return length > letters && path[length - letters - 1] == '.' &&
           strncasecmp(path + length - letters, extension, letters) == 0;
}

static size_t length_unpacked(const char *path) {
    static const char *const endings[] = {"gz", "bz2", "xz", "zst", "lz4"};
    size_t length = strlen(path);
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (has_extension(path, length, endings[i]))
            return length - strlen(endings[i]) - 1;
    return length;
}

NameHint graph_name_hint(const char *path) {
    NameHint hint = {FORMAT_AUTO, ' ', has_extension(path, strlen(path), "gz"),
                     length_unpacked(path)};
    for (size_t i = 0; i < COUNT_OF(extensions); i++) {
        if (has_extension(path, hint.length, extensions[i].name)) {
            hint.format = extensions[i].format;
            hint.separator = extensions[i].separator;
        }
    }
    return hint;
}
