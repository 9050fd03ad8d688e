// The list of commands, and what the program says about using them.
#include "cli/commands.h"

#include "settings/old_flags.h"
#include "settings/spelling.h"

#include <stdlib.h>

const CommandEntry *const command_table[COMMAND_COUNT] = {
    [COMMAND_RUN] = &run_command,           [COMMAND_SWEEP] = &sweep_command,
    [COMMAND_PROBE] = &probe_command,       [COMMAND_PLAN] = &plan_command,
    [COMMAND_GENERATE] = &generate_command, [COMMAND_VALIDATE] = &validate_command,
    [COMMAND_VERIFY] = &verify_command,     [COMMAND_SUBMIT] = &submit_command,
    [COMMAND_RANK] = &rank_command,         [COMMAND_COMPARE] = &compare_command,
};

enum { HELP_COLUMN = 26 };

const char help_on_environment[] =
    "OMP_NUM_THREADS (unset, a node's ranks share its cores), and the reference's\n"
    "SKIP_VALIDATION, SKIP_BFS, TMPFILE and REUSEFILE. The command line beats the environment,\n"
    "which beats the config file.";

const char help_on_exit_status[] =
    "0 success, 1 failed validation, verification, probe or comparison,\n"
    "2 bad usage or input, 3 out of memory, stack or disk, 128+N stopped by signal N.";

char *help_option_usage(const Option *option) {
    const char *const *choices = option->type.choices;
    char *value = option->placeholder || !choices
                      ? text_format("%s", option->placeholder ? option->placeholder : "")
                      : names_joined(choices, "|", "|");
    bool on_by_default = option->type.kind == &kind_flag && names_match(option->preset, "yes");
    char *usage = text_format("--%s%s%s%s", on_by_default ? "[no-]" : "", option->name,
                              *value ? " " : "", value);
    free(value);
    return usage;
}

static void print_option(const Option *option, FILE *out) {
    char *usage = help_option_usage(option);
    int width = fprintf(out, "  %s", usage);
    free(usage);
    if (width >= HELP_COLUMN) {
        fputc('\n', out);
        width = 0;
    }
    fprintf(out, "%*s%s", HELP_COLUMN - width, "", option->help);
    if (option->preset && option->type.kind != &kind_flag)
        fprintf(out, " [%s]", option->preset);
    fputc('\n', out);
}

static void print_overview(FILE *out) {
    fputs("tepsmark, a Graph500 benchmark\n\n"
          "Usage: [mpirun ...] tepsmark SCALE [EDGEFACTOR] [options]\n"
          "       [mpirun ...] tepsmark COMMAND ...\n\n"
          "Commands, each with its own --help:\n",
          out);
    for (int command = 0; command < COMMAND_COUNT; command++)
        fprintf(out, "  %-10s %s\n", command_names[command], command_table[command]->purpose);
}

void help_print(const Settings *settings, FILE *out) {
    const CommandEntry *command = command_table[settings->command];
    const char *name = command_names[settings->command];
    if (settings->command_named)
        fprintf(out, "tepsmark %s: %s\n\nUsage: tepsmark %s %s [options]\n", name, command->purpose,
                name, command->usage);
    else
        print_overview(out);
    fprintf(out, "\nExamples:\n%s\nOptions of %s, also config keys; defaults in brackets:\n",
            command->examples, name);
    for (const Option *option = options; option->name; option++)
        if (option_serves(option, settings->command))
            print_option(option, out);
    if (settings->command == COMMAND_RUN)
        fprintf(out, "\nEnvironment: %s\n", help_on_environment);
    fprintf(out, "\nExit status: %s\n", help_on_exit_status);
}

void help_print_old_flags(const char *program, FILE *out) {
    fprintf(out,
            "%s: tepsmark, with the flags and the report of Graph500 2.1.4\n\n%s\n"
            "SEED=N seeds the graph. The options of tepsmark --help work too.\n",
            program, old_flags_help);
}
