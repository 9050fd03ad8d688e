// Reading small graph files, for tests under MPI. All of this is collective.
#pragma once

#include "formats/input/input.h"

typedef struct {
    const char *name, *text, *expected;
} Case;

typedef struct {
    char text[1024];    // "U-V:WEIGHT ..." in the file's labels, or the message
    char warning[1024]; // the first, or ""
    int64_t vertices;
    bool read, directed, has_weights;
} Outcome;

Outcome read_request(const InputRequest *request);
Outcome read_path(const char *path, GraphFormat format, bool weighted);
Outcome read_text(const char *name, const char *text, bool weighted);

// Weights are read where the expected edges have them. No case may earn a warning.
void expect_edges(const Case *cases, size_t count);
void expect_refusals(const Case *cases, size_t count, bool weighted);
