// Vertices' names, numbered from 0 in the order in which they first appear.
#pragma once

#include <stddef.h>
#include <stdint.h>

enum { LONGEST_NAME = 4096 };

typedef struct NameTable NameTable;

NameTable *name_table_create(void);
void name_table_destroy(NameTable *table);

// The name's number, which is new if the name is.
uint64_t name_table_add(NameTable *table, const char *name, size_t length);
// -1 if the table lacks the name.
int64_t name_table_find(const NameTable *table, const char *name);
// Valid until the next name is added.
const char *name_table_at(const NameTable *table, uint64_t number);

uint64_t name_table_count(const NameTable *table);
size_t name_table_bytes(const NameTable *table);
