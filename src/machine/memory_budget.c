#include "machine/memory_budget.h"

#include "base/numbers.h"
#include "base/phrase.h"
#include "machine/system_files.h"

#include <libgen.h>
#include <linux/magic.h>
#include <math.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/vfs.h>

static double own_figure(const char *key) {
    return system_number("/proc/self", "status", key, 0);
}

static double left_under_ulimit(int resource, const char *usage_key) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return INFINITY;
    return (double)limit.rlim_cur - own_figure(usage_key);
}

MemoryBudget memory_budget(int ranks_on_node) {
    double available = system_number("/proc", "meminfo", "MemAvailable:", INFINITY);
    const MemoryBudget left[] = {
        {available / ranks_on_node, ranks_on_node, "the node has"},
        {cgroup_memory_left("") / ranks_on_node, ranks_on_node, "the job's cgroup leaves"},
        {left_under_ulimit(RLIMIT_AS, "VmSize:"), 1, "ulimit -v leaves"},
        {left_under_ulimit(RLIMIT_DATA, "VmData:"), 1, "ulimit -d leaves"},
    };
    MemoryBudget tightest = left[0];
    for (size_t i = 1; i < COUNT_OF(left); i++)
        if (left[i].bytes < tightest.bytes)
            tightest = left[i];
    tightest.bytes = fmax(tightest.bytes, 0) + own_figure("VmRSS:");
    return tightest;
}

// getrusage would count what the launcher held before it became this program.
double memory_peak(void) {
    return own_figure("VmHWM:");
}

bool memory_holds_file(const char *path) {
    char *copy = text_format("%s", path);
    struct statfs system;
    bool in_memory = statfs(dirname(copy), &system) == 0 && system.f_type == TMPFS_MAGIC;
    free(copy);
    return in_memory;
}
