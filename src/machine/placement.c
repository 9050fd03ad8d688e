// Judges where a node's ranks and threads run.
#include "machine/node.h"

#include "base/phrase.h"

#include <math.h>
#include <stdlib.h>

static int count_of(const CpuSet *set) {
    unsigned count = 0;
    for (size_t i = 0; i < MOST_CPUS / 64; i++)
        count += count_bits(set->words[i]);
    return (int)count;
}

// The cores that these cpus belong to, as a set of core numbers.
static CpuSet cores_of(const Node *node, const CpuSet *cpus) {
    CpuSet cores = {{0}};
    for (size_t i = 0; i < MOST_CPUS / 64; i++)
        for (uint64_t word = cpus->words[i] & node->cpus.words[i]; word;)
            bitmap_set(cores.words, node->core_of[64 * i + take_lowest_bit(&word)]);
    return cores;
}

static Placement all_together(const Placement *ranks, int count) {
    Placement all = {0};
    for (int rank = 0; rank < count; rank++) {
        all.threads += ranks[rank].threads;
        for (size_t i = 0; i < MOST_CPUS / 64; i++)
            all.cpus.words[i] |= ranks[rank].cpus.words[i];
    }
    return all;
}

int fair_thread_count(const Node *node, const Placement *ranks, int count, int rank) {
    int sharers[MOST_CPUS] = {0};
    for (int other = 0; other < count; other++) {
        CpuSet cores = cores_of(node, &ranks[other].cpus);
        for (int core = 0; core < node->cores; core++)
            sharers[core] += bitmap_test(cores.words, (size_t)core);
    }
    CpuSet mine = cores_of(node, &ranks[rank].cpus);
    double share = 1e-6; // thirds must add up to one
    for (int core = 0; core < node->cores; core++)
        if (bitmap_test(mine.words, (size_t)core))
            share += 1.0 / sharers[core];
    if (node->usable_cores < node->cores)
        share = fmin(share, (double)node->usable_cores / count);
    return (int)fmax(share, 1);
}

int cores_in_use(const Node *node, const Placement *ranks, int count) {
    Placement all = all_together(ranks, count);
    int busy = 0;
    for (int rank = 0; rank < count; rank++) {
        CpuSet own = cores_of(node, &ranks[rank].cpus);
        busy += (int)fmin(ranks[rank].threads, count_of(&own));
    }
    CpuSet cores = cores_of(node, &all.cpus);
    return (int)fmax(fmin(busy, count_of(&cores)), 1);
}

bool threads_crowd(const Placement *ranks, int count) {
    Placement all = all_together(ranks, count);
    bool crowded = all.threads > count_of(&all.cpus);
    for (int rank = 0; rank < count; rank++)
        crowded |= ranks[rank].threads > count_of(&ranks[rank].cpus);
    return crowded;
}

static char *with_remedy(char *trouble, const Node *node, int ranks) {
    int share = node->usable_cores / ranks;
    char *warning = NULL;
    if (share == 0)
        warning =
            text_format("%s; start at most %d rank%s on it (mpirun --map-by ppr:%d:node)", trouble,
                        node->usable_cores, plural(node->usable_cores), node->usable_cores);
    else if (node->usable_cores % ranks != 0)
        warning = text_format("%s; start a number of ranks on it that divides %d, with "
                              "mpirun --map-by slot:PE=CORES_FOR_EACH",
                              trouble, node->usable_cores);
    else
        warning = text_format("%s; start with OMP_NUM_THREADS=%d and mpirun --map-by slot:PE=%d "
                              "--bind-to core (srun: --cpus-per-task=%d)",
                              trouble, share, share, share);
    free(trouble);
    return warning;
}

static char *find_trouble(const Node *node, const Placement *ranks, int count) {
    int node_cpus = count_of(&node->cpus);
    for (int rank = 0; rank < count; rank++) {
        int cpus = count_of(&ranks[rank].cpus);
        CpuSet cores = cores_of(node, &ranks[rank].cpus);
        if (ranks[rank].threads > cpus && cpus < node_cpus)
            return text_format("a rank's %d threads are bound to %d core%s", ranks[rank].threads,
                               count_of(&cores), plural(count_of(&cores)));
    }
    Placement all = all_together(ranks, count);
    int used = cores_in_use(node, ranks, count);
    if (all.threads > count_of(&all.cpus))
        return text_format("%d threads crowd onto %d core%s of a node", all.threads, used,
                           plural(used));
    if (used < node->usable_cores)
        return text_format("the job leaves %d of a node's %d cores idle", node->usable_cores - used,
                           node->usable_cores);
    return NULL;
}

char *placement_warning(const Node *node, const Placement *ranks, int count) {
    char *trouble = find_trouble(node, ranks, count);
    return trouble ? with_remedy(trouble, node, count) : NULL;
}

char *cpu_set_text(const CpuSet *set) {
    TextBuilder builder;
    FILE *out = text_begin(&builder);
    const char *separator = "";
    for (size_t cpu = 0; cpu < MOST_CPUS; cpu++) {
        if (!bitmap_test(set->words, cpu))
            continue;
        size_t first = cpu;
        while (cpu + 1 < MOST_CPUS && bitmap_test(set->words, cpu + 1))
            cpu++;
        fprintf(out, "%s%zu", separator, first);
        if (cpu > first)
            fprintf(out, "-%zu", cpu);
        separator = ",";
    }
    return text_end(&builder);
}
