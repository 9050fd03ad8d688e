// What the user asked for, gathered from the command line, the environment and a config file.
// option_table.c has a row for each field.
#pragma once

#include "base/warnings.h"
#include "formats/graph_format.h"
#include "generator/recipe.h"
#include "settings/kernels.h"

#include <stddef.h>

typedef enum {
    COMMAND_RUN,
    COMMAND_SWEEP,
    COMMAND_PROBE,
    COMMAND_PLAN,
    COMMAND_GENERATE,
    COMMAND_VALIDATE,
    COMMAND_VERIFY,
    COMMAND_SUBMIT,
    COMMAND_RANK,
    COMMAND_COMPARE,
    COMMAND_COUNT,
} Command;

typedef enum { VALIDATE_ALL, VALIDATE_FIRST, VALIDATE_NONE } Validation;
typedef enum { SOURCE_AUTO, SOURCE_LIST, SOURCE_GENERATOR } TupleSource;
typedef enum { STYLE_REFERENCE, STYLE_SPEC, STYLE_OLD_MPI, STYLE_OLD_CSR } OutputStyle;
typedef enum { TABLE_PLAIN, TABLE_CSV, TABLE_MARKDOWN } TableStyle;

extern const char *const command_names[COMMAND_COUNT + 1]; // ends with NULL

// A later source beats an earlier one.
typedef enum { FROM_DEFAULT, FROM_CONFIG, FROM_ENVIRONMENT, FROM_COMMAND_LINE } Source;

enum { STANDARD_KEYS = 64, MOST_OPTIONS = 96 };

typedef struct {
    size_t count;
    char **texts; // as typed
} Words;

typedef struct {
    size_t count;
    double *values;
} Numbers;

typedef struct {
    enum { GRID_ONE_COLUMN, GRID_AUTO, GRID_GIVEN } kind;
    int rows, columns;
} GridChoice;

// An option with named choices is an int that holds a value of the enumeration in its comment. A
// field that is not set is 0 or NULL.
typedef struct {
    Command command;
    bool command_named; // false if `run` is only implied
    char *command_line; // quoted for a shell
    char **operands;    // the records of verify, submit, rank and compare
    size_t operand_count;
    Source sources[MOST_OPTIONS]; // by row of the option table
    Warnings warnings;            // about the config file

    int64_t scale, edgefactor;
    Seeds seeds;
    int family; // Family
    Initiator initiator;
    char *input;
    FormatChoice format;
    Words columns;
    int labels; // LabelKind
    int header; // HeaderChoice
    char *tmpfile;
    bool reusefile;

    unsigned kernels; // bit k is KernelId k
    int64_t keys;
    Words roots;
    int validation;   // Validation
    int tuple_source; // TupleSource
    int direction;    // Direction
    double alpha, beta, delta;
    bool tune;
    int cc_algorithm; // CcAlgorithm
    int simd;         // Simd
    GridChoice grid;
    bool memory_check;
    double energy_loop;

    char *record, *dump;
    int output_style; // OutputStyle
    bool trace, quiet;

    Numbers alphas, betas, deltas;
    int64_t sweep_keys, repeats;
    char *sweep_output;
    bool resume;

    double probe_tolerance; // percent
    char *probe_output;

    int64_t nodes, cores, ranks_per_node;
    double memory, disk_rate;
    char *like;

    char *graph_output;
    bool weights;

    Words root;
    char *parents, *distances;

    char *site, *submit_output;
    int table_style;          // TableStyle
    double compare_tolerance; // percent

    char *config;
    bool print_config, help, version;
} Settings;

static inline Recipe settings_recipe(const Settings *settings) {
    return (Recipe){(Family)settings->family, (int)settings->scale, settings->edgefactor,
                    settings->seeds, settings->initiator};
}

static inline bool settings_has_kernel(const Settings *settings, KernelId kernel) {
    return (settings->kernels >> kernel) & 1;
}

static inline bool settings_need_weights(const Settings *settings) {
    if (settings->command == COMMAND_VALIDATE)
        return settings->distances != NULL;
    return settings->kernels & kernels_with(NEEDS_WEIGHTS);
}
