// Checks that need all the edges, in any format. They yield warnings, and facts for the summary.
#include "base/memory.h"
#include "base/numbers.h"
#include "base/parallel.h"
#include "formats/input/doubts.h"
#include "formats/input/label_index.h"

#include <inttypes.h>
#include <stdlib.h>

static void doubt_wide_labels(const Reading *reading) {
    const Survey *survey = &reading->survey;
    if (reading->layout.format == FORMAT_BINARY && (survey->most[0] | survey->most[1]) >> 32 &&
        survey->count <= MOST_EDGES_OF_A_SMALL_GRAPH)
        doubt(reading, 0, BY_FORMAT,
              "this is not text, and is read as binary tuples, but labels past 2^32 are "
              "implausible for so few edges; %s",
              binary_advice);
}

// Files list an edge from one end or from both, and count it in either way. A self-loop is then
// listed and counted once, twice, or not at all.
static bool counts_edges(uint64_t count, uint64_t rows, uint64_t loops) {
    uint64_t others = rows - loops;
    return count == rows || count == others || count - 2 * others <= 2 * loops ||
           (others % 2 == 0 && count - others / 2 <= loops);
}

// Whether the first row, read as an edge, matches the counts of the rest: VERTICES EDGES, EDGES
// VERTICES, ROWS COLUMNS ENTRIES, or VERTICES alone. A count of vertices may include some without
// edges, and lacks the two that the row itself has added.
static bool first_row_could_count(const Reading *reading) {
    const Layout *layout = &reading->layout;
    const uint64_t *row = layout->first_row;
    int width = layout->first_row_width;
    uint64_t rows = reading->survey.count - (layout_is_table(layout) ? 1 : (uint64_t)width - 1);
    bool square = width > 1 && row[0] == row[1];
    uint64_t loops = reading->survey.loops - (square && reading->survey.loops > 0);
    uint64_t found =
        (uint64_t)reading->graph->vertices / (1 + (layout->labels == LABELS_TWO_SIDED));
    for (int edges = 0; edges < width && edges < 3 && rows > 1; edges++) {
        uint64_t vertices = width == 1 ? row[0] : edges < 2 ? row[1 - edges] : row[0] + row[1];
        bool counted = width == 1            ? vertices <= found
                       : edges < 2 || square ? counts_edges(row[edges], rows, loops)
                                             : row[edges] == rows;
        if (counted && vertices > 2 && vertices + 2 >= found)
            return true;
    }
    return false;
}

static void doubt_counts(const Reading *reading) {
    const Layout *layout = &reading->layout;
    const Survey *survey = &reading->survey;
    uint64_t vertices = (uint64_t)reading->graph->vertices;
    if (first_row_could_count(reading))
        doubt(reading, layout->header_lines + 1,
              reading->request->header == HEADER_YES ? BY_NOTHING : BY_HEADER,
              "the first row is read as an edge, but may hold counts of vertices and edges (if the "
              "later lines list neighbours, add --format metis)");
    if (reading->request->header == HEADER_YES && layout->format == FORMAT_EDGE_LIST &&
        layout->vertices.value == survey->count &&
        (!layout->edges.line || layout->edges.value >= survey->count))
        doubt(reading, layout->vertices.line, BY_FORMAT,
              "each row is read as an edge, but this line counts a vertex for each, so they may be "
              "lists of neighbours");
    if (layout->edges.line && !layout_declares(layout) &&
        !counts_edges(layout->edges.value, survey->count, survey->loops))
        doubt(reading, layout->edges.line, BY_NOTHING,
              "this line speaks of %" PRIu64 " edges, but the file has %" PRIu64,
              layout->edges.value, survey->count);
    if (layout->vertices.value && !reading->declared && layout->vertices.value != vertices)
        doubt(reading, layout->vertices.line, BY_NOTHING,
              "this line speaks of %" PRIu64 " vertices, but the edges have %" PRIu64
              ", and only those are counted",
              layout->vertices.value, vertices);
}

// An incidence matrix numbers the edges in one column, and has two rows for each.
static bool has_each_number_twice(const Survey *survey, int end) {
    uint64_t least = (uint64_t)survey->least[end];
    uint64_t range = (uint64_t)survey->most[end] - least + 1;
    return range > 1 && survey->count == 2 * range &&
           survey->sums[end] == range * (2 * least + range - 1);
}

// Only an edge with very many copies can fill the sample, so what does not fit counts as a repeat.
enum { SAMPLE_CAPACITY = 2 * MOST_EDGES_COMPARED };

typedef struct {
    const Edges *edges;
    uint64_t highest_hash, count, *hashes;
} Sampling;

static uint64_t sample_edges(void *context, size_t begin, size_t end) {
    Sampling *job = context;
    uint64_t highest_hash = job->highest_hash;
    for (const uint64_t *at = job->edges->ends + 2 * begin; begin++ < end; at += 2) {
        uint64_t hash = edge_hash(min_size(at[0], at[1]), max_size(at[0], at[1]));
        if (hash > highest_hash || at[0] == at[1])
            continue;
        uint64_t place = __atomic_fetch_add(&job->count, 1, __ATOMIC_RELAXED);
        if (place < SAMPLE_CAPACITY)
            job->hashes[place] = hash;
    }
    return 0;
}

// A large file is sampled by a hash of the two ends, which takes all copies of an edge or none.
static uint64_t count_repeats(const Reading *reading) {
    uint64_t stride = divide_up(reading->survey.count, MOST_EDGES_COMPARED);
    uint64_t *hashes = NEW_ARRAY(uint64_t, 2 * SAMPLE_CAPACITY);
    Sampling job = {&reading->edges, UINT64_MAX / stride, 0, hashes};
    parallel_for(job.edges->count, EDGES_A_CHUNK, sample_edges, &job);
    size_t first = min_size(group_sum_before(reading->group, job.count), SAMPLE_CAPACITY);
    uint64_t sampled = group_total(reading->group, job.count);
    size_t kept = min_size(sampled, SAMPLE_CAPACITY);
    memmove(hashes + first, hashes, min_size(job.count, SAMPLE_CAPACITY) * sizeof *hashes);
    memset(hashes, 0, first * sizeof *hashes);
    group_or(reading->group, hashes, kept);
    qsort(hashes, kept, sizeof *hashes, compare_labels);
    uint64_t repeats = sampled - kept;
    for (size_t i = 1; i < kept; i++)
        repeats += hashes[i] == hashes[i - 1];
    array_destroy(hashes);
    return min_size(repeats * stride, reading->survey.count - 1);
}

// The first edges may lie on several ranks.
static void note_first_edges(const Reading *reading, InputAccount *account) {
    const Edges *edges = &reading->edges;
    size_t first = group_sum_before(reading->group, edges->count);
    for (size_t i = 0; i < edges->count && first + i < SHOWN_EDGES; i++) {
        memcpy(&account->first_ends[2 * (first + i)], &edges->ends[2 * i], 2 * sizeof(int64_t));
        account->first_weights[first + i] = edges->weighted ? edges->weights[i] : 1;
    }
    group_max(reading->group, account->first_ends, COUNT_OF(account->first_ends));
    group_sum_reals(reading->group, account->first_weights, SHOWN_EDGES);
}

void check_edges(const Reading *reading) {
    const Survey *survey = &reading->survey;
    InputAccount *account = &reading->graph->account;
    doubt_counts(reading);
    doubt_wide_labels(reading);
    if (reading->layout.unit_values &&
        (has_each_number_twice(survey, 0) || has_each_number_twice(survey, 1) ||
         strstr(reading->name, "_inc.")))
        doubt(reading, 0, BY_NUMBERS,
              "both ends are read as vertices, but this looks like an incidence matrix, in which "
              "one numbers the edges; if it is one, take the graph's edge list or _adj file");
    note_first_edges(reading, account);
    account->self_loops = account->labels == LABELS_TWO_SIDED ? 0 : survey->loops;
    account->repeats = count_repeats(reading);
}
