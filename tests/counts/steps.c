// Linked into a copy of the program, in place of the cluster clock. For every timed step it prints
// the most of any rank: the members of a group that it used, its collectives, and its steps if each
// message is one and the library takes one for every other member of a collective.
#include "base/numbers.h"
#include "comm/group.h"
#include "tests/clock/clock.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { WIDEST, COLLECTIVES, STEPS, COUNTS };
static int64_t counts[COUNTS];

static int64_t note_members(MPI_Comm comm) {
    int members = 0;
    MPI_Comm_size(comm, &members);
    counts[WIDEST] = max_int64(counts[WIDEST], members);
    return members;
}

Share clock_share(MPI_Comm comm, Collective kind, double bytes) {
    (void)kind, (void)bytes;
    counts[COLLECTIVES]++;
    counts[STEPS] += note_members(comm) - 1;
    return (Share){0};
}

void clock_send(MPI_Comm comm, int member, int tag, double bytes) {
    (void)member, (void)tag, (void)bytes;
    note_members(comm);
    counts[STEPS]++;
}

#define WRAP(type, name, parameters)                                                               \
    type real_##name parameters __asm__("__real_" #name);                                          \
    type wrap_##name parameters __asm__("__wrap_" #name);                                          \
    type wrap_##name parameters

WRAP(double, clock_start, (const Group *group)) {
    double started = real_clock_start(group);
    counts[WIDEST] = counts[COLLECTIVES] = counts[STEPS] = 0;
    return started;
}

WRAP(double, clock_stop, (const Group *group, double started)) {
    int64_t most[COUNTS];
    PMPI_Allreduce(counts, most, COUNTS, MPI_INT64_T, MPI_MAX, group->comm);
    if (group->rank == 0)
        fprintf(stderr,
                "{\"widest\": %" PRId64 ", \"collectives\": %" PRId64 ", \"steps\": %" PRId64 "}\n",
                most[WIDEST], most[COLLECTIVES], most[STEPS]);
    return real_clock_stop(group, started);
}

double clock_now(void) {
    return PMPI_Wtime();
}

void clock_refuse(const char *what) {
    fprintf(stderr, "cannot count %s\n", what);
    abort();
}

// The rest of the clock has nothing to do.

void clock_begin(void) {
}

void clock_enter(void) {
}

int clock_leave(int result) {
    return result;
}

void clock_note_failed_test(void) {
}

void clock_end_collective(Share largest) {
    (void)largest;
}

void clock_receive(MPI_Comm comm, const MPI_Status *status) {
    (void)comm, (void)status;
}
