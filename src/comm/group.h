// Ranks that act together: use it when every member takes part and the data is small or the same
// for all. Every function that takes a group is collective. Only the main thread calls MPI, and a
// group of one does not call it at all.
#pragma once

#include "base/problem.h"

#include <mpi.h>
#include <stddef.h>
#include <stdint.h>

// What a rank has sent to other ranks. The groups of one grid share one count.
typedef struct {
    uint64_t bytes;
    uint64_t messages;
    bool timed; // whether to read the clock around MPI calls
    double wait_seconds;
} Traffic;

typedef struct {
    MPI_Comm comm;
    int rank;
    int size;
    size_t message_limit;      // most bytes in one message; MPI's counts are ints
    Traffic *traffic;          // may be NULL
    const struct Lines *lines; // that messages are relayed along; NULL if they go straight
} Group;

// world_start starts MPI and returns all ranks. world_stop waits for them all, and ends MPI.
Group world_start(void);
void world_stop(const Group *world);
bool world_allows_threads(void);

Group group_of(MPI_Comm comm);

// The members that share memory with this one.
Group group_on_node(const Group *group);
void group_destroy(Group *group);

// The ranks as rows of C columns, rank = row * C + column. The grid decides only how messages
// travel. With one column (1-D) or one row they go straight to their rank. Otherwise they go along
// the sender's row and then along the receiver's column, so a rank has about 2 sqrt(P) partners.
//
// Any number of ranks makes a grid. An incomplete last row has no relay for some columns, so each
// of its ranks joins the `row` group of a full row, as a guest, and sends through that.
typedef struct Lines {
    int columns;
    Group row;    // member c is in column c; guests come last
    Group column; // member r is in row r
} Lines;

// After a reduction along the row, a guest must add nothing to a sum along its column: a regular
// member of the same row brings that row's result already.
static inline bool is_guest(const Lines *lines) {
    return lines->row.rank >= lines->columns;
}

typedef struct {
    Group all;
    Lines lines; // set up only where `all.lines` points here
    Traffic traffic;
} Grid;

// A relayed item names its row in 16 bits.
enum { MOST_RELAYED_ROWS = 1 << 16 };

// `columns` is at most the number of ranks.
Grid *grid_create(MPI_Comm comm, int columns);
void grid_destroy(Grid *grid);

static inline bool grid_relays(int ranks, int columns) {
    return columns > 1 && columns < ranks;
}

// Each replaces the values with their sum, maximum, minimum or bitwise or over the group.
void group_sum(const Group *group, uint64_t *values, size_t count);
void group_max(const Group *group, int64_t *values, size_t count);
void group_min(const Group *group, int64_t *values, size_t count);
void group_or(const Group *group, uint64_t *values, size_t count);
void group_sum_narrow(const Group *group, uint32_t *values, size_t count);
void group_sum_reals(const Group *group, double *values, size_t count);
uint64_t group_total(const Group *group, uint64_t value);
double group_largest(const Group *group, double value);
bool group_any(const Group *group, bool value);

// The sum over the lower ranks: where this rank's run begins, when runs lie in rank order.
uint64_t group_sum_before(const Group *group, uint64_t value);

// Member i's `bytes` bytes are at all + i * bytes; afterwards every member has them all.
void group_gather_in_place(const Group *group, void *all, size_t bytes);

// Replaces every member's list of `count` items with all those lists together, and returns that
// length. The whole is less than 2 GiB.
size_t group_join_lists(const Group *group, void *list, size_t count, size_t size);

// Gathers a few bytes that only member 0 needs; the others' `all` is not used.
void group_gather_on_first(const Group *group, const void *own, void *all, size_t bytes);

// Broadcasts from rank 0. share_text returns a copy to free, or NULL if rank 0's text is NULL.
void share_bytes(const Group *group, void *data, size_t bytes);
char *share_text(const Group *group, const char *text);

// True if no member has a problem; otherwise all get the lowest rank's.
bool share_problem(const Group *group, Problem *problem);

void group_wait(const Group *group); // for every member

// The clock of every timed phase. It starts after a barrier, and gives the slowest rank's seconds.
double clock_start(const Group *group);
double clock_stop(const Group *group, double started);

// Called before and after the MPI calls of src/comm, to count their Traffic. Not collective.
double traffic_begin(const Group *group);
void traffic_end(const Group *group, double began, uint64_t bytes, uint64_t messages);
