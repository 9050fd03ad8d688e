#include "harness/launcher.h"

#include "base/numbers.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LINGER_SECONDS = 2 };

typedef struct {
    const char *tasks, *number_on_node;
} Launcher;

// Slurm comes last, since the others start their helpers through it. Its variable is set by srun,
// and not in a batch script.
static const Launcher launchers[] = {
    {"OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_LOCAL_RANK"},
    {"MV2_COMM_WORLD_SIZE", "MV2_COMM_WORLD_LOCAL_RANK"},
    {"PMI_SIZE", "MPI_LOCALRANKID"},
    {"PALS_LOCAL_SIZE", "PALS_LOCAL_RANKID"},
    {"SLURM_STEP_NUM_TASKS", "SLURM_LOCALID"},
};
static const Launcher *const srun = &launchers[COUNT_OF(launchers) - 1];

static long number_in(const char *variable) {
    const char *text = getenv(variable);
    return text ? strtol(text, NULL, 10) : 0;
}

// The shell of `srun -n 8 --pty` counts as eight tasks, but a command typed into it runs once.
static bool typed_into_srun_shell(void) {
    return getenv("SLURM_PTY_PORT") && (isatty(STDIN_FILENO) || isatty(STDERR_FILENO));
}

static const Launcher *launcher_of_several(void) {
    const Launcher *launcher = launchers;
    while (launcher != srun && !getenv(launcher->tasks))
        launcher++;
    bool alone = number_in(launcher->tasks) <= 1 || (launcher == srun && typed_into_srun_shell());
    return alone ? NULL : launcher;
}

bool launcher_started_ranks(void) {
    const Launcher *launcher = launcher_of_several();
    return launcher && (launcher != srun || getenv("PMIX_RANK"));
}

bool launcher_check(const Group *world, bool *speaks, Problem *problem) {
    const Launcher *launcher = launcher_of_several();
    if (world->size > 1 || !launcher)
        return true;
    *speaks = number_in(launcher->number_on_node) == 0;
    if (!*speaks) // an early exit could make the launcher kill the task that prints
        sleep(LINGER_SECONDS);
    char library[MPI_MAX_LIBRARY_VERSION_STRING] = "";
    MPI_Get_library_version(library, &(int){0});
    library[strcspn(library, ",\n")] = '\0';
    return problem_set(
        problem, STATUS_USAGE,
        "the launcher started several tasks (%s=%ld), but MPI sees one, so each would "
        "run alone. Use the mpirun of the MPI that tepsmark was built with (%.100s), or srun with "
        "an --mpi= that it supports (srun --mpi=list). To run alone on purpose, start `env %s=1 "
        "tepsmark`",
        launcher->tasks, number_in(launcher->tasks), library, launcher->tasks);
}
