// Where a table's values are kept.
#include "comm/ask_owners.h"

#include "base/memory.h"
#include "base/thresholds.h"

bool vertex_table_is_copied(int ranks) {
    return within_threshold(MOST_TABLE_COPIES, (uint64_t)ranks);
}

static size_t place_size(double run) {
    return within_threshold(LONGEST_NARROW_RUN, (uint64_t)run) ? sizeof(uint32_t)
                                                               : sizeof(uint64_t);
}

VertexTable vertex_table_create(const Group *group, const Partition *partition, size_t value_size) {
    VertexTable table = {.group = *group, .partition = *partition, .value_size = value_size};
    size_t run = partition->run.value;
    if (vertex_table_is_copied(group->size)) {
        table.whole = array_create_placed(run * (size_t)group->size, value_size);
        table.own = (char *)table.whole + run * (size_t)group->rank * value_size;
    } else {
        table.own = array_create_placed(run, value_size);
        table.place_size = place_size((double)run);
        table.exchange = exchange_create(group, table.place_size, value_size);
    }
    return table;
}

void vertex_table_destroy(VertexTable *table) {
    array_destroy(table->whole ? table->whole : table->own);
    exchange_destroy(table->exchange);
    *table = (VertexTable){0};
}

double vertex_table_bytes(const JobShape *shape, double vertices, size_t value_size) {
    if (vertex_table_is_copied(shape->ranks))
        return vertices * (double)value_size;
    return vertices / shape->ranks * (double)value_size +
           exchange_bytes(shape, place_size(vertices / shape->ranks), value_size);
}

void vertex_table_publish(const VertexTable *table) {
    if (table->whole)
        group_gather_in_place(&table->group, table->whole,
                              table->partition.run.value * table->value_size);
}
