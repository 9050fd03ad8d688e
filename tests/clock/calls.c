// The MPI calls that clock.h times, through the profiling interface. One that would move data
// uncounted ends the job.
#include "tests/clock/clock.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

// A request whose completion moves the clock.
typedef struct {
    MPI_Request request;
    MPI_Comm comm;
    enum { RECEIVE, SEND, COLLECTIVE } kind;
    bool persistent;
    int peer, tag; // these three of a persistent send
    double bytes;
    Share *largest; // of a collective
    MPI_Request agreeing;
} Pending;

enum { MOST_PENDING = 1 << 16 };
static Pending pending[MOST_PENDING];
static int pending_count;

static int size_of(MPI_Comm comm) {
    int size = 0;
    PMPI_Comm_size(comm, &size);
    return size;
}

static int rank_in(MPI_Comm comm) {
    int rank = 0;
    PMPI_Comm_rank(comm, &rank);
    return rank;
}

static double bytes_of(double count, MPI_Datatype type) {
    int size = 0;
    PMPI_Type_size(type, &size);
    return count * size;
}

static double bytes_of_others(const int *counts, MPI_Datatype type, MPI_Comm comm) {
    double sum = -counts[rank_in(comm)];
    for (int i = 0; i < size_of(comm); i++)
        sum += counts[i];
    return bytes_of(sum, type);
}

static void remember(Pending what) {
    if (pending_count == MOST_PENDING)
        clock_refuse("so many requests at once");
    pending[pending_count++] = what;
}

static Pending *find(MPI_Request request) {
    for (int i = pending_count - 1; i >= 0; i--)
        if (pending[i].request == request)
            return &pending[i];
    return NULL;
}

static void complete(MPI_Request request, const MPI_Status *status) {
    Pending *found = find(request);
    if (!found)
        return;
    if (found->kind == RECEIVE)
        clock_receive(found->comm, status);
    if (found->kind == COLLECTIVE) {
        PMPI_Wait(&found->agreeing, MPI_STATUS_IGNORE);
        clock_end_collective(*found->largest);
        free(found->largest);
    }
    if (!found->persistent)
        *found = pending[--pending_count];
}

int MPI_Init(int *argc, char ***argv) {
    int result = PMPI_Init(argc, argv);
    clock_begin();
    return result;
}

int MPI_Init_thread(int *argc, char ***argv, int wanted, int *given) {
    int result = PMPI_Init_thread(argc, argv, wanted, given);
    clock_begin();
    return result;
}

double MPI_Wtime(void) {
    clock_enter();
    clock_leave(0);
    return clock_now();
}

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): MPI libraries differ
#define LIST(...) __VA_ARGS__
#define COLLECTIVE(name, nonblocking, parameters, arguments, shape, bytes)                         \
    int MPI_##name parameters {                                                                    \
        clock_enter();                                                                             \
        Share largest = clock_share(c, shape, bytes);                                              \
        PMPI_Allreduce(MPI_IN_PLACE, &largest, 2, MPI_DOUBLE, MPI_MAX, c);                         \
        clock_end_collective(largest);                                                             \
        return clock_leave(PMPI_##name arguments);                                                 \
    }                                                                                              \
    int MPI_##nonblocking(LIST parameters, MPI_Request *q) {                                       \
        clock_enter();                                                                             \
        Pending what = {.comm = c, .kind = COLLECTIVE, .largest = malloc(sizeof(Share))};          \
        *what.largest = clock_share(c, shape, bytes);                                              \
        PMPI_Iallreduce(MPI_IN_PLACE, what.largest, 2, MPI_DOUBLE, MPI_MAX, c, &what.agreeing);    \
        int result = PMPI_##nonblocking(LIST arguments, q);                                        \
        what.request = *q;                                                                         \
        remember(what);                                                                            \
        return clock_leave(result);                                                                \
    }
#define T MPI_Datatype
#define OTHERS (size_of(c) - 1)
COLLECTIVE(Barrier, Ibarrier, (MPI_Comm c), (c), TREE, 0)
COLLECTIVE(Bcast, Ibcast, (void *b, int n, T t, int root, MPI_Comm c), (b, n, t, root, c),
           BROADCAST, bytes_of(n, t))
COLLECTIVE(Allreduce, Iallreduce, (const void *s, void *r, int n, T t, MPI_Op o, MPI_Comm c),
           (s, r, n, t, o, c), ALLREDUCE, bytes_of(n, t))
COLLECTIVE(Reduce, Ireduce, (const void *s, void *r, int n, T t, MPI_Op o, int root, MPI_Comm c),
           (s, r, n, t, o, root, c), TREE, bytes_of(n, t))
COLLECTIVE(Scan, Iscan, (const void *s, void *r, int n, T t, MPI_Op o, MPI_Comm c),
           (s, r, n, t, o, c), SCAN, bytes_of(n, t))
COLLECTIVE(Exscan, Iexscan, (const void *s, void *r, int n, T t, MPI_Op o, MPI_Comm c),
           (s, r, n, t, o, c), SCAN, bytes_of(n, t))
COLLECTIVE(Reduce_scatter, Ireduce_scatter,
           (const void *s, void *r, const int n[], T t, MPI_Op o, MPI_Comm c), (s, r, n, t, o, c),
           TREE, bytes_of_others(n, t, c))
COLLECTIVE(Reduce_scatter_block, Ireduce_scatter_block,
           (const void *s, void *r, int n, T t, MPI_Op o, MPI_Comm c), (s, r, n, t, o, c), TREE,
           OTHERS *bytes_of(n, t))
COLLECTIVE(Allgather, Iallgather, (const void *s, int sn, T st, void *r, int rn, T rt, MPI_Comm c),
           (s, sn, st, r, rn, rt, c), ALLGATHER, OTHERS *bytes_of(rn, rt))
COLLECTIVE(Allgatherv, Iallgatherv,
           (const void *s, int sn, T st, void *r, const int rn[], const int rd[], T rt, MPI_Comm c),
           (s, sn, st, r, rn, rd, rt, c), ALLGATHERV, bytes_of_others(rn, rt, c))
COLLECTIVE(Alltoall, Ialltoall, (const void *s, int sn, T st, void *r, int rn, T rt, MPI_Comm c),
           (s, sn, st, r, rn, rt, c), ALLTOALL, OTHERS *bytes_of(rn, rt))
COLLECTIVE(Alltoallv, Ialltoallv,
           (const void *s, const int sn[], const int sd[], T st, void *r, const int rn[],
            const int rd[], T rt, MPI_Comm c),
           (s, sn, sd, st, r, rn, rd, rt, c), ALLTOALLV,
           fmax(bytes_of_others(rn, rt, c), s == MPI_IN_PLACE ? 0 : bytes_of_others(sn, st, c)))
COLLECTIVE(Gather, Igather,
           (const void *s, int sn, T st, void *r, int rn, T rt, int root, MPI_Comm c),
           (s, sn, st, r, rn, rt, root, c), TREE,
           rank_in(c) == root ? OTHERS * bytes_of(rn, rt) : 0)
COLLECTIVE(Gatherv, Igatherv,
           (const void *s, int sn, T st, void *r, const int rn[], const int rd[], T rt, int root,
            MPI_Comm c),
           (s, sn, st, r, rn, rd, rt, root, c), FAN,
           rank_in(c) == root ? bytes_of_others(rn, rt, c) : 0)
COLLECTIVE(Scatter, Iscatter,
           (const void *s, int sn, T st, void *r, int rn, T rt, int root, MPI_Comm c),
           (s, sn, st, r, rn, rt, root, c), TREE,
           rank_in(c) == root ? OTHERS * bytes_of(sn, st) : 0)
COLLECTIVE(Scatterv, Iscatterv,
           (const void *s, const int sn[], const int sd[], T st, void *r, int rn, T rt, int root,
            MPI_Comm c),
           (s, sn, sd, st, r, rn, rt, root, c), FAN,
           rank_in(c) == root ? bytes_of_others(sn, st, c) : 0)

#define SENDER(name, parameters, arguments)                                                        \
    int MPI_##name parameters {                                                                    \
        clock_enter();                                                                             \
        clock_send(c, to, tag, bytes_of(n, t));                                                    \
        return clock_leave(PMPI_##name arguments);                                                 \
    }
SENDER(Send, (const void *b, int n, T t, int to, int tag, MPI_Comm c), (b, n, t, to, tag, c))
SENDER(Ssend, (const void *b, int n, T t, int to, int tag, MPI_Comm c), (b, n, t, to, tag, c))
SENDER(Isend, (const void *b, int n, T t, int to, int tag, MPI_Comm c, MPI_Request *q),
       (b, n, t, to, tag, c, q))
SENDER(Issend, (const void *b, int n, T t, int to, int tag, MPI_Comm c, MPI_Request *q),
       (b, n, t, to, tag, c, q))

int MPI_Recv(void *b, int n, T t, int from, int tag, MPI_Comm c, MPI_Status *status) {
    MPI_Status own;
    status = status == MPI_STATUS_IGNORE ? &own : status;
    clock_enter();
    int result = PMPI_Recv(b, n, t, from, tag, c, status);
    clock_receive(c, status);
    return clock_leave(result);
}

int MPI_Sendrecv(const void *s, int sn, T st, int to, int stag, void *r, int rn, T rt, int from,
                 int rtag, MPI_Comm c, MPI_Status *status) {
    MPI_Status own;
    status = status == MPI_STATUS_IGNORE ? &own : status;
    clock_enter();
    clock_send(c, to, stag, bytes_of(sn, st));
    int result = PMPI_Sendrecv(s, sn, st, to, stag, r, rn, rt, from, rtag, c, status);
    clock_receive(c, status);
    return clock_leave(result);
}

int MPI_Irecv(void *b, int n, T t, int from, int tag, MPI_Comm c, MPI_Request *q) {
    clock_enter();
    int result = PMPI_Irecv(b, n, t, from, tag, c, q);
    remember((Pending){.request = *q, .comm = c, .kind = RECEIVE});
    return clock_leave(result);
}

int MPI_Recv_init(void *b, int n, T t, int from, int tag, MPI_Comm c, MPI_Request *q) {
    int result = PMPI_Recv_init(b, n, t, from, tag, c, q);
    remember((Pending){.request = *q, .comm = c, .kind = RECEIVE, .persistent = true});
    return result;
}

int MPI_Send_init(const void *b, int n, T t, int to, int tag, MPI_Comm c, MPI_Request *q) {
    int result = PMPI_Send_init(b, n, t, to, tag, c, q);
    remember((Pending){*q, c, .peer = to, .tag = tag, .bytes = bytes_of(n, t), .kind = SEND,
                       .persistent = true});
    return result;
}

int MPI_Request_free(MPI_Request *q) {
    Pending *found = find(*q);
    if (found)
        *found = pending[--pending_count];
    return PMPI_Request_free(q);
}

int MPI_Startall(int n, MPI_Request q[]) {
    clock_enter();
    for (int i = 0; i < n; i++) {
        Pending *found = find(q[i]);
        if (found && found->kind == SEND)
            clock_send(found->comm, found->peer, found->tag, found->bytes);
    }
    return clock_leave(PMPI_Startall(n, q));
}

static int finish_all(int n, MPI_Request q[], int *done, MPI_Status statuses[]) {
    clock_enter();
    MPI_Request before[n + 1];
    MPI_Status own[n + 1];
    memcpy(before, q, sizeof(MPI_Request) * (size_t)n);
    statuses = statuses == MPI_STATUSES_IGNORE ? own : statuses;
    int result = done ? PMPI_Testall(n, q, done, statuses) : PMPI_Waitall(n, q, statuses);
    bool failed = done && !*done;
    if (failed)
        clock_note_failed_test();
    for (int i = 0; i < n && !failed; i++)
        complete(before[i], &statuses[i]);
    return clock_leave(result);
}

static int finish_any(int n, MPI_Request q[], int *index, int *done, MPI_Status *status) {
    clock_enter();
    MPI_Request before[n + 1];
    MPI_Status own;
    memcpy(before, q, sizeof(MPI_Request) * (size_t)n);
    status = status == MPI_STATUS_IGNORE ? &own : status;
    int result = done ? PMPI_Testany(n, q, index, done, status) : PMPI_Waitany(n, q, index, status);
    if (*index == MPI_UNDEFINED)
        clock_note_failed_test();
    else
        complete(before[*index], status);
    return clock_leave(result);
}

int MPI_Start(MPI_Request *q) {
    return MPI_Startall(1, q);
}

int MPI_Wait(MPI_Request *q, MPI_Status *s) {
    return finish_all(1, q, NULL, s);
}

int MPI_Test(MPI_Request *q, int *done, MPI_Status *s) {
    return finish_all(1, q, done, s);
}

int MPI_Waitall(int n, MPI_Request q[], MPI_Status s[]) {
    return finish_all(n, q, NULL, s);
}

int MPI_Testall(int n, MPI_Request q[], int *done, MPI_Status s[]) {
    return finish_all(n, q, done, s);
}

int MPI_Waitany(int n, MPI_Request q[], int *i, MPI_Status *s) {
    return finish_any(n, q, i, NULL, s);
}

int MPI_Testany(int n, MPI_Request q[], int *i, int *done, MPI_Status *s) {
    return finish_any(n, q, i, done, s);
}

#define UNKNOWN(name, ...)                                                                         \
    int MPI_##name(__VA_ARGS__) {                                                                  \
        clock_refuse("MPI_" #name);                                                                \
    }
#pragma GCC diagnostic ignored "-Wunused-parameter"
// NOLINTBEGIN(misc-unused-parameters,readability-non-const-parameter)
UNKNOWN(Waitsome, int n, MPI_Request q[], int *done, int which[], MPI_Status s[])
UNKNOWN(Testsome, int n, MPI_Request q[], int *done, int which[], MPI_Status s[])
UNKNOWN(Put, const void *b, int n, T t, int to, MPI_Aint at, int tn, T tt, MPI_Win w)
UNKNOWN(Get, void *b, int n, T t, int from, MPI_Aint at, int tn, T tt, MPI_Win w)
UNKNOWN(Accumulate, const void *b, int n, T t, int to, MPI_Aint at, int tn, T tt, MPI_Op o,
        MPI_Win w)
UNKNOWN(Neighbor_alltoallv, const void *s, const int sn[], const int sd[], T st, void *r,
        const int rn[], const int rd[], T rt, MPI_Comm c)
// NOLINTEND(misc-unused-parameters,readability-non-const-parameter)
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
