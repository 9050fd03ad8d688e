// For `make install`: writes the program's man page, or the words that bash completes, from the
// tables of commands, options and drivers; or a script's man page, from the text of its --help.
// Usage: write_manual man|completion
//        write_manual script NAME HELP
#include "base/version.h"
#include "cli/commands.h"
#include "settings/drivers.h"
#include "settings/old_flags.h"
#include "settings/spelling.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>

// mandoc wants source lines of at most 80 bytes, markup included.
enum { FOLD_COLUMN = 70 };

static const char *escape_of(char c) {
    switch (c) {
    case '-':
        return "\\-";
    case '\\':
        return "\\e";
    case '^':
        return "\\(ha";
    case '\'':
        return "\\(aq";
    case '|':
        return "|\\:"; // a long list of choices may break here
    default:
        return NULL;
    }
}

// With `fold`, long lines are broken at spaces, which is safe except in a heading or a list's tag.
static void print_escaped(const char *text, size_t length, bool fold) {
    size_t column = 0;
    for (const char *c = text; c < text + length; c++) {
        const char *escape = escape_of(*c);
        bool full = fold && *c == ' ' && column + 2 * strcspn(c + 1, " \n") > FOLD_COLUMN;
        if (*c == '\n' || full) {
            putchar('\n');
            column = 0;
            continue;
        }
        if (*c == '.' && column == 0)
            fputs("\\&", stdout);
        column += (size_t)(escape ? printf("%s", escape) : printf("%c", *c));
    }
}

static void print_paragraph(const char *text, size_t length) {
    print_escaped(text, length, true);
    putchar('\n');
}

// The markup goes out as it is, and the text as text.
static void print_marked(const char *before, const char *text, const char *after) {
    fputs(before, stdout);
    print_escaped(text, strlen(text), false);
    fputs(after, stdout);
}

static void print_section(const char *heading, const char *text) {
    printf(".SH %s\n", heading);
    print_paragraph(text, strlen(text));
}

static size_t line_length(const char *line) {
    return strcspn(line, "\n");
}

static const char *next_line(const char *line) {
    line += line_length(line);
    return *line ? line + 1 : line;
}

// One line of a list in a help text. An entry is indented by two spaces, and two or more set its
// tag apart from its meaning, which may go on in lines that are indented further.
static void print_list_line(const char *line) {
    const char *end = line + line_length(line);
    const char *text = line + strspn(line, " ");
    if (text - line <= 2) {
        const char *gap = strstr(text, "  ");
        gap = gap && gap < end ? gap : end;
        fputs(".TP\n\\fB", stdout);
        print_escaped(text, (size_t)(gap - text), false);
        puts("\\fR");
        text = gap + strspn(gap, " ");
    }
    if (text < end)
        print_paragraph(text, (size_t)(end - text));
}

static void print_list(const char *text) {
    for (const char *line = text; *line; line = next_line(line))
        print_list_line(line);
}

// The date is today's, unless SOURCE_DATE_EPOCH asks for a reproducible build.
static void print_title(const char *name) {
    const char *epoch = getenv("SOURCE_DATE_EPOCH");
    time_t when = epoch ? (time_t)strtoll(epoch, NULL, 10) : time(NULL);
    struct tm day = {0};
    char date[32] = "";
    if (gmtime_r(&when, &day))
        strftime(date, sizeof date, "%Y-%m-%d", &day);
    fputs(".TH ", stdout);
    for (const char *c = name; *c; c++)
        putchar(toupper((unsigned char)*c));
    printf(" 1 %s \"tepsmark %s\"\n.nh\n.ad l\n", date, program_version());
    print_marked(".SH NAME\n", name, " \\-\n");
}

static void print_options(bool common, Command command) {
    for (const Option *option = options; option->name; option++) {
        if ((option->commands == EVERY_COMMAND) != common || !option_serves(option, command))
            continue;
        char *usage = help_option_usage(option);
        print_marked(".TP\n\\fB", usage, "\\fR\n");
        free(usage);
        print_paragraph(option->help, strlen(option->help));
        if (option->preset && option->type.kind != &kind_flag)
            print_marked("[", option->preset, "]\n");
    }
}

static void print_command(Command command) {
    const CommandEntry *entry = command_table[command];
    printf(".SS tepsmark %s", command_names[command]);
    print_marked(*entry->usage ? " " : "", entry->usage, "\n");
    fputs("To ", stdout);
    print_escaped(entry->purpose, strlen(entry->purpose), true);
    puts(":\n.RS");
    print_list(entry->examples);
    puts(".RE");
    print_options(false, command);
}

static void print_other_names(void) {
    static const char *const uses[] = {
        [DIALECT_CURRENT] = "As in Graph500 3.0: SCALE [EDGEFACTOR].",
        [DIALECT_OLD_MPI] = "As in Graph500 2.1.4: SCALE [EDGEFACTOR].",
        [DIALECT_OLD_CSR] = "As in Graph500 2.1.4, with these flags:",
    };
    puts(".SH OTHER NAMES\nStarted through a link of one of these names, it prints that program's "
         "report,\nand writes a record only if asked.");
    for (const Driver *driver = drivers; driver->name; driver++) {
        bool first = driver == drivers || driver[-1].dialect != driver->dialect;
        print_marked(first ? ".TP\n\\fB" : ", \\fB", driver->name, "\\fR");
        if (!driver[1].name || driver[1].dialect != driver->dialect)
            print_marked("\n", uses[driver->dialect], "\n");
    }
    puts(".RS");
    print_list(old_flags_help);
    puts(".RE");
}

static void print_man_page(void) {
    print_title("tepsmark");
    puts("a Graph500 benchmark for MPI clusters\n"
         ".SH SYNOPSIS\n"
         "[\\fBmpirun\\fR ...] \\fBtepsmark\\fR \\fISCALE\\fR [\\fIEDGEFACTOR\\fR] [options]\n.br\n"
         "[\\fBmpirun\\fR ...] \\fBtepsmark\\fR \\fICOMMAND\\fR ...\n"
         ".SH DESCRIPTION\n"
         "Generates the Graph500 graph, times and validates searches from 64 keys,\n"
         "prints the standard report, and keeps a JSON record.\nWithout a command it does "
         "\\fBrun\\fR.\n"
         "Options are also the keys of a config file; defaults are in brackets.\n.SH COMMANDS");
    for (int command = 0; command < COMMAND_COUNT; command++)
        print_command((Command)command);
    puts(".SH OPTIONS OF EVERY COMMAND");
    print_options(true, COMMAND_RUN);
    print_other_names();
    print_section("ENVIRONMENT", help_on_environment);
    print_section("EXIT STATUS", help_on_exit_status);
    puts(".SH FILES\nUnder the prefix of the installation:\n"
         ".TP\n.I share/tepsmark/configs\nthe sample configs, which \\fB\\-\\-config\\fR finds by "
         "name\n.TP\n.I share/tepsmark/scripts\n"
         "\\fBscaling\\fR, and in \\fIjobs\\fR the batch scripts for Slurm and PBS\n"
         ".TP\n.I share/doc/tepsmark/README.md\nthe first page of the whole manual\n"
         ".SH SEE ALSO\n.BR mpirun (1),\n.BR tepsmark\\-layouts (1),\n.BR tepsmark\\-report (1),\n"
         ".BR tepsmark\\-scaling (1)");
}

static bool is_usage(const char *line) {
    return strncasecmp(line, "usage: ", strlen("usage: ")) == 0;
}

// A help text has a usage line, prose that opens with the script's purpose, and lists. A line such
// as "options:", after a blank one, is a heading.
static bool print_script_page(const char *name, const char *help) {
    const char *usage = help;
    while (*usage && !is_usage(usage))
        usage = next_line(usage);
    const char *purpose = help;
    while (*purpose == '\n' || is_usage(purpose))
        purpose = next_line(purpose);
    if (!*usage || !*purpose)
        return false;
    print_title(name);
    putchar(tolower((unsigned char)*purpose));
    print_paragraph(purpose + 1, strcspn(purpose + 1, ":.\n"));
    puts(".SH SYNOPSIS");
    usage += strlen("usage: ");
    print_paragraph(usage, line_length(usage));
    puts(".SH DESCRIPTION");

    bool after_blank = false;
    bool in_list = false;
    for (const char *line = purpose; *line; line = next_line(line)) {
        size_t length = line_length(line);
        if (length == 0 || is_usage(line)) {
            after_blank = true;
            continue;
        }
        if (*line == ' ')
            print_list_line(line);
        else if (after_blank && line[length - 1] == ':') {
            fputs(".SH ", stdout);
            for (size_t i = 0; i < length - 1; i++)
                putchar(toupper((unsigned char)line[i]));
            putchar('\n');
        } else {
            fputs(after_blank || in_list ? ".PP\n" : "", stdout);
            print_paragraph(line, length);
        }
        after_blank = false;
        in_list = *line == ' ';
    }
    puts(".SH SEE ALSO\n.BR tepsmark (1)");
    return true;
}

static void print_values(const Option *option, Command command) {
    char *values = option->type.choices ? names_joined(option->type.choices, " ", " ")
                                        : text_format("%s", option->placeholder);
    const char *kind = option->type.kind == &kind_choices ? "list" : "one";
    printf("    '%s --%s') echo '%s %s' ;;\n", command_names[command], option->name,
           option->type.choices ? kind : "placeholder", values);
    free(values);
}

// completion.bash says what the function answers.
static void print_completion_words(void) {
    char *commands = names_joined(command_names, " ", " ");
    printf("\n_tepsmark_words() {\n    case $1 in\n    commands) echo '%s' ;;\n", commands);
    free(commands);
    for (Command command = 0; command < COMMAND_COUNT; command++) {
        printf("    %s) echo", command_names[command]);
        for (const Option *option = options; option->name; option++) {
            bool on = option->type.kind == &kind_flag && names_match(option->preset, "yes");
            if (option_serves(option, command))
                printf(on ? " --{,no-}%s" : " --%s", option->name);
        }
        puts(" ;;");
        for (const Option *option = options; option->name; option++)
            if (option_serves(option, command) && option->type.kind != &kind_flag)
                print_values(option, command);
    }
    puts("    esac\n}");
}

int main(int argc, char **argv) {
    bool written = true;
    if (argc == 4 && strcmp(argv[1], "script") == 0)
        written = print_script_page(argv[2], argv[3]);
    else if (argc == 2 && strcmp(argv[1], "man") == 0)
        print_man_page();
    else
        print_completion_words();
    return !written || fflush(stdout) != 0;
}
