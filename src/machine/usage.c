#include "machine/usage.h"

#include "base/memory.h"
#include "machine/system_files.h"

#include <fcntl.h>
#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

typedef struct ThreadDelay {
    long id;
    double before;
} ThreadDelay;

// The file holds the nanoseconds on a core, then those spent waiting for one. A thread's processor
// time would not do: it also stands still while the thread sleeps at the end of a loop.
static double seconds_in_run_queue(long thread) {
    char text[96];
    snprintf(text, sizeof text, "/proc/self/task/%ld/schedstat", thread);
    int file = open(text, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return 0;
    ssize_t length = read(file, text, sizeof text - 1);
    close(file);
    text[length > 0 ? length : 0] = '\0';
    char *second = NULL;
    strtod(text, &second);
    return 1e-9 * strtod(second, NULL);
}

Usage usage_create(void) {
    Usage usage = {.threads = omp_get_max_threads()};
    usage.delays = allocate((size_t)usage.threads, sizeof(ThreadDelay));
#pragma omp parallel
    usage.delays[omp_get_thread_num()].id = syscall(SYS_gettid);
    return usage;
}

void usage_destroy(const Usage *usage) {
    free(usage->delays);
}

static void count_faults(Usage *usage, double sign) {
    struct rusage counts = {0};
    getrusage(RUSAGE_SELF, &counts);
    usage->page_faults += sign * (double)(counts.ru_minflt + counts.ru_majflt);
    usage->disk_faults += sign * (double)counts.ru_majflt;
}

// getrusage makes the scheduler notice that a time slice is used up, so another process often takes
// the core right there. It is therefore called outside the timed stretch, as it is outside the
// readings of the delays.
void usage_begin(Usage *usage) {
    count_faults(usage, -1);
    usage->began = omp_get_wtime();
    for (int i = 0; i < usage->threads; i++)
        usage->delays[i].before = seconds_in_run_queue(usage->delays[i].id);
}

void usage_end(Usage *usage) {
    double longest = 0;
    for (int i = 0; i < usage->threads; i++)
        longest =
            fmax(longest, seconds_in_run_queue(usage->delays[i].id) - usage->delays[i].before);
    double seconds = omp_get_wtime() - usage->began;
    count_faults(usage, 1);
    usage->seconds += seconds;
    usage->off_core_seconds += fmin(longest, seconds); // a wait counts whole when it ends
}

double huge_page_share(void) {
    double all = system_number("/proc/self", "smaps_rollup", "Anonymous:", 0);
    return all > 0 ? system_number("/proc/self", "smaps_rollup", "AnonHugePages:", 0) / all : 0;
}
