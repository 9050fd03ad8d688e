#include "tests/clock/clock.h"

#include <math.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { STAMPS = 64, CALIBRATIONS = 2000 };
static const double longest_idle_poll = 5e-6;

typedef struct {
    double arrival;
    int tag;
    bool taken;
} Stamp;

// The messages under way from one rank to another, oldest first, in shared memory.
typedef struct {
    _Atomic unsigned written, read;
    Stamp stamps[STAMPS];
} Link;

static struct {
    LinkSpeed speed;
    int rank, ranks;
    Link *links; // by sender, then receiver
    int members_key;
    double now, link_free;
    double left_at, reading_cost, worked; // processor time
    bool polling;
} cluster;

void clock_refuse(const char *what) {
    fprintf(stderr, "cluster clock: cannot time %s\n", what);
    PMPI_Abort(MPI_COMM_WORLD, 2);
    abort();
}

static double processor_time(void) {
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

void clock_enter(void) {
    double worked = fmax(0, processor_time() - cluster.left_at - cluster.reading_cost);
    if (cluster.links && (!cluster.polling || worked > longest_idle_poll))
        cluster.now += worked;
    cluster.worked += worked;
    cluster.polling = false;
}

double cluster_clock_own_time(void) {
    clock_enter();
    clock_leave(0);
    return cluster.worked;
}

void cluster_clock_refund(double seconds) {
    cluster.now -= seconds;
}

int clock_leave(int result) {
    cluster.left_at = processor_time();
    return result;
}

void clock_note_failed_test(void) {
    cluster.polling = true;
}

double clock_now(void) {
    return cluster.now;
}

static double setting(const char *name, double otherwise) {
    const char *text = getenv(name);
    char *end = NULL;
    double value = text ? strtod(text, &end) : otherwise;
    if (!(value > 0) || (end && *end)) {
        if (cluster.rank == 0)
            fprintf(stderr, "cluster clock: %s must be a number above 0, not '%s'\n", name, text);
        PMPI_Finalize();
        exit(2);
    }
    return value;
}

static int free_members(MPI_Comm comm, int key, void *members, void *extra) {
    (void)comm, (void)key, (void)extra;
    free(members);
    return MPI_SUCCESS;
}

void clock_begin(void) {
    PMPI_Comm_rank(MPI_COMM_WORLD, &cluster.rank);
    PMPI_Comm_size(MPI_COMM_WORLD, &cluster.ranks);
    cluster.speed.latency = setting("CLUSTER_LATENCY", 1e-6);
    cluster.speed.overhead = setting("CLUSTER_OVERHEAD", 2e-7);
    cluster.speed.bandwidth = setting("CLUSTER_BANDWIDTH", 1.25e10);
    PMPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, free_members, &cluster.members_key, NULL);

    MPI_Win window = MPI_WIN_NULL;
    MPI_Aint bytes = cluster.rank ? 0 : (MPI_Aint)sizeof(Link) * cluster.ranks * cluster.ranks;
    int unit = 0;
    PMPI_Win_allocate_shared(bytes, 1, MPI_INFO_NULL, MPI_COMM_WORLD, &cluster.links, &window);
    PMPI_Win_shared_query(window, 0, &bytes, &unit, &cluster.links);
    // Touching its own links now keeps a rank's page faults out of its first messages.
    memset(cluster.links + cluster.rank * cluster.ranks, 0, sizeof(Link) * (size_t)cluster.ranks);
    PMPI_Barrier(MPI_COMM_WORLD);

    double first = processor_time();
    for (int i = 1; i < CALIBRATIONS; i++)
        processor_time();
    cluster.reading_cost = (processor_time() - first) / CALIBRATIONS;
    clock_leave(0);
}

Share clock_share(MPI_Comm comm, Collective kind, double bytes) {
    int members = 0;
    PMPI_Comm_size(comm, &members);
    return (Share){cluster.now, collective_seconds(&cluster.speed, kind, members, bytes)};
}

// Everyone waits for the last member, and then for the busiest.
void clock_end_collective(Share largest) {
    cluster.now = fmax(cluster.now, largest.start + largest.seconds);
}

static int world_rank(MPI_Comm comm, int member) {
    int *members = NULL;
    int known = 0;
    PMPI_Comm_get_attr(comm, cluster.members_key, &members, &known);
    if (!known) {
        MPI_Group group = MPI_GROUP_NULL;
        MPI_Group world = MPI_GROUP_NULL;
        int size = 0;
        PMPI_Comm_size(comm, &size);
        PMPI_Comm_group(comm, &group);
        PMPI_Comm_group(MPI_COMM_WORLD, &world);
        members = malloc(sizeof *members * (size_t)size);
        for (int i = 0; i < size; i++)
            PMPI_Group_translate_ranks(group, 1, &i, world, &members[i]);
        PMPI_Group_free(&group);
        PMPI_Group_free(&world);
        PMPI_Comm_set_attr(comm, cluster.members_key, members);
    }
    return members[member];
}

void clock_send(MPI_Comm comm, int member, int tag, double bytes) {
    if (member == MPI_PROC_NULL)
        return;
    int to = world_rank(comm, member);
    double arrival = cluster.now;
    if (to != cluster.rank) {
        cluster.now += cluster.speed.overhead;
        cluster.link_free = fmax(cluster.link_free, cluster.now) + bytes / cluster.speed.bandwidth;
        arrival = cluster.link_free + cluster.speed.latency;
    }
    Link *link = &cluster.links[cluster.rank * cluster.ranks + to];
    if (link->written - link->read == STAMPS)
        clock_refuse("so many messages under way between two ranks");
    link->stamps[link->written % STAMPS] = (Stamp){arrival, tag, false};
    link->written++;
}

// Messages of one tag keep their order, but may overtake those of another.
void clock_receive(MPI_Comm comm, const MPI_Status *status) {
    if (status->MPI_SOURCE < 0)
        return;
    Link *link =
        &cluster.links[world_rank(comm, status->MPI_SOURCE) * cluster.ranks + cluster.rank];
    unsigned at = link->read;
    while (at != link->written &&
           (link->stamps[at % STAMPS].taken || link->stamps[at % STAMPS].tag != status->MPI_TAG))
        at++;
    if (at == link->written)
        clock_refuse("a message from a call that it does not know");
    link->stamps[at % STAMPS].taken = true;
    cluster.now = fmax(cluster.now, link->stamps[at % STAMPS].arrival);
    while (link->read != link->written && link->stamps[link->read % STAMPS].taken)
        link->read++;
}
