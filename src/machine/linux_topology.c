// Fills a Node from /sys and /proc, where hwloc is missing or fails.
#include "machine/node.h"

#include "base/phrase.h"
#include "machine/system_files.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_DOMAINS = 1024 };

// The first cpu of this cpu's core, which identifies the core. Without the file, each cpu counts as
// a core.
static int first_sibling(const char *root, int cpu) {
    char *directory = text_format("%s/sys/devices/system/cpu/cpu%d/topology", root, cpu);
    double first = system_number(directory, "thread_siblings_list", "", cpu);
    free(directory);
    return first >= 0 && first < MOST_CPUS ? (int)first : cpu;
}

static int count_domains(const char *root, const CpuSet *cpus) {
    int count = 0;
    for (int domain = 0; domain < MOST_DOMAINS; domain++) {
        char *directory = text_format("%s/sys/devices/system/node/node%d", root, domain);
        char *list = system_text(directory, "cpulist", "");
        bool used = false;
        for (char *rest = list; rest && *rest;) {
            char *end = NULL;
            size_t first = strtoul(strsep(&rest, ","), &end, 10);
            size_t last = *end == '-' ? strtoul(end + 1, NULL, 10) : first;
            for (size_t cpu = first; cpu <= last && cpu < MOST_CPUS; cpu++)
                used = used || bitmap_test(cpus->words, cpu);
        }
        count += used;
        free(list);
        free(directory);
    }
    return count;
}

void node_read_linux(Node *node, const char *root, const CpuSet *cpus) {
    uint16_t cores_through[MOST_CPUS] = {0}; // by a core's first cpu: its number plus 1
    node->cpus = *cpus;
    for (int cpu = 0; cpu < MOST_CPUS; cpu++) {
        if (!bitmap_test(cpus->words, (size_t)cpu))
            continue;
        uint16_t *core = &cores_through[first_sibling(root, cpu)];
        if (*core == 0)
            *core = (uint16_t)++node->cores;
        node->core_of[cpu] = *core - 1;
    }
    node->numa_domains = count_domains(root, cpus);
    char *model = system_text(root, "proc/cpuinfo", "model name");
    if (model)
        snprintf(node->cpu_model, sizeof node->cpu_model, "%s", model + strspn(model, ": "));
    free(model);
}
