// Splits the scored searches' time into computing, imbalance and communication, and warns of ranks
// that were slow or were kept off their cores.
#include "benchmark/diagnosis.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double least_share_lost = 0.2, fewest_seconds_lost = 0.05;
// A rank is slow if it computes this many times as long as the median one.
static const double slow_ratio = 1.5;
// With fewer vertices on a rank, the hubs alone make a healthy job uneven.
static const double fewest_vertices_to_balance = 1 << 14;
// A rank with less memory than this gains little from huge pages, so their lack is not reported.
static const double fewest_bytes_for_huge_pages = 256 << 20;

const RankFigure cost_figures[COST_FIGURE_COUNT] = {
    {"compute_time", false},
    {"mpi_time", false},
    {"off_core_time", false},
    {"page_faults", false},
    {"disk_faults", false},
    {"huge_page_share", true},
    {"off_core_share_throughout", false},
};

bool loss_matters(double lost_seconds, double all_seconds) {
    return lost_seconds >= least_share_lost * all_seconds && lost_seconds >= fewest_seconds_lost;
}

RankTable costs_gather(const Job *job, const Costs *costs) {
    // A modelled clock stands still for a rank that is off its core.
    bool wall_time = strcmp(job->timing->kind, "modelled") != 0;
    double own[COST_FIGURE_COUNT] = {
        [COMPUTE] = costs->compute_seconds,
        [IN_MPI] = costs->seconds - costs->compute_seconds,
        [OFF_CORE] = wall_time ? usage_off_core_share(&costs->usage) * costs->seconds : 0,
        [PAGE_FAULTS] = costs->usage.page_faults,
        [DISK_FAULTS] = costs->usage.disk_faults,
        [HUGE_PAGES] = huge_page_share(),
        [OFF_CORE_THROUGHOUT] = wall_time ? usage_off_core_share(&costs->throughout) : 0,
    };
    return rank_table_gather(job, cost_figures, COST_FIGURE_COUNT, own);
}

// "rank 17 on node042", and then the other ranks whose figure is past the limit too.
static void print_culprits(const RankTable *table, size_t figure, double limit, FILE *out) {
    const RankRow *worst = rank_table_highest(table, figure);
    bool *node_seen = allocate((size_t)table->nodes, sizeof *node_seen);
    int here = 0;
    int elsewhere = 0;
    int nodes = 0;
    for (const RankRow *row = table->rows; row < table->rows + table->count; row++) {
        if (row == worst || row->figures[figure] < limit)
            continue;
        here += row->node == worst->node;
        elsewhere += row->node != worst->node;
        nodes += row->node != worst->node && !node_seen[row->node];
        node_seen[row->node] = true;
    }
    free(node_seen);
    fprintf(out, "rank %d on %s", worst->rank, worst->host);
    if (here)
        fprintf(out, " (with %d more there%s", here, elsewhere ? ", and " : ")");
    if (elsewhere)
        fprintf(out, "%s%d on %d other node%s)", here ? "" : " (with ", elsewhere, nodes,
                plural(nodes));
}

static void add_text(json_t *array, TextBuilder *builder) {
    char *text = text_end(builder);
    json_array_append_new(array, json_text(text));
    free(text);
}

// A search shorter than a time slice mostly slips between another process's turns, and loses only
// its caches. That process then shows in `throughout`, which spans the validations too.
static void warn_of_taken_cores(const RankTable *table, const Costs *costs, json_t *warnings) {
    double lost = rank_table_highest(table, OFF_CORE)->figures[OFF_CORE];
    double share = rank_table_highest(table, OFF_CORE_THROUGHOUT)->figures[OFF_CORE_THROUGHOUT];
    bool in_searches = loss_matters(lost, costs->seconds);
    if (!in_searches && !loss_matters(share * costs->throughout.seconds, costs->throughout.seconds))
        return;
    TextBuilder builder;
    FILE *out = text_begin(&builder);
    if (in_searches)
        print_culprits(table, OFF_CORE, fmax(lost / 2, least_share_lost * costs->seconds), out);
    else
        print_culprits(table, OFF_CORE_THROUGHOUT, fmax(share / 2, least_share_lost), out);
    fprintf(out,
            " was kept off its core for %.0f%% of the time%s: look for another process there, or a "
            "CPU quota",
            100 * (in_searches ? lost / costs->seconds : share),
            in_searches ? "" : ", validation included");
    add_text(warnings, &builder);
}

static void warn_of_slow_ranks(const RankTable *table, double seconds, json_t *warnings) {
    const RankRow *worst = rank_table_highest(table, COMPUTE);
    double ratio = rank_table_ratio(table, worst, COMPUTE);
    double excess = worst->figures[COMPUTE] - table->typical[COMPUTE];
    if (ratio < slow_ratio || !loss_matters(excess - worst->figures[OFF_CORE], seconds))
        return;
    TextBuilder builder;
    FILE *out = text_begin(&builder);
    print_culprits(table, COMPUTE, slow_ratio * table->typical[COMPUTE], out);
    fprintf(out, " computed %.1f times as long as the median rank", ratio);
    if (worst->figures[DISK_FAULTS] > 2 * table->typical[DISK_FAULTS] + 100)
        fprintf(out, ", and read %.0f pages back from disk", worst->figures[DISK_FAULTS]);
    if (worst->figures[HUGE_PAGES] < table->typical[HUGE_PAGES] / 2)
        fprintf(out, ", with %.0f%% of its memory on huge pages against %.0f%%",
                100 * worst->figures[HUGE_PAGES], 100 * table->typical[HUGE_PAGES]);
    fputs(": tepsmark probe tells whether the node is at fault", out);
    add_text(warnings, &builder);
}

// Only the standard graph is known to give every rank about the same work.
static bool should_be_balanced(const Workload *workload) {
    const Settings *settings = workload->job->settings;
    return !settings->input && settings->family == FAMILY_KRONECKER &&
           workload->shape.vertices / workload->shape.ranks >= fewest_vertices_to_balance;
}

// The mean rank's time, in three shares that add up to 1.
static void put_shares(const Costs *costs, json_t *diagnosis) {
    double computing = number_at(diagnosis, "quantiles.compute_time.mean") / costs->seconds;
    double slowest = fmin(costs->slowest_compute_seconds / costs->seconds, 1);
    json_t *shares = put_object(diagnosis, "shares");
    put_number(shares, "computing", computing);
    put_number(shares, "imbalance", fmax(slowest - computing, 0));
    put_number(shares, "communication", 1 - slowest);
}

// Time off a core can fall inside MPI or outside, so where there is much of it the shares mislead.
static void put_verdict(const RankTable *table, const Workload *workload, double seconds,
                        json_t *diagnosis) {
    const Job *job = workload->job;
    const RankRow *absent = rank_table_highest(table, OFF_CORE);
    const RankRow *slowest = rank_table_highest(table, COMPUTE);
    const json_t *shares = json_at(diagnosis, "shares");
    const char *bound = "computing";
    if (number_at(shares, "imbalance") > number_at(shares, bound))
        bound = "imbalance";
    if (number_at(shares, "communication") > number_at(shares, bound))
        bound = "communication";
    TextBuilder builder;
    FILE *out = text_begin(&builder);
    if (absent->figures[OFF_CORE] >= least_share_lost * seconds) {
        bound = "waiting for a core";
        fprintf(out, "%.0f%% of the time for rank %d on %s%s",
                100 * absent->figures[OFF_CORE] / seconds, absent->rank, absent->host,
                job->machine->crowded ? ", since the job has more threads than cores" : "");
    } else if (table->count == 1) {
        fputs("one rank sends no messages", out);
    } else {
        fprintf(out, "%.0f%% computing, %.0f%% waiting for the slowest rank",
                100 * number_at(shares, "computing"), 100 * number_at(shares, "imbalance"));
        if (rank_table_ratio(table, slowest, COMPUTE) >= slow_ratio)
            fprintf(out, " (%d on %s)", slowest->rank, slowest->host);
        fprintf(out, ", %.0f%% communicating", 100 * number_at(shares, "communication"));
    }
    if (table->typical[HUGE_PAGES] == 0 &&
        workload->estimated_bytes / job->world.size > fewest_bytes_for_huge_pages)
        fputs("; without huge pages", out);
    char *evidence = text_end(&builder);
    put_text(diagnosis, "bound_by", bound);
    put_text(diagnosis, "evidence", evidence);
    free(evidence);
}

json_t *diagnosis_of(RankTable *table, const Workload *workload, const Costs *costs) {
    json_t *diagnosis = json_object();
    for (RankRow *row = table->rows; row < table->rows + table->count; row++)
        row->lag = row->figures[COMPUTE] + row->figures[OFF_CORE];
    put_integer(diagnosis, "searches", (int64_t)costs->runs);
    put_number(diagnosis, "time", costs->seconds);
    rank_table_put(table, diagnosis);
    put_shares(costs, diagnosis);
    put_verdict(table, workload, costs->seconds, diagnosis);
    json_t *warnings = put_array(diagnosis, "warnings");
    if (workload->job->machine->crowded) // more threads than cores: already warned of
        return diagnosis;
    warn_of_taken_cores(table, costs, warnings);
    if (should_be_balanced(workload))
        warn_of_slow_ranks(table, costs->seconds, warnings);
    return diagnosis;
}
