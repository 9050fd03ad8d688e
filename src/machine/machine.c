#include "machine/machine.h"

#include "base/memory.h"
#include "base/phrase.h"
#include "comm/group.h"

#include <omp.h>
#include <pthread.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

// The affinity mask of the calling thread.
static CpuSet current_cpus(const Node *node) {
    CpuSet cpus;
    return sched_getaffinity(0, sizeof cpus, (cpu_set_t *)&cpus) == 0 ? cpus : node->cpus;
}

// Under OMP_PROC_BIND the main thread is already bound to one place, so only the places tell what
// the launcher allowed.
static CpuSet allowed_cpus(const Node *node) {
    CpuSet cpus = current_cpus(node);
    for (int place = 0; place < omp_get_num_places(); place++) {
        int count = omp_get_place_num_procs(place);
        int *numbers = allocate((size_t)count, sizeof(int));
        omp_get_place_proc_ids(place, numbers);
        for (int i = 0; i < count; i++)
            if (numbers[i] < MOST_CPUS)
                bitmap_set(cpus.words, (size_t)numbers[i]);
        free(numbers);
    }
    return cpus;
}

// The team as it really starts, which may be smaller than asked for.
static Placement observe_team(const Node *node) {
    Placement team = {0};
#pragma omp parallel
    {
        CpuSet cpus = current_cpus(node);
#pragma omp critical(observe_team)
        {
            team.threads++;
            for (size_t i = 0; i < MOST_CPUS / 64; i++)
                team.cpus.words[i] |= cpus.words[i];
        }
    }
    return team;
}

static void start_threads(Machine *machine, const Group *neighbours) {
    Placement *mine = &machine->placements[neighbours->rank];
    mine->cpus = allowed_cpus(&machine->node);
    group_gather_in_place(neighbours, machine->placements, sizeof(Placement));
    const char *asked = getenv("OMP_NUM_THREADS");
    if (!world_allows_threads())
        omp_set_num_threads(1);
    else if (!asked || strtol(asked, NULL, 10) < 1)
        omp_set_num_threads(fair_thread_count(&machine->node, machine->placements, neighbours->size,
                                              neighbours->rank));
    *mine = observe_team(&machine->node);
    group_gather_in_place(neighbours, machine->placements, sizeof(Placement));
}

// A warning about an OpenMP setting that defeats any thread count or binding; NULL if there is
// none.
static const char *runtime_setting_at_fault(void) {
    int asked = omp_get_max_threads();
    if (omp_get_thread_limit() < asked)
        return "OMP_THREAD_LIMIT gives a rank fewer threads than it asks for; unset it";
    if (omp_get_dynamic() && asked > 1)
        return "OMP_DYNAMIC lets a rank's team shrink; set it to false";
    if (omp_get_proc_bind() == omp_proc_bind_master && asked > 1)
        return "OMP_PROC_BIND puts all of a rank's threads in one place; set it to close";
    return NULL;
}

// The warning of the first node that has one.
static char *share_warning(const Machine *machine, const Group *world) {
    char *own = NULL;
    if (!world_allows_threads())
        own = text_format("this MPI library does not offer MPI_THREAD_FUNNELED, so each rank runs "
                          "one thread; start a rank on every core");
    else if (runtime_setting_at_fault())
        own = text_format("%s", runtime_setting_at_fault());
    else if (machine->leads_node)
        own = placement_warning(&machine->node, machine->placements, machine->ranks_on_node);
    Problem found = {0};
    if (own)
        problem_set(&found, STATUS_USAGE, "%s", own);
    free(own);
    return share_problem(world, &found) ? NULL : text_format("%s", found.message);
}

static void add_up_nodes(Machine *machine, const Group *world) {
    uint64_t sums[5] = {0};
    if (machine->leads_node) {
        sums[0] = 1;
        sums[1] = cores_in_use(&machine->node, machine->placements, machine->ranks_on_node);
        sums[2] = (uint64_t)machine->node.memory;
        sums[3] = threads_crowd(machine->placements, machine->ranks_on_node);
        sums[4] = XXH3_64bits(machine->host, strlen(machine->host));
    }
    group_sum(world, sums, 5);
    machine->nodes = (int)sums[0];
    machine->cores = (int)sums[1];
    machine->memory = (double)sums[2];
    machine->crowded = sums[3] > 0;
    machine->hosts_checksum = sums[4];
}

static Simd best_common_simd(const Group *world) {
    int64_t everywhere[SIMD_AUTO];
    for (Simd simd = SIMD_SCALAR; simd < SIMD_AUTO; simd++)
        everywhere[simd] = simd_available(simd);
    group_min(world, everywhere, SIMD_AUTO);
    Simd best = SIMD_AUTO - 1;
    while (best > SIMD_SCALAR && !everywhere[best])
        best--;
    return best;
}

static void name_node(Machine *machine, const Group *world, const Group *neighbours) {
    char name[MPI_MAX_PROCESSOR_NAME] = "";
    int length = 0;
    MPI_Get_processor_name(name, &length);
    snprintf(machine->host, sizeof machine->host, "%.*s", LONGEST_HOST_NAME, name);
    machine->node_number = (int)group_sum_before(world, machine->leads_node);
    share_bytes(neighbours, &machine->node_number, sizeof machine->node_number);
}

Machine *machine_survey(const Group *world) {
    Machine *machine = NEW(Machine);
    Group neighbours = group_on_node(world);
    machine->leads_node = neighbours.rank == 0;
    if (machine->leads_node) // hundreds of ranks reading the topology at once would take seconds
        node_describe(&machine->node);
    share_bytes(&neighbours, &machine->node, sizeof(Node));
    machine->ranks_on_node = neighbours.size;
    machine->placements = allocate((size_t)neighbours.size, sizeof(Placement));
    start_threads(machine, &neighbours);
    name_node(machine, world, &neighbours);
    group_destroy(&neighbours);

    add_up_nodes(machine, world);
    machine->threads = (int)group_largest(world, machine->placements[neighbours.rank].threads);
    machine->best_simd = best_common_simd(world);
    machine->warning = share_warning(machine, world);
    return machine;
}

void machine_destroy(Machine *machine) {
    if (!machine)
        return;
    free(machine->placements);
    free(machine->warning);
    free(machine);
}

// 128 KiB hold three of the largest frames that the compiler allows; see base/scratch.h.
bool machine_check_stacks(const Group *world, Problem *problem) {
    const size_t needed = 128 << 10;
    size_t smallest = SIZE_MAX;
#pragma omp parallel reduction(min : smallest)
    {
        pthread_attr_t attributes;
        if (omp_get_thread_num() > 0 && pthread_getattr_np(pthread_self(), &attributes) == 0) {
            pthread_attr_getstacksize(&attributes, &smallest);
            pthread_attr_destroy(&attributes);
        }
    }
    if (smallest < needed)
        problem_set(problem, STATUS_RESOURCES,
                    "a thread has a stack of %s, and needs 128 KiB: set OMP_STACKSIZE=128K or more",
                    phrase_bytes((double)smallest).text);
    return share_problem(world, problem);
}
