// Asking the owners of columns about them. Collective over the grid column, with any
// count on each rank.
#pragma once

#include "comm/exchange.h"
#include "graph/layout.h"

// An exchange for columns_fetch, and its size.
Exchange *columns_exchange_create(const Graph *graph);
double columns_exchange_bytes(const JobShape *shape);

// Every rank has `own`, four bytes for each of its numbers; values[i] becomes that of columns[i].
void columns_fetch(const Graph *graph, Exchange *exchange, const uint32_t *columns, size_t count,
                   const void *own, void *values);

// The label of a column, given its entry of `numbering.places`.
static inline int64_t column_label(const Graph *graph, uint32_t column, uint32_t place) {
    const Group *row = &graph->grid->row;
    int owner = (int)graph_column_owner(graph, column).member * row->size + row->rank;
    return partition_begin(&graph->partition, owner) + place;
}

// For many look-ups of the same values: like a VertexTable, it copies them all when the grid column
// has only a few members.
typedef struct {
    const Graph *graph;
    const void *own;
    uint32_t *copy;     // by column
    Exchange *exchange; // where there are too many members for a copy
} ColumnTable;

ColumnTable column_table_create(const Graph *graph);
void column_table_destroy(ColumnTable *table);
double column_table_bytes(const JobShape *shape);

// `own` has `numbering.stride` entries, and does not change until the last fetch.
void column_table_publish(ColumnTable *table, const void *own);

// `values` may be `columns`.
void column_table_fetch(const ColumnTable *table, const uint32_t *columns, size_t count,
                        void *values);
