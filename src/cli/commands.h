// The commands, one file each. A command that fails sets the same problem on every rank.
#pragma once

#include "harness/job.h"
#include "settings/options.h"

typedef struct {
    bool (*run)(const Job *job, Problem *problem);
    bool parallel; // if false, it needs no MPI, and under a launcher only rank 0 runs it
    const char *usage;
    const char *purpose;
    const char *examples;
} CommandEntry;

extern const CommandEntry run_command, sweep_command, probe_command, plan_command, generate_command,
    validate_command, verify_command, submit_command, rank_command, compare_command;

extern const CommandEntry *const command_table[COMMAND_COUNT];

void help_print(const Settings *settings, FILE *out);
void help_print_old_flags(const char *program, FILE *out);

// Parts of the help that the man page has too.
extern const char help_on_environment[], help_on_exit_status[];
char *help_option_usage(const Option *option); // "--keys N"; the caller frees it

// Refuses a command that lacks something it needs, with its usage. Returns false.
bool refuse_missing(const CommandEntry *command, const Settings *settings, const char *what,
                    Problem *problem);

// Refuses settings that name no graph.
bool require_graph(const CommandEntry *command, const Settings *settings, Problem *problem);
