#include "graph/directory.h"

#include "base/atomic.h"
#include "base/gather.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "base/scratch.h"

enum { ENTRIES_A_VERTEX = 2, NUMBERS_A_CHUNK = 1 << 12 };

// A flag in an entry's number: another vertex collided here and went on. Most searches for a vertex
// that is not in the table thus end at the first try. The bit is free, as numbers need fewer where
// there are remote rows.
static const Index PASSED = (Index)1 << (8 * sizeof(Index) - 1);

static inline size_t home_of(Index place, size_t entries) {
    return (size_t)((__uint128_t)(place * UINT64_C(0x9e3779b97f4a7c15)) * entries >> 64);
}

static inline size_t next_entry(size_t at, size_t entries) {
    return at + 1 == entries ? 0 : at + 1;
}

typedef struct {
    const Index *places;
    Entry *entries;
    size_t size;
} Table;

// The best-connected enter first, and so are found at the first try.
static uint64_t enter(void *context, size_t begin, size_t end) {
    const Table table = *(const Table *)context;
    for (Index number = (Index)begin; number < end; number++) {
        size_t at = home_of(table.places[number], table.size);
        for (Index empty = NO_VERTEX;
             !__atomic_compare_exchange_n(&table.entries[at].number, &empty, number, false,
                                          __ATOMIC_RELAXED, __ATOMIC_RELAXED);
             empty = NO_VERTEX) {
            __atomic_fetch_or(&table.entries[at].number, PASSED, __ATOMIC_RELAXED);
            at = next_entry(at, table.size);
        }
        table.entries[at].place = table.places[number];
    }
    return 0;
}

static Directory hash_replicated(const Graph *graph) {
    const Group *all = &graph->grid->all;
    size_t each = (size_t)ENTRIES_A_VERTEX * graph->columns.replicated_numbers;
    Entry *entries = NEW_PLACED_ARRAY(Entry, each * (size_t)all->size);
    Table own = {graph->numbering.places, entries + each * (size_t)all->rank, each};
    parallel_fill(own.entries, 0xff, each * sizeof(Entry));
    parallel_for(min_size(graph->columns.replicated_numbers, graph->numbering.count),
                 NUMBERS_A_CHUNK, enter, &own);
    group_gather_in_place(all, entries, each * sizeof(Entry));
    return (Directory){.each = each, .entries = entries};
}

Directory directory_create(const Graph *graph) {
    const Group *all = &graph->grid->all;
    size_t run = graph->partition.run.value;
    if (graph_has_remote_rows(graph))
        return hash_replicated(graph);
    if (all->size == 1)
        return (Directory){run, graph->numbering.numbers, .borrowed = true};
    Index *numbers = NEW_PLACED_ARRAY(Index, run * (size_t)all->size);
    parallel_copy(numbers + run * (size_t)all->rank, graph->numbering.numbers,
                  partition_size(&graph->partition, all->rank) * sizeof(Index));
    group_gather_in_place(all, numbers, run * sizeof(Index));
    return (Directory){.each = run, .numbers = numbers};
}

void directory_destroy(Directory *directory) {
    if (!directory->borrowed)
        array_destroy(directory->numbers);
    array_destroy(directory->entries);
    *directory = (Directory){0};
}

double directory_bytes(const JobShape *shape, double replicated_vertices) {
    if (replicated_vertices < shape->connected_vertices)
        return replicated_vertices * ENTRIES_A_VERTEX * sizeof(Entry);
    return shape->ranks > 1 ? shape->vertices * sizeof(Index) : 0;
}

static void find_in_array(Directory directory, const Place *places, size_t count, Index *numbers) {
    const Index *entries[MOST_TO_FIND];
    for (size_t i = 0; i < count; i++)
        entries[i] = &directory.numbers[places[i].owner * directory.each + places[i].index];
    for (size_t i = 0; i < count; i++) {
        if (i + 2 * PREFETCH_DISTANCE < count)
            __builtin_prefetch(entries[i + 2 * PREFETCH_DISTANCE]);
        numbers[i] = *entries[i];
    }
}

// Returns whether the search goes on.
static inline bool try_entry(const Entry *entry, Index place, Index *number) {
    bool other = entry->place != place;
    *number = (entry->number & ~PASSED) | -(Index)other;
    return other & (entry->number >= PASSED) & (entry->number != NO_VERTEX);
}

// The first try is for all at once. Only the few that it leaves open go on, so few branches miss.
static void find_by_hash(Directory directory, const Place *places, size_t count, Index *numbers) {
    const size_t size = directory.each;
    const size_t ahead = 2 * PREFETCH_DISTANCE;
    SCRATCH(const Entry *, tries, MOST_TO_FIND + ahead);
    uint16_t open[MOST_TO_FIND];
    for (size_t i = 0; i < count; i++)
        tries[i] = directory.entries + places[i].owner * size + home_of(places[i].index, size);
    size_t left = 0;
    for (size_t i = 0; i < count; i++) {
        __builtin_prefetch(tries[min_size(i + ahead, count - 1)]);
        open[left] = (uint16_t)i;
        left += try_entry(tries[i], places[i].index, &numbers[i]);
    }
    while (left > 0) {
        count = left;
        left = 0;
        for (size_t i = 0; i < count; i++) {
            size_t which = open[left] = open[i];
            const Entry *table = directory.entries + places[which].owner * size;
            tries[which] = table + next_entry((size_t)(tries[which] - table), size);
            left += try_entry(tries[which], places[which].index, &numbers[which]);
        }
    }
}

void directory_find(const Directory *directory, const Place *places, size_t count, Index *numbers) {
    (directory->entries ? find_by_hash : find_in_array)(*directory, places, count, numbers);
}
