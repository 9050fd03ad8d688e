// A cluster's clock for one-thread ranks that share a few cores. A rank's time is its own processor
// time outside MPI, plus its waits for other ranks and for a modelled network. calls.c puts it
// behind MPI_Wtime; docs/scaling.md says what it is good for.
#pragma once

#include "tests/clock/collectives.h"

#include <mpi.h>

// Collective over MPI_COMM_WORLD, just after MPI has started.
void clock_begin(void);

// Around every MPI call. A gap after a test that failed is waiting, not work, if it is short.
void clock_enter(void);
int clock_leave(int result);
void clock_note_failed_test(void);

double clock_now(void);

// For a program that acts out a team of threads on one: its processor time outside MPI so far, and
// a way to take back what the team would have saved.
double cluster_clock_own_time(void);
void cluster_clock_refund(double seconds);

// What a member brings to a collective. It ends when the largest of each, over all members, says.
typedef struct {
    double start;
    double seconds;
} Share;

Share clock_share(MPI_Comm comm, Collective kind, double bytes);
void clock_end_collective(Share largest);

void clock_send(MPI_Comm comm, int member, int tag, double bytes);
void clock_receive(MPI_Comm comm, const MPI_Status *status);

_Noreturn void clock_refuse(const char *what);
