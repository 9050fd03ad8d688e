// Every size at which the program takes another path. A small job reaches only one side of each, so
// a build with SHRINKABLE shrinks those that $SHRINK names; docs/development.md has the syntax.
//
// Each entry must appear in `within_threshold` or `count_side` where the two paths part, and not
// only in an estimate. thresholds.bats fails unless every file that does so took both sides.
//
// Where a small job has code of its own, the figures say what that buys: its time, and the time
// with the entry shrunk. They are from SCALE 22 on two Zen 5 cores, unless they say otherwise.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// X(name, value, shrunk value)
// clang-format off
#define THRESHOLDS(X)                                                                              \
    /* Widths. A rank with more vertices, rows or columns numbers them with 64 bits. BFS: */       \
    /* 4.4 ms against 7.6, and 23 bytes a tuple against 32. */                                     \
    X(MOST_NARROW_INDICES, (uint64_t)1 << 32, 0)                                                   \
    /* A rank that owns more labels is asked about them by 64-bit indices. Validation on 8 */      \
    /* ranks, by the cluster clock: 0.20 s against 0.38. */                                        \
    X(LONGEST_NARROW_RUN, (uint64_t)1 << 32, 0)                                                    \
    /* First neighbours' labels up to this are stored in 32 bits. BFS at SCALE 24: 12.6 ms */      \
    /* against 13.8. */                                                                            \
    X(HIGHEST_NARROW_LABEL, INT32_MAX, 0)                                                          \
    /* The validator's vector code takes labels up to this. 0.13 s against 0.18. */                \
    X(HIGHEST_VECTOR_LABEL, UINT32_MAX, 0)                                                         \
    /* The validator's marks are bytes in a tree of up to so many levels; at most 14. 0.13 s */    \
    /* against 0.42. */                                                                            \
    X(MOST_NARROW_LEVELS, 14, 2)                                                                   \
    /* Counts that MPI takes as int: bytes of a message, and values of a reduction. */             \
    X(LONGEST_MESSAGE, 1 << 30, 4099)                                                              \
    X(LONGEST_REDUCTION, 1 << 17, 37)                                                              \
    /* The most items in a round of an exchange. */                                                \
    X(LARGEST_ROUND, 1 << 22, 1 << 14)                                                             \
    /* The most vertices whose rows a search loads at once. */                                     \
    X(LARGEST_BATCH, 1 << 22, 96)                                                                  \
    /* BFS may read ahead a frontier of up to so many edges; more in a large graph. */             \
    X(FEWEST_EDGES_AHEAD, 2048, 8)                                                                 \
    /* Ranks. Up to so many each copy a VertexTable; more ask its owners. Validation on two: */    \
    /* 0.17 s against 0.20 for BFS, 0.77 against 1.0 for shortest paths. */                        \
    X(MOST_TABLE_COPIES, 4, 1)                                                                     \
    /* Up to so many sort their messages with counters in a register; at most 4. Kernel 1 on */    \
    /* two, with weights: 4.1 s against 5.0. */                                                    \
    X(FEW_MEMBERS, 4, 1)                                                                           \
    /* From so many on, `--grid auto` relays messages along grid lines. */                         \
    X(FEWEST_RANKS_FOR_RELAY, 256, 3)                                                              \
    /* The replicated vertices are as many as this many ranks own. */                              \
    X(REPLICATED_SHARES, 4, 1)                                                                     \
    /* Degrees. A hub has more neighbours than this. */                                            \
    X(LOWEST_HUB_DEGREE, 64, 4)                                                                    \
    /* A vertex gets ghosts until so many of its neighbours have a column. */                      \
    X(GHOST_DEPTH, 8, 2)                                                                           \
    /* Up to this percentage of remote arcs, shortest paths keep no halo of distances. */ \
    X(FEW_REMOTE_ARCS, 12, 0) \
    /* Threads. Up to so many in a whole job each count degrees in an array of their own. */       \
    /* Kernel 1: 1.7 s against 2.0. */                                                             \
    X(MOST_PRIVATE_COUNTS, 8, 0)                                                                   \
    /* Kernel 1 leaves a row of up to so many arcs to one thread; more in a large graph. */        \
    X(LONGEST_SERIAL_ROW, 1 << 16, 256)                                                            \
    /* The threads' private bitmaps in top-down BFS are together at most so many whole ones. */    \
    X(PRIVATE_BITMAPS, 8, 1)                                                                       \
    /* A larger team puts several threads on each share of a loop; at most 256. */                 \
    X(MOST_SHARES, 256, 1)
// clang-format on

#define THRESHOLD_NAME(name, value, shrunk) name,
typedef enum { THRESHOLDS(THRESHOLD_NAME) THRESHOLD_COUNT } Threshold;

#if defined(SHRINKABLE) || defined(MODEL)
uint64_t threshold(Threshold which);
#else
#define THRESHOLD_VALUE(name, value, shrunk) value,
static inline uint64_t threshold(Threshold which) {
    static const uint64_t values[] = {THRESHOLDS(THRESHOLD_VALUE)};
    return values[which];
}
#endif

// Returns `small`, which says whether a small job's path is taken. A build that shrinks counts it.
#define count_side(which, small) count_side_in(__FILE__, which, small)
#define within_threshold(which, size) count_side(which, (size) <= threshold(which))

#ifdef SHRINKABLE
bool count_side_in(const char *file, Threshold which, bool small);
#else
static inline bool count_side_in(const char *file, Threshold which, bool small) {
    (void)file, (void)which;
    return small;
}
#endif
