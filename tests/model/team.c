// Linked into the model build. With MODEL_THREADS=T, under the cluster clock, one thread acts out a
// team: a loop's chunks run one after another, each charged to the member that is free first, and
// the loop costs its busiest member's time and a fork and join. Contention and memory bandwidth are
// free, so this shows serial work and uneven chunks, and nothing else.
#include "base/numbers.h"
#include "base/parallel.h"
#include "base/problem.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_MEMBERS = 256 };
static const double fork_and_join = 2e-6;

// Absent without the clock.
double cluster_clock_own_time(void) __attribute__((weak));
void cluster_clock_refund(double seconds) __attribute__((weak));

static struct {
    int size; // 0 without MODEL_THREADS
    int member;
    bool running;
} team;

__attribute__((constructor)) static void read_team(void) {
    const char *text = getenv("MODEL_THREADS");
    if (!text)
        return;
    char *end = NULL;
    long size = strtol(text, &end, 10);
    if (*end || size < 1 || size > MOST_MEMBERS) {
        fprintf(stderr, "tepsmark: MODEL_THREADS must be from 1 to %d, not '%s'\n", MOST_MEMBERS,
                text);
        exit(STATUS_USAGE);
    }
    if (!cluster_clock_own_time) {
        fprintf(stderr, "tepsmark: MODEL_THREADS needs the clock of scripts/cluster-clock\n");
        exit(STATUS_USAGE);
    }
    team.size = (int)size;
}

#define WRAP(type, name, parameters)                                                               \
    type real_##name parameters __asm__("__real_" #name);                                          \
    type wrap_##name parameters __asm__("__wrap_" #name);                                          \
    type wrap_##name parameters

WRAP(int, omp_get_max_threads, (void)) {
    return team.size ? team.size : real_omp_get_max_threads();
}

WRAP(int, omp_get_thread_num, (void)) {
    return team.size ? team.member : real_omp_get_thread_num();
}

WRAP(int, omp_in_parallel, (void)) {
    return team.size ? team.running : real_omp_in_parallel();
}

static uint64_t act_out(size_t count, size_t chunk, ChunkFunction *function, void *context) {
    double busy[MOST_MEMBERS] = {0};
    double began = cluster_clock_own_time();
    double now = began;
    double longest = 0;
    uint64_t sum = 0;
    team.running = true;
    for (size_t begin = 0; begin < count; begin += chunk) {
        for (int member = 0; member < team.size; member++)
            team.member = busy[member] < busy[team.member] ? member : team.member;
        sum += function(context, begin, min_size(begin + chunk, count));
        double before = now;
        now = cluster_clock_own_time();
        busy[team.member] += now - before;
        longest = busy[team.member] > longest ? busy[team.member] : longest;
    }
    team.running = false;
    team.member = 0;
    cluster_clock_refund(now - began - longest - fork_and_join);
    return sum;
}

WRAP(uint64_t, parallel_for, (size_t count, size_t chunk, ChunkFunction *function, void *context)) {
    if (team.size == 0)
        return real_parallel_for(count, chunk, function, context);
    if (team.size > 1 && count > chunk && !team.running)
        return act_out(count, chunk, function, context);
    uint64_t sum = 0;
    for (size_t begin = 0; begin < count; begin += chunk)
        sum += function(context, begin, min_size(begin + chunk, count));
    return sum;
}
