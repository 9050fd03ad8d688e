#include "formats/input/name_table.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

enum { FIRST_SLOTS = 1024, NUMBER_BITS = 40 };

static const uint64_t number_mask = ((uint64_t)1 << NUMBER_BITS) - 1;

struct NameTable {
    char *text; // the names in a row, each with its NUL
    size_t length, capacity;
    size_t *starts; // of each name in `text`; half as many as there are slots
    uint64_t count;
    uint64_t *slots; // a name's number plus one, under the top of its hash; 0 if empty
    size_t slot_count;
};

static uint64_t *slot_of(const NameTable *table, const char *name, uint64_t hash) {
    for (size_t place = hash;; place++) {
        uint64_t *slot = &table->slots[place & (table->slot_count - 1)];
        if (*slot == 0 || ((*slot ^ hash) >> NUMBER_BITS == 0 &&
                           strcmp(name_table_at(table, (*slot & number_mask) - 1), name) == 0))
            return slot;
    }
}

static void resize(NameTable *table, size_t slot_count) {
    array_destroy(table->slots);
    table->slots = NEW_ARRAY(uint64_t, slot_count);
    table->slot_count = slot_count;
    table->starts = reallocate(table->starts, slot_count / 2, sizeof *table->starts);
    for (uint64_t number = 0; number < table->count; number++) {
        const char *name = name_table_at(table, number);
        uint64_t hash = XXH3_64bits(name, strlen(name));
        *slot_of(table, name, hash) = (hash & ~number_mask) | (number + 1);
    }
}

NameTable *name_table_create(void) {
    NameTable *table = NEW(NameTable);
    resize(table, FIRST_SLOTS);
    return table;
}

void name_table_destroy(NameTable *table) {
    if (!table)
        return;
    array_destroy(table->slots);
    free(table->starts);
    free(table->text);
    free(table);
}

uint64_t name_table_add(NameTable *table, const char *name, size_t length) {
    if (table->count == table->slot_count / 2)
        resize(table, 2 * table->slot_count);
    uint64_t hash = XXH3_64bits(name, length);
    uint64_t *slot = slot_of(table, name, hash);
    if (*slot)
        return (*slot & number_mask) - 1;
    if (table->length + length >= table->capacity) {
        table->capacity = 2 * table->capacity + length + 1;
        table->text = reallocate(table->text, table->capacity, 1);
    }
    memcpy(table->text + table->length, name, length + 1);
    table->starts[table->count++] = table->length;
    table->length += length + 1;
    *slot = (hash & ~number_mask) | table->count;
    return table->count - 1;
}

int64_t name_table_find(const NameTable *table, const char *name) {
    return (int64_t)(*slot_of(table, name, XXH3_64bits(name, strlen(name))) & number_mask) - 1;
}

const char *name_table_at(const NameTable *table, uint64_t number) {
    return table->text + table->starts[number];
}

uint64_t name_table_count(const NameTable *table) {
    return table->count;
}

size_t name_table_bytes(const NameTable *table) {
    return table->length + table->count * sizeof *table->starts +
           table->slot_count * sizeof *table->slots;
}
