// Builds the Runs of layout.h from the first neighbours, and on a 2-D grid the Watch.
#include "base/memory.h"
#include "base/parallel.h"
#include "comm/outbox.h"
#include "graph/build.h"

#include <stdlib.h>

enum { NUMBERS_A_CHUNK = 1 << 12 };

typedef struct {
    const Neighbour *firsts;
    const Runs *runs;
    uint32_t *columns, *holders; // by run; no holders with one grid column
} Listing;

static uint64_t find_runs(void *context, size_t begin, size_t end) {
    const Listing *job = context;
    for (size_t number = begin; number < end; number++) {
        if (number % 64 == 0 || job->firsts[number] != job->firsts[number - 1]) {
            bitmap_set(job->runs->starts, number);
            job->runs->before[number / 64]++;
        }
    }
    return 0;
}

static uint64_t list_runs(void *context, size_t begin, size_t end) {
    const Listing *job = context;
    size_t run = job->runs->before[begin / 64];
    for (size_t number = begin; number < end; number++) {
        if (!bitmap_test(job->runs->starts, number))
            continue;
        if (job->holders)
            job->holders[run] = neighbour_holder(job->firsts[number]);
        job->columns[run++] = neighbour_column(job->firsts[number]);
    }
    return 0;
}

// The runs' columns by holder, each holder's starting a new word of the answers.
typedef struct {
    const Outbox *sorter;
    size_t *first_words; // by holder
    uint32_t *padded;    // the columns, where their answers will be
    uint32_t *bits;      // by place in the sorter: that position
} Padding;

static uint64_t pad_columns(void *context, size_t begin, size_t end) {
    const Padding *job = context;
    const size_t *begins = job->sorter->begins;
    for (size_t i = begin, holder = 0; i < end; i++) {
        while (i >= begins[holder + 1])
            holder++;
        job->bits[i] = (uint32_t)(64 * job->first_words[holder] + i - begins[holder]);
        job->padded[job->bits[i]] = ((const uint32_t *)job->sorter->sorted)[i];
    }
    return 0;
}

static void ask_holders_to_watch(Graph *graph, Outbox *sorter) {
    Watch *watch = &graph->shortcuts.watch;
    size_t holders = sorter->member_count;
    outbox_sort(sorter);
    Padding job = {.sorter = sorter, .first_words = allocate(holders + 1, sizeof(size_t))};
    for (size_t i = 0; i < holders; i++)
        job.first_words[i + 1] =
            job.first_words[i] + bitmap_words(sorter->begins[i + 1] - sorter->begins[i]);
    job.padded = NEW_ARRAY(uint32_t, 64 * job.first_words[holders]);
    job.bits = NEW_ARRAY(uint32_t, sorter->count);
    parallel_for(sorter->count, NUMBERS_A_CHUNK, pad_columns, &job);
    outbox_unsort(sorter, job.bits, sizeof(uint32_t), graph->shortcuts.runs.columns);

    watch->route = route_create(&graph->grid->row, job.first_words);
    watch->words = route_units(watch->route, ROUTE_END);
    watch->columns = NEW_PLACED_ARRAY(uint32_t, 64 * watch->words);
    route_carry(watch->route, ROUTE_START, job.padded, watch->columns, 64 * sizeof(uint32_t));
    free(job.first_words);
    array_destroy(job.padded);
    array_destroy(job.bits);
}

void make_runs(const Build *build) {
    Graph *graph = build->graph;
    Runs *runs = &graph->shortcuts.runs;
    size_t numbers = graph->numbering.count;
    runs->starts = NEW_ARRAY(uint64_t, bitmap_words(numbers));
    runs->before = NEW_ARRAY(uint64_t, bitmap_words(numbers));
    Listing job = {.firsts = build->firsts, .runs = runs};
    parallel_for(numbers, NUMBERS_A_CHUNK, find_runs, &job);
    runs->count = parallel_prefix_sum(runs->before, bitmap_words(numbers));
    runs->columns = job.columns = NEW_ARRAY(uint32_t, runs->count);
    if (graph->grid->row.size == 1) {
        parallel_for(numbers, NUMBERS_A_CHUNK, list_runs, &job);
        return;
    }
    Outbox sorter = outbox_create(sizeof(uint32_t), runs->count, (size_t)graph->grid->row.size);
    sorter.count = runs->count;
    job.columns = (uint32_t *)sorter.items;
    job.holders = sorter.members;
    parallel_for(numbers, NUMBERS_A_CHUNK, list_runs, &job);
    ask_holders_to_watch(graph, &sorter);
    outbox_destroy(&sorter);
}
