// Tuples as the bytes of a graph file.
#pragma once

#include "formats/graph_format.h"
#include "generator/recipe.h"
#include "tuples/tuple_file.h"

typedef struct {
    GraphFormat format; // binary, edge list or Matrix Market
    Column column;      // for the binary format
    char separator;
    bool weighted;
    bool gzipped;
} Encoding;

// Refuses what this build cannot write.
bool encoding_check(const Encoding *encoding, const char *path, Problem *problem);

// The most bytes that encode_header, or encode_span for TUPLE_SPAN tuples, may write.
size_t encoding_capacity(const Encoding *encoding);

// Both return how many bytes they wrote. With compression each call writes a whole gzip member, so
// that the ranks' outputs, concatenated, are a valid gzip file.
size_t encode_header(const Encoding *encoding, const Recipe *recipe, char *bytes);
size_t encode_span(const Encoding *encoding, TupleSpan span, char *bytes);
