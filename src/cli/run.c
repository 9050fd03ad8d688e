// tepsmark run: the benchmark.
#include "cli/commands.h"

#include "base/numbers.h"
#include "benchmark/run.h"
#include "io/atomic_file.h"
#include "io/directory.h"

#include <stdlib.h>

static void warn_of_idle_options(const Job *job) {
    static const struct {
        const char *option;
        unsigned kernels;
        const char *needs;
    } uses[] = {
        {"trace", 1 << KERNEL_BFS | 1 << KERNEL_SSSP, "bfs or sssp"},
        {"delta", 1 << KERNEL_SSSP, "sssp"},
        {"cc-algorithm", 1 << KERNEL_CC, "cc"},
        {"tune", 1 << KERNEL_BFS | 1 << KERNEL_SSSP, "bfs or sssp"},
        {"energy-loop", 1 << KERNEL_BFS | 1 << KERNEL_SSSP, "bfs or sssp"},
    };
    for (size_t i = 0; i < COUNT_OF(uses); i++)
        if (option_source(job->settings, uses[i].option) == FROM_COMMAND_LINE &&
            !(job->settings->kernels & uses[i].kernels))
            job_warn(job, "--%s has no effect unless --kernels includes %s", uses[i].option,
                     uses[i].needs);
}

static bool prepare_dump(const Job *job, Problem *problem) {
    const char *directory = job->settings->dump;
    if (directory && job->world.rank == 0 && make_directories(directory, problem)) {
        char *path = text_format("%s/bfs.parents", directory);
        atomic_file_probe(path, REPLACE_EXISTING, problem);
        free(path);
    }
    return share_problem(&job->world, problem);
}

static bool run(const Job *job, Problem *problem) {
    Phrase began = phrase_utc_now();
    if (!require_graph(&run_command, job->settings, problem) || !prepare_dump(job, problem))
        return false;
    Recorder *recorder = recorder_create(job, problem);
    if (!recorder)
        return false;
    warn_of_idle_options(job);
    bool good = run_benchmark(job, recorder, began.text, problem);
    recorder_destroy(recorder);
    return good;
}

const CommandEntry run_command = {
    run,
    true,
    "SCALE [EDGEFACTOR]",
    "run the benchmark, and print the Graph500 report",
    "  tepsmark 20                                  one rank, a thread on every core\n"
    "  mpirun -np 4 --map-by slot:PE=8 tepsmark 26  four ranks of eight threads\n"
    "  tepsmark 22 --kernels bfs,sssp --tune        both rankings, with tuned thresholds\n"
    "  tepsmark 20 --keys 1 --trace                 the levels of one search\n"
    "  tepsmark 26 --record r.json --resume         go on from where a run was stopped\n"
    "  tepsmark run --config toy.ini                the settings from a file\n"
    "  tepsmark run --input roads.mtx --roots 1     a graph of your own\n",
};
