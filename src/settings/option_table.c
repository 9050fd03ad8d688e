// The table of options.h: a row for each option, in the order of --help.
#include "base/numbers.h"
#include "base/simd.h"
#include "formats/graph_format.h"
#include "settings/options.h"

const char *const command_names[] = {"run",    "sweep",  "probe", "plan",    "generate", "validate",
                                     "verify", "submit", "rank",  "compare", NULL};
static const char *const validations[] = {"all", "first", "none", NULL};
static const char *const tuple_sources[] = {"auto", "list", "generator", NULL};
static const char *const output_styles[] = {"reference", "spec", "2.1.4-mpi", "2.1.4-csr", NULL};
static const char *const table_styles[] = {"table", "csv", "markdown", NULL};

enum {
    RUN = 1 << COMMAND_RUN,
    SWEEP = 1 << COMMAND_SWEEP,
    PROBE = 1 << COMMAND_PROBE,
    PLAN = 1 << COMMAND_PLAN,
    GENERATE = 1 << COMMAND_GENERATE,
    VALIDATE = 1 << COMMAND_VALIDATE,
    SUBMIT = 1 << COMMAND_SUBMIT,
    RANK = 1 << COMMAND_RANK,
    COMPARE = 1 << COMMAND_COMPARE,
    READERS = RUN | SWEEP | VALIDATE,
    WORKERS = READERS | GENERATE,
};

enum { MOST_KEYS = 4096, MOST_SWEEP_VALUES = 100 };

#define AT(field) offsetof(Settings, field)
#define LISTED(id, name, ...) #name ","
#define QUOTED(value) #value
#define TEXT_OF(macro) QUOTED(macro)

// clang-format off
#define PLAIN(name) {.kind = &kind_##name}
#define WHOLE(low, high) {.kind = &kind_whole, .least = (low), .most = (high)}
#define LIST(name, longest) {.kind = &kind_##name, .most = (longest)}
#define NAMED(name, names) {.kind = &kind_##name, .choices = (names)}

const Option options[] = {
    {"scale", "N", WORKERS | PLAN, AT(scale), WHOLE(1, LARGEST_SCALE), NULL,
     "the graph has 2^N vertices"},
    {"edgefactor", "N", WORKERS | PLAN, AT(edgefactor), WHOLE(1, 1 << 30), "16",
     "tuples for each vertex"},
    {"seed", "A,B", WORKERS, AT(seeds), LIST(seeds, 2), "2,3",
     "seeds of the graph and the keys"},
    {"family", NULL, WORKERS | PLAN, AT(family), NAMED(choice, family_names), "kronecker",
     "the graph's shape"},
    {"initiator", "A,B,C", WORKERS | PLAN, AT(initiator), LIST(initiator, 3), "0.57,0.19,0.19",
     "chances of the Kronecker quadrants"},
    {"input", "FILE", READERS, AT(input), PLAIN(text), NULL,
     "a graph file in place of the generator; - is standard input"},
    {"format", NULL, WORKERS, AT(format), NAMED(graph_format, graph_format_names), "auto",
     "the graph file's format"},
    {"columns", "SOURCE,TARGET[,WEIGHT]", READERS, AT(columns), LIST(words, 3), NULL,
     "the input's columns, by name or by position from 1"},
    {"labels", NULL, READERS, AT(labels), NAMED(choice, label_kind_names), "auto",
     "what stands for its vertices"},
    {"header", NULL, READERS, AT(header), NAMED(choice, header_choice_names), "auto",
     "whether its first row is a header"},
    {"tmpfile", "FILE", READERS | PLAN, AT(tmpfile), PLAIN(text), NULL,
     "keep the tuples on disk there, as TMPFILE does"},
    {"reusefile", NULL, READERS, AT(reusefile), PLAIN(flag), "no",
     "keep that file for the next run, as REUSEFILE does"},

    {"kernels", "LIST", RUN | SWEEP | PLAN, AT(kernels), NAMED(choices, kernel_names), "bfs",
     "any of " KERNELS(LISTED) " which run in that order"},
    {"keys", "N", RUN | PLAN, AT(keys), WHOLE(1, MOST_KEYS), "64",
     "how many keys to sample"},
    {"roots", "A,B,C", RUN, AT(roots), LIST(words, MOST_KEYS), NULL,
     "search from these vertices in place of sampled keys"},
    {"validate", NULL, RUN | PLAN, AT(validation), NAMED(choice, validations), "all",
     "which searches to validate"},
    {"validate-from", NULL, RUN | PLAN, AT(tuple_source), NAMED(choice, tuple_sources), "auto",
     "whether validation reads the stored tuples or makes them again"},
    {"direction", NULL, RUN, AT(direction), NAMED(choice, direction_names), "auto",
     "the direction of BFS levels"},
    {"alpha", "X", RUN, AT(alpha), PLAIN(number), TEXT_OF(DEFAULT_ALPHA),
     "go bottom-up when frontier edges > unexplored edges / X"},
    {"beta", "X", RUN, AT(beta), PLAIN(number), TEXT_OF(DEFAULT_BETA),
     "return when the frontier shrinks below vertices / X"},
    {"delta", "X", RUN, AT(delta), PLAIN(number_or_auto), "auto",
     "width of an SSSP bucket"},
    {"tune", NULL, RUN | PLAN, AT(tune), PLAIN(flag), "no",
     "first choose alpha, beta and delta on unscored keys"},
    {"cc-algorithm", NULL, RUN, AT(cc_algorithm), NAMED(choice, cc_algorithm_names), "afforest",
     "how cc finds components"},
    {"simd", NULL, WORKERS, AT(simd), NAMED(choice, simd_names), "auto",
     "the instruction set"},
    {"grid", "RxC|1d|auto", RUN | SWEEP | PLAN, AT(grid), PLAIN(grid), "auto",
     "relay messages along R rows and C columns of ranks"},
    {"memory-check", NULL, READERS, AT(memory_check), PLAIN(flag), "yes",
     "refuse a job that the estimate says cannot fit"},
    {"energy-loop", "SECONDS", RUN | PLAN, AT(energy_loop), PLAIN(number), NULL,
     "afterwards, search this long for a power reading"},

    {"record", "FILE|DIR|none", RUN, AT(record), PLAIN(text), NULL,
     "where the JSON record goes; else a new file in results/"},
    {"dump", "DIR", RUN, AT(dump), PLAIN(text), NULL,
     "write each search's parents and distances there"},
    {"output-style", NULL, RUN, AT(output_style), NAMED(choice, output_styles), "reference",
     "spelling of the report"},
    {"trace", NULL, RUN | PLAN, AT(trace), PLAIN(flag), "no",
     "print and record the steps of each search"},

    {"alpha", "LIST", SWEEP, AT(alphas), LIST(numbers, MOST_SWEEP_VALUES), NULL,
     "values and ranges: 4,8 or 10:50:10 or 4:64:x2"},
    {"beta", "LIST", SWEEP, AT(betas), LIST(numbers, MOST_SWEEP_VALUES), NULL,
     "likewise"},
    {"delta", "LIST", SWEEP, AT(deltas), LIST(numbers, MOST_SWEEP_VALUES), NULL,
     "likewise, for --kernels sssp"},
    {"keys", "N", SWEEP, AT(sweep_keys), WHOLE(1, MOST_KEYS), "16",
     "how many unscored keys each point searches"},
    {"repeats", "N", SWEEP, AT(repeats), WHOLE(1, 1000), "5",
     "how often each point is measured"},
    {"output", "DIR", SWEEP, AT(sweep_output), PLAIN(text), NULL,
     "where the results go; else a new folder in results/"},
    {"resume", NULL, RUN | SWEEP, AT(resume), PLAIN(flag), "no",
     "keep what an earlier start measured, and do the rest"},

    {"tolerance", "PERCENT", PROBE, AT(probe_tolerance), PLAIN(number), "50",
     "how much slower than the median a rank may be"},
    {"output", "FILE|none", PROBE, AT(probe_output), PLAIN(text), NULL,
     "where the JSON goes; else a new file in results/"},

    {"nodes", "N", PLAN, AT(nodes), WHOLE(1, 1 << 20), "1",
     "how many nodes"},
    {"memory", "SIZE", PLAN, AT(memory), PLAIN(bytes), NULL,
     "memory of a node, such as 256G; else this machine's"},
    {"cores", "N", PLAN, AT(cores), WHOLE(1, 4096), NULL,
     "cores of a node; else this machine's"},
    {"ranks-per-node", "N", PLAN, AT(ranks_per_node), WHOLE(1, 1024), NULL,
     "ranks on a node; else this machine's NUMA domains"},
    {"like", "RECORD", PLAN, AT(like), PLAIN(text), NULL,
     "estimate the time from this smaller run on such nodes"},
    {"disk-rate", "SIZE", PLAN, AT(disk_rate), PLAIN(bytes), "200M",
     "for that time: what a node reads from TMPFILE in a second"},

    {"output", "FILE", GENERATE, AT(graph_output), PLAIN(text), NULL,
     "the file to write"},
    {"weights", NULL, GENERATE, AT(weights), PLAIN(flag), "no",
     "write the weights too"},

    {"root", "R", VALIDATE, AT(root), LIST(words, 1), NULL,
     "the root of the tree"},
    {"parents", "FILE", VALIDATE, AT(parents), PLAIN(text), NULL,
     "the parent of each vertex, as --dump writes it"},
    {"distances", "FILE", VALIDATE, AT(distances), PLAIN(text), NULL,
     "the distances too: check shortest paths, not a BFS"},

    {"site", "FILE", SUBMIT, AT(site), PLAIN(text), NULL,
     "the description of the machine and site"},
    {"output", "DIR", SUBMIT, AT(submit_output), PLAIN(text), NULL,
     "the folder to write"},

    {"format", NULL, RANK, AT(table_style), NAMED(choice, table_styles), "table",
     "the form of the ranking"},

    {"tolerance", "PERCENT", COMPARE, AT(compare_tolerance), PLAIN(number), "5",
     "how much lower NEW's score may be"},

    {"quiet", NULL, EVERY_COMMAND, AT(quiet), PLAIN(flag), "no",
     "write nothing but errors to standard error"},
    {"config", "FILE", EVERY_COMMAND, AT(config), PLAIN(text), NULL,
     "read options from an INI file"},
    {"print-config", NULL, EVERY_COMMAND, AT(print_config), PLAIN(flag), "no",
     "print the settings as a config file, and stop"},
    {"help", NULL, EVERY_COMMAND, AT(help), PLAIN(flag), "no",
     "print this help"},
    {"version", NULL, EVERY_COMMAND, AT(version), PLAIN(flag), "no",
     "print the version"},
    {0},
};
// clang-format on

_Static_assert(COUNT_OF(options) <= MOST_OPTIONS, "Settings.sources is too short");
