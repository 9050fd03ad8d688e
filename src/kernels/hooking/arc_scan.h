// A pass over this rank's edges, with the sets at both ends. The work is split by edges, so a long
// row comes in several runs. A row whose neighbours have all joined its set is never read again.
#pragma once

#include "comm/send_to_owners.h"
#include "kernels/hooking/sets.h"

typedef struct ArcScanner ArcScanner;

// A run of one row. Vertices and sets are ids.
typedef struct {
    int64_t vertex, set;
    size_t count;
    const int64_t *neighbours, *sets;
    const float *weights; // NULL without weights
} Arcs;

enum { LARGEST_ARC_MESSAGE = 40 };

// Writes at most one message about the run, for the courier. Returns whether it wrote one.
typedef bool ArcVisitor(const void *context, const Arcs *arcs, void *message);

typedef enum {
    ARCS_LEAVING, // of the rows that sent a message in the last such scan
    ARCS_ALL,
    ARCS_SAMPLE, // one of each row
} ArcChoice;

typedef struct {
    ArcChoice choice;
    uint32_t position;   // of the sample in its row
    int64_t skipped_set; // its rows are left out; may be NO_SET
    ArcVisitor *visit;
    const void *context;
    Courier *courier;
} ArcScan;

ArcScanner *arc_scanner_create(const Sets *sets);
void arc_scanner_destroy(ArcScanner *scanner);
double arc_scanner_bytes(const JobShape *shape, size_t message_size);

// No later scan needs the rows of these vertices of this rank, given as a bitmap by number.
void arc_scanner_leave_out(ArcScanner *scanner, const uint64_t *numbers);

// Collective. Returns whether any rank sent a message.
bool scan_arcs(ArcScanner *scanner, const ArcScan *scan);
