// Loads the settings, starts MPI if the command needs it, runs the command, and prints the one
// message of a failure.
#include "base/stop_signals.h"
#include "base/version.h"
#include "cli/commands.h"
#include "comm/group.h"
#include "harness/launcher.h"
#include "io/atomic_file.h"
#include "io/document.h"
#include "settings/config.h"
#include "settings/drivers.h"
#include "settings/load.h"

#include <errno.h>
#include <omp.h>
#include <signal.h>
#include <stdlib.h>

static bool only_prints(const Settings *settings) {
    return settings->help || settings->version || settings->print_config;
}

static bool needs_ranks(const Settings *settings) {
    return !only_prints(settings) && command_table[settings->command]->parallel;
}

static void note_lacks(const Job *job) {
    for (const Lack *lack = program_lacks(); lack->library; lack++)
        job_note(job, "build", "without %s: %s", lack->library, lack->effect);
}

static void print_as_asked(const Settings *settings, const Driver *driver) {
    if (settings->help && driver->dialect == DIALECT_OLD_CSR) {
        help_print_old_flags(driver->name, stdout);
    } else if (settings->help) {
        help_print(settings, stdout);
    } else if (settings->version) {
        printf("tepsmark %s (commit %s, %s)\n", program_version(), program_commit(),
               program_compiler());
        for (const Lack *lack = program_lacks(); lack->library; lack++)
            printf("built without %s: %s\n", lack->library, lack->effect);
    } else {
        config_print(settings, stdout);
    }
}

// Sets the variable too, because machine_survey chooses a number of threads unless it is set.
static void keep_to_one_thread(void) {
    setenv("OMP_NUM_THREADS", "1", 1);
    omp_set_num_threads(1);
}

static bool starting_threads;

// An atexit handler. If libgomp cannot start its threads it exits with status 1, which here would
// mean a failed validation.
static void correct_exit_status(void) {
    if (!starting_threads)
        return;
    fputs("tepsmark: the threads could not start; lower OMP_NUM_THREADS or OMP_STACKSIZE, or raise "
          "ulimit -u or -v\n",
          stderr);
    _Exit(STATUS_RESOURCES);
}

static Machine *start_machine(const Group *world) {
    starting_threads = atexit(correct_exit_status) == 0;
    Machine *machine = machine_survey(world);
    starting_threads = false;
    return machine;
}

// The stream remembers that a write failed, but only another write tells why.
static void check_standard_output(Problem *problem) {
    if (fflush(stdout) == 0 && !ferror(stdout))
        return;
    int error = putchar('\n') == EOF || fflush(stdout) != 0 ? errno : EIO;
    problem_cannot_write(problem, "standard output", error);
}

static void perform(const Settings *settings, const Driver *driver, const Group *world,
                    Problem *problem) {
    Progress progress = {0};
    bool speaks = world->rank == 0 && !settings->quiet;
    JobTiming timing;
    Job job = {.settings = settings, .world = {.size = 1}, .progress = speaks ? &progress : NULL};
    for (int i = 0; i < settings->warnings.count; i++)
        job_warn(&job, "%s", settings->warnings.lines[i]);
    if (needs_ranks(settings)) {
        Machine *machine = start_machine(world);
        if (driver->sequential) { // it is meant to leave cores idle
            free(machine->warning);
            machine->warning = NULL;
        }
        job.world = *world;
        job.machine = machine;
        timing = timing_at_start(world);
        job.timing = &timing;
        if (*timing.because)
            job_note(&job, "timing", "%s: %s", timing.kind, timing.because);
        note_lacks(&job);
        stop_signals_arm(world->rank == 0);
        if (machine_check_stacks(world, problem))
            command_table[settings->command]->run(&job, problem);
        stop_signals_disarm();
        machine_destroy(machine);
    } else if (world->rank == 0 && only_prints(settings)) {
        print_as_asked(settings, driver);
    } else if (world->rank == 0) {
        command_table[settings->command]->run(&job, problem);
    }
    if (problem->status == STATUS_OK)
        check_standard_output(problem);
    share_problem(world, problem);
}

// A lone process starts MPI only if its command needs it: on a login node MPI may not start at all.
int main(int argc, char **argv) {
    signal(SIGXFSZ, SIG_IGN); // so that a write past ulimit -f fails with a message
    // Launchers splice the pieces of a line with other output, and Open MPI 5 even moves them.
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
    documents_start();
    const Driver *driver = driver_named(argv[0]);
    if (driver->sequential)
        keep_to_one_thread();
    bool with_mpi = launcher_started_ranks();
    Group world = with_mpi ? world_start() : (Group){.size = 1};
    Settings settings;
    Problem problem = {0};
    bool loaded = settings_load(&settings, argc, argv, &world, &problem);
    if (loaded && !with_mpi && needs_ranks(&settings)) {
        with_mpi = true;
        world = world_start();
        if (world.size > 1) { // an unknown launcher: the ranks must still compare their settings
            settings_destroy(&settings);
            loaded = settings_load(&settings, argc, argv, &world, &problem);
        }
    }
    bool speaks = world.rank == 0;
    if (loaded && (!needs_ranks(&settings) || launcher_check(&world, &speaks, &problem)))
        perform(&settings, driver, &world, &problem);
    if (problem.status != STATUS_OK && speaks)
        fprintf(stderr, "tepsmark: %s\n", problem.message);
    settings_destroy(&settings);
    if (with_mpi)
        world_stop(&world);
    return (int)problem.status;
}
