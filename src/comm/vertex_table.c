#include "comm/vertex_table.h"

#include "base/memory.h"
#include "base/parallel.h"

#include <string.h>

enum { LABELS_A_CHUNK = 2048, PREFETCH_DISTANCE = 32 };

VertexTable vertex_table_create(const Group *group, const Partition *partition, size_t value_size) {
    VertexTable table = {.group = *group, .partition = *partition, .value_size = value_size};
    size_t run = partition->run.value;
    if (group->size <= VERTEX_TABLE_MOST_COPIES) {
        table.whole = array_create_placed(run * (size_t)group->size, value_size);
        table.own = (char *)table.whole + run * (size_t)group->rank * value_size;
    } else {
        table.own = array_create_placed(run, value_size);
        table.exchange = exchange_create(group, sizeof(uint32_t), value_size);
    }
    return table;
}

void vertex_table_destroy(VertexTable *table) {
    array_destroy(table->whole ? table->whole : table->own);
    exchange_destroy(table->exchange);
    *table = (VertexTable){0};
}

double vertex_table_bytes(double vertices, int ranks, int threads, size_t value_size) {
    if (ranks <= VERTEX_TABLE_MOST_COPIES)
        return vertices * (double)value_size;
    return vertices / ranks * (double)value_size +
           exchange_bytes(ranks, threads, sizeof(uint32_t), value_size);
}

void vertex_table_publish(const VertexTable *table) {
    if (table->whole)
        group_gather_in_place(&table->group, table->whole,
                              table->partition.run.value * table->value_size);
}

typedef struct {
    const VertexTable *table;
    const int64_t *labels;
    char *values;
} Fetch;

// A constant size lets the compiler move a value without calling memcpy.
static inline void copy_value(char *to, const char *from, size_t size) {
    if (size == 4)
        memcpy(to, from, 4);
    else if (size == 8)
        memcpy(to, from, 8);
    else if (size == 1)
        *to = *from;
    else
        memcpy(to, from, size);
}

static uint64_t read_copy(void *context, size_t begin, size_t end) {
    const Fetch job = *(const Fetch *)context;
    const char *whole = job.table->whole;
    int64_t first = job.table->partition.first;
    size_t size = job.table->value_size;
    for (size_t i = begin; i < end; i++) {
        int64_t later = job.labels[min_size(i + PREFETCH_DISTANCE, end - 1)];
        __builtin_prefetch(whole + (size_t)(later - first) * size);
        copy_value(job.values + i * size, whole + (size_t)(job.labels[i] - first) * size, size);
    }
    return 0;
}

// The questions fill the outbox in the order of the labels, so the answers need no sorting.
typedef struct {
    Partition partition;
    const int64_t *labels;
    Slots slots;
} Questions;

static uint64_t write_questions(void *context, size_t begin, size_t end) {
    const Questions job = *(const Questions *)context;
    uint32_t *offsets = job.slots.items;
    for (size_t i = begin; i < end; i++) {
        int owner = partition_owner(&job.partition, job.labels[i]);
        job.slots.members[i] = (uint32_t)owner;
        offsets[i] = (uint32_t)(job.labels[i] - partition_begin(&job.partition, owner));
    }
    return 0;
}

static void answer_questions(void *context, const void *items, size_t count, void *answers) {
    const VertexTable *table = ((const Fetch *)context)->table;
    const uint32_t *offsets = items;
    const char *own = table->own;
    size_t size = table->value_size;
    for (size_t i = 0; i < count; i++) {
        __builtin_prefetch(own + offsets[min_size(i + PREFETCH_DISTANCE, count - 1)] * size);
        copy_value((char *)answers + i * size, own + offsets[i] * size, size);
    }
}

void vertex_table_fetch(const VertexTable *table, const int64_t *labels, size_t count,
                        void *values) {
    Fetch job = {table, labels, values};
    if (table->whole) {
        parallel_for(count, LABELS_A_CHUNK, read_copy, &job);
        return;
    }
    size_t done = 0;
    for (bool more = true; more;) {
        size_t round = min_size(count - done, exchange_capacity(table->exchange));
        Questions questions = {table->partition, labels + done,
                               exchange_reserve(table->exchange, round)};
        parallel_for(round, LABELS_A_CHUNK, write_questions, &questions);
        more = exchange_ask(table->exchange, done + round < count, answer_questions, &job,
                            job.values + done * table->value_size);
        done += round;
    }
}
