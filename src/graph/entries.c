// Whether an arc is local, remote or a hub's is unpredictable. To avoid branches, these loops write
// every candidate entry, and advance the count only past those that apply.
#include "graph/entries.h"

#include "base/gather.h"
#include "base/scratch.h"

#include <string.h>

// Both ends of a chunk of tuples.
typedef struct {
    size_t count;
    Place places[MOST_ENTRIES];
    Index numbers[MOST_ENTRIES];
    const float *weights;
} Ends;

static inline void write_entry(Index *entry, Index row, Index target, const void *weight) {
    entry[ENTRY_ROW] = row;
    entry[ENTRY_TARGET] = target;
    if (weight)
        memcpy(&entry[ENTRY_WEIGHT], weight, sizeof(float));
}

SPECIALIZED void write_entries(Columns columns, const Ends *ends, bool weighted, bool remote_rows,
                               Entries *local, Entries *remote) {
    const size_t words = entry_words(weighted, false);
    size_t local_count = 0;
    size_t remote_count = 0;
    for (size_t i = 0, count = ends->count; i < count; i += 2) {
        const Place places[] = {ends->places[i], ends->places[i + 1]};
        const Index numbers[] = {ends->numbers[i], ends->numbers[i + 1]};
        const float *weight = weighted ? &ends->weights[i / 2] : NULL;
        bool apart = places[0].owner != places[1].owner;
        if (!apart & (places[0].index == places[1].index))
            continue;
#pragma GCC unroll 2
        for (size_t from = 0; from < 2; from++) {
            Place source = places[from];
            Place target = places[!from];
            bool sent =
                (numbers[from] >= columns.hub_numbers) | (numbers[!from] < columns.hub_numbers);
            bool ordinary = remote_rows && numbers[!from] == NO_VERTEX;
            Index column = replicated_column(&columns, (Owned){target.owner, numbers[!from]});
            if (!apart && ordinary)
                column = columns.replicated + target.index;
            write_entry(local->words + local_count * words,
                        remote_rows ? source.index : numbers[from], column, weight);
            local->ranks[local_count] = source.owner;
            local_count += sent & !(ordinary & apart);
            if (remote_rows) {
                write_entry(remote->words + remote_count * (words + 1), source.index, target.index,
                            weight);
                remote->words[remote_count * (words + 1) + words] = target.owner;
                remote->ranks[remote_count] = source.owner;
                remote_count += sent & ordinary & apart;
            }
        }
    }
    local->count = local_count;
    remote->count = remote_count;
}

void make_entries(const Build *build, const Directory *directory, size_t begin, size_t end,
                  Entries *local, Entries *remote) {
    const Graph *graph = build->graph;
    const Partition partition = graph->partition;
    bool weighted = build->tuples->weighted;
    SCRATCH(TupleBuffer, buffer, 1);
    SCRATCH(Ends, ends, 1);
    TupleSpan span = tuple_list_read(build->tuples, begin, end, weighted, buffer);
    for (size_t i = 0; i < span.count; i++) {
        ends->places[2 * i] = partition_place(&partition, tuple_u(span.tuples[i]));
        ends->places[2 * i + 1] = partition_place(&partition, tuple_v(span.tuples[i]));
    }
    ends->count = 2 * span.count;
    ends->weights = span.weights;
    directory_find(directory, ends->places, ends->count, ends->numbers);
    if (graph_has_remote_rows(graph) && weighted)
        write_entries(graph->columns, ends, true, true, local, remote);
    else if (graph_has_remote_rows(graph))
        write_entries(graph->columns, ends, false, true, local, remote);
    else if (weighted)
        write_entries(graph->columns, ends, true, false, local, remote);
    else
        write_entries(graph->columns, ends, false, false, local, remote);
}

SPECIALIZED void put_numbers(const Graph *graph, const Index *arrived, size_t count, size_t words,
                             Index *settled) {
    const Index *numbers = graph->numbering.numbers;
    const Columns columns = graph->columns;
    for (size_t i = 0; i < count; i++)
        __builtin_prefetch(&numbers[arrived[i * words + ENTRY_ROW]], 0, 2);
    for (size_t i = 0; i < count; i++) {
        const Index *entry = arrived + i * words;
        Index *to = memcpy(settled + i * words, entry, words * sizeof *entry);
        to[ENTRY_ROW] = numbers[entry[ENTRY_ROW]];
        if (entry[ENTRY_TARGET] >= columns.replicated)
            to[ENTRY_TARGET] =
                own_column(&columns, numbers[entry[ENTRY_TARGET] - columns.replicated]);
    }
}

// An arc to a hub also puts its reverse in this rank's piece of that hub. An arc from a hub is kept
// only if the hub's local row copies it.
SPECIALIZED size_t add_pieces(const Build *build, const Index *entries, size_t count, bool weighted,
                              Index *settled) {
    const size_t words = entry_words(weighted, false);
    const Columns columns = build->graph->columns;
    const Index first_hub = (Index)build->graph->rows.first_hub;
    const Front front = build->front;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        Index number = entries[i * words + ENTRY_ROW];
        Index target = entries[i * words + ENTRY_TARGET];
        const Index *weight = weighted ? &entries[i * words + ENTRY_WEIGHT] : NULL;
        write_entry(settled + kept * words, number, target, weight);
        kept += (number >= columns.hub_numbers) | in_front(front, target);
        Index replicated = -(Index)(number < columns.replicated_numbers);
        Index column = (replicated_column(&columns, (Owned){columns.rank, number}) & replicated) |
                       ((number - columns.replicated_numbers + columns.replicated) & ~replicated);
        write_entry(settled + kept * words, first_hub + target, column, weight);
        kept += target < columns.hubs;
    }
    return kept;
}

size_t settle_local_entries(const Build *build, const Index *arrived, size_t count,
                            Index *settled) {
    const Graph *graph = build->graph;
    bool weighted = build->tuples->weighted;
    bool pieces = graph->columns.hubs > 0;
    SCRATCH(Index, numbered, EXCHANGE_SLICE * MOST_ENTRY_WORDS);
    if (graph_has_remote_rows(graph)) {
        WITH_CONSTANT_SIZE(entry_words(weighted, false) * sizeof(Index),
                           put_numbers(graph, arrived, count, constant_size / sizeof(Index),
                                       pieces ? numbered : settled));
        arrived = numbered;
    }
    if (!pieces)
        return count;
    return weighted ? add_pieces(build, arrived, count, true, settled)
                    : add_pieces(build, arrived, count, false, settled);
}
