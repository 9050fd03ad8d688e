// The loop that reads a table: from a copy, or in rounds of questions.
#include "comm/ask_owners.h"

#include "base/arena.h"
#include "base/gather.h"
#include "base/scratch.h"

#include <string.h>

static inline void read_values(const VertexTable *table, const Lookups *lookups, uint64_t *values,
                               size_t size) {
    const char *whole = table->whole;
    const int64_t *labels = lookups->labels;
    int64_t first = table->partition.first;
    for (size_t i = 0, count = lookups->count; i < count; i++) {
        int64_t later = labels[min_size(i + PREFETCH_DISTANCE, count - 1)];
        __builtin_prefetch(whole + (size_t)(later - first) * size);
        const void *value = whole + (size_t)(labels[i] - first) * size;
        if (size == sizeof(uint64_t))
            values[i] = __atomic_load_n((const uint64_t *)value, __ATOMIC_RELAXED);
        else
            memcpy((char *)values + i * size, value, size);
    }
}

static uint64_t look_up_in_copy(void *context, size_t begin, size_t end) {
    const LookupLoop *loop = context;
    SCRATCH(int64_t, labels, MOST_LOOKUPS);
    SCRATCH(Note, notes, MOST_LOOKUPS);
    SCRATCH(uint64_t, values, MOST_LOOKUPS * (LARGEST_LOOKUP_VALUE / sizeof(uint64_t)));
    uint64_t sum = 0;
    for (; begin < end; begin += LOOKUP_CHUNK) {
        Lookups lookups = {begin, min_size(begin + LOOKUP_CHUNK, end), 0, labels, notes, values};
        loop->ask(loop->context, &lookups);
        // A constant size lets the compiler move a value without calling memcpy.
        if (loop->table->value_size == 4)
            read_values(loop->table, &lookups, values, 4);
        else if (loop->table->value_size == 8)
            read_values(loop->table, &lookups, values, 8);
        else if (loop->table->value_size == 16)
            read_values(loop->table, &lookups, values, 16);
        else
            read_values(loop->table, &lookups, values, loop->table->value_size);
        sum += loop->use(loop->context, &lookups);
    }
    return sum;
}

// A round takes chunks until its outbox fills. If they name few labels, it stops at this many times
// the number of full chunks that would fit.
enum { MOST_CHUNKS_OVER_CAPACITY = 8 };

// The chunks whose labels are fetched together.
typedef struct {
    const LookupLoop *loop;
    size_t next_item;
    size_t chunk_count;
    Lookups *chunks;
    int64_t *labels; // these three line up with the outbox
    Note *notes;
    char *values;
} Round;

SPECIALIZED void write_questions(Partition partition, const Lookups *asked, Slots slots,
                                 size_t size) {
    for (size_t i = 0, count = asked->count; i < count; i++) {
        uint64_t offset = (uint64_t)(asked->labels[i] - partition.first);
        uint64_t owner = divide(offset, partition.run);
        uint64_t place = offset - owner * partition.run.value;
        slots.members[i] = (uint32_t)owner;
        if (size == sizeof(uint32_t))
            ((uint32_t *)slots.items)[i] = (uint32_t)place;
        else
            ((uint64_t *)slots.items)[i] = place;
    }
}

static uint64_t ask_chunk(void *context, size_t begin, size_t end) {
    Round *round = context;
    const VertexTable *table = round->loop->table;
    int64_t labels[MOST_LOOKUPS];
    Note notes[MOST_LOOKUPS];
    Lookups asked = {round->next_item + begin, round->next_item + end, 0, labels, notes, NULL};
    round->loop->ask(round->loop->context, &asked);
    Slots slots = exchange_reserve(table->exchange, asked.count);
    WITH_CONSTANT_SIZE(table->place_size,
                       write_questions(table->partition, &asked, slots, constant_size));
    asked.labels = memcpy(round->labels + slots.first, labels, asked.count * sizeof *labels);
    asked.notes = round->loop->without_notes
                      ? NULL
                      : memcpy(round->notes + slots.first, notes, asked.count * sizeof *notes);
    asked.values = round->values + slots.first * table->value_size;
    round->chunks[round->chunk_count + begin / LOOKUP_CHUNK] = asked;
    return 0;
}

static void answer(void *context, const void *places, size_t count, void *answers) {
    const VertexTable *table = ((const Round *)context)->loop->table;
    size_t size = table->value_size;
    if (table->place_size == sizeof(uint32_t))
        gather_values(answers, table->own, size, places, count);
    for (size_t i = 0; table->place_size > sizeof(uint32_t) && i < count; i++)
        memcpy((char *)answers + i * size,
               (char *)table->own + ((const uint64_t *)places)[i] * size, size);
}

static uint64_t use_chunk(void *context, size_t begin, size_t end) {
    (void)end;
    const Round *round = context;
    return round->loop->use(round->loop->context, &round->chunks[begin]);
}

static void fill_round(Round *round, size_t count, size_t most_chunks) {
    const Exchange *exchange = round->loop->table->exchange;
    for (round->chunk_count = 0;;) {
        size_t chunks = min_size(divide_up(count - round->next_item, LOOKUP_CHUNK),
                                 most_chunks - round->chunk_count);
        chunks = exchange_fill(exchange, chunks, MOST_LOOKUPS);
        if (chunks == 0)
            return;
        size_t items = min_size(chunks * LOOKUP_CHUNK, count - round->next_item);
        parallel_for(items, LOOKUP_CHUNK, ask_chunk, round);
        round->next_item += items;
        round->chunk_count += chunks;
    }
}

static size_t most_chunks_of(size_t capacity) {
    return MOST_CHUNKS_OVER_CAPACITY * capacity / MOST_LOOKUPS;
}

static Round lay_out(Arena *arena, size_t capacity, size_t labels, size_t value_size) {
    return (Round){.chunks = ARENA_ARRAY(arena, Lookups, most_chunks_of(capacity)),
                   .labels = ARENA_ARRAY(arena, int64_t, labels),
                   .notes = ARENA_ARRAY(arena, Note, labels),
                   .values = arena_array(arena, labels, value_size, false)};
}

static uint64_t look_up_at_owners(const LookupLoop *loop, size_t count) {
    Exchange *exchange = loop->table->exchange;
    size_t capacity = exchange_capacity(exchange);
    Arena arena = {0};
    Round round = lay_out(&arena, capacity, min_size(capacity, 2 * count), loop->table->value_size);
    round.loop = loop;
    uint64_t sum = 0;
    for (bool more = true; more;) {
        fill_round(&round, count, most_chunks_of(capacity));
        more = exchange_ask(exchange, round.next_item < count, answer, &round, round.values);
        sum += parallel_for(round.chunk_count, 1, use_chunk, &round);
        if (loop->courier)
            courier_deliver(loop->courier, false);
    }
    arena_destroy(&arena);
    return sum;
}

uint64_t lookup_for(const LookupLoop *loop, size_t count) {
    if (!loop->table->whole)
        return look_up_at_owners(loop, count);
    LookupLoop context = *loop;
    if (loop->courier)
        return courier_for(loop->courier, count, look_up_in_copy, &context);
    return parallel_for(count, COURIER_CHUNK, look_up_in_copy, &context);
}

double lookup_bytes(const JobShape *shape, size_t value_size) {
    Arena arena = {.imagined = true};
    if (!vertex_table_is_copied(shape->ranks))
        lay_out(&arena, exchange_round_size(shape), exchange_round_size(shape), value_size);
    return arena.bytes;
}
