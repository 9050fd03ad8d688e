#include "tuples/column_file.h"

#include "base/atomic.h"
#include "base/gather.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "base/problem.h"
#include "io/file_io.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <omp.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

enum { SMALLEST_READ = 1 << 20, MOST_DESCRIPTORS = 64 };

static const size_t no_block = SIZE_MAX;

// A cache slot for one block. Its lock is held for writing while the block is read from the file.
typedef struct {
    _Alignas(64) pthread_rwlock_t lock;
    size_t block;
    uint64_t last_use;
    char *items; // read, not mapped: mapped pages would count as the job's memory
} Slot;

struct ColumnFile {
    size_t item_size, count, block_items;
    int64_t first;
    uint64_t *checksums; // by block
    Slot **slot_of;      // by block; NULL where it is not in the cache
    Slot *slots;
    size_t slot_count;
    pthread_mutex_t assigning; // of slots to blocks
    uint64_t assignments;      // the clock of `last_use`
    // A descriptor for each thread: sharing one would mix up Linux's read-ahead, and contend for
    // its reference count.
    int descriptors[MOST_DESCRIPTORS];
    size_t descriptor_count;
    ReadCost cost;
    char name[PATH_MAX];
};

static size_t block_items(size_t item_size) {
    return (size_t)1 << bit_width(divide_up(SMALLEST_READ, item_size) - 1);
}

// A slot for each thread, and some to read ahead into.
static size_t slot_count(size_t threads) {
    return threads + threads / 2 + 1;
}

ColumnFile *column_file_create(int descriptor, const char *path, size_t item_size, int64_t first,
                               size_t count) {
    size_t threads = (size_t)omp_get_max_threads();
    size_t blocks = divide_up(count, block_items(item_size));
    ColumnFile *file = NEW(ColumnFile);
    *file = (ColumnFile){.item_size = item_size,
                         .count = count,
                         .block_items = block_items(item_size),
                         .first = first,
                         .checksums = NEW_ARRAY(uint64_t, blocks),
                         .slot_of = NEW_ARRAY(Slot *, blocks),
                         .slot_count = min_size(slot_count(threads), blocks),
                         .descriptors = {descriptor},
                         .descriptor_count = 1};
    snprintf(file->name, sizeof file->name, "%s", path);
    pthread_mutex_init(&file->assigning, NULL);
    file->slots = NEW_ARRAY(Slot, file->slot_count);
    for (Slot *slot = file->slots; slot < file->slots + file->slot_count; slot++) {
        pthread_rwlock_init(&slot->lock, NULL);
        slot->block = no_block;
        slot->items = array_create(min_size(file->block_items, count), item_size);
    }
    while (file->descriptor_count < min_size(min_size(threads, blocks), MOST_DESCRIPTORS) &&
           (descriptor = open(path, O_RDONLY | O_CLOEXEC)) >= 0)
        file->descriptors[file->descriptor_count++] = descriptor;
    return file;
}

void column_file_destroy(ColumnFile *file) {
    if (!file)
        return;
    for (size_t i = 0; i < file->descriptor_count; i++)
        close(file->descriptors[i]);
    for (size_t i = 0; i < file->slot_count; i++) {
        pthread_rwlock_destroy(&file->slots[i].lock);
        array_destroy(file->slots[i].items);
    }
    pthread_mutex_destroy(&file->assigning);
    array_destroy(file->slots);
    array_destroy(file->slot_of);
    array_destroy(file->checksums);
    free(file);
}

double column_file_bytes(size_t item_size, double count, int threads) {
    return fmin(count, (double)(slot_count((size_t)threads) * block_items(item_size))) *
           (double)item_size;
}

static int64_t offset_of(const ColumnFile *file, size_t item) {
    return (file->first + (int64_t)item) * (int64_t)file->item_size;
}

static size_t block_end(const ColumnFile *file, size_t item, size_t end) {
    return min_size((item / file->block_items + 1) * file->block_items, end);
}

// A sum, so that a block may be written in pieces and in any order.
SPECIALIZED uint64_t sum_hashes(const char *items, size_t begin, size_t end, size_t size) {
    uint64_t sum = 0;
    for (; begin < end; begin++, items += size)
        sum += XXH3_64bits_withSeed(items, size, begin);
    return sum;
}

static uint64_t checksum(const ColumnFile *file, size_t begin, size_t end, const char *items) {
    uint64_t sum = 0;
    WITH_CONSTANT_SIZE(file->item_size, sum = sum_hashes(items, begin, end, constant_size));
    return sum;
}

static void add_checksums(ColumnFile *file, size_t begin, size_t end, const char *items) {
    for (size_t at = begin; at < end; at = block_end(file, at, end))
        ADD_SHARED(
            &file->checksums[at / file->block_items],
            checksum(file, at, block_end(file, at, end), items + (at - begin) * file->item_size));
}

int column_file_write(ColumnFile *file, size_t begin, size_t end, const void *items) {
    add_checksums(file, begin, end, items);
    return file_write_at(file->descriptors[0], items, (end - begin) * file->item_size,
                         offset_of(file, begin));
}

void column_file_forget(ColumnFile *file, size_t begin, size_t end) {
    for (size_t block = begin / file->block_items; block * file->block_items < end; block++) {
        if (file->slot_of[block])
            file->slot_of[block]->block = no_block;
        file->slot_of[block] = NULL;
        file->checksums[block] = 0;
    }
}

int column_file_flush(const ColumnFile *file) {
    return fsync(file->descriptors[0]) == 0 || errno == EINVAL ? 0 : errno;
}

ReadCost column_file_cost(const ColumnFile *file) {
    return file ? file->cost : (ReadCost){0};
}

// The idle slot that was used longest ago, locked for writing; or NULL.
static Slot *lock_oldest(const ColumnFile *file) {
    Slot *oldest = NULL;
    for (Slot *slot = file->slots; slot < file->slots + file->slot_count; slot++) {
        if ((oldest && LOAD_SHARED(&slot->last_use) >= oldest->last_use) ||
            pthread_rwlock_trywrlock(&slot->lock) != 0)
            continue;
        if (oldest)
            pthread_rwlock_unlock(&oldest->lock);
        oldest = slot;
    }
    return oldest;
}

// Returns the block's new slot, locked for writing; NULL if it has one already, or none is idle.
static Slot *assign_slot(ColumnFile *file, size_t block) {
    pthread_mutex_lock(&file->assigning);
    Slot *slot = file->slot_of[block] ? NULL : lock_oldest(file);
    if (slot) {
        if (slot->block != no_block)
            STORE_SHARED(&file->slot_of[slot->block], NULL);
        slot->block = block;
        slot->last_use = ADD_SHARED(&file->assignments, 1) + 1;
        STORE_SHARED(&file->slot_of[block], slot);
    }
    pthread_mutex_unlock(&file->assigning);
    return slot;
}

static bool load_block(ColumnFile *file, size_t block, bool checked) {
    Slot *slot = LOAD_SHARED(&file->slot_of[block]) ? NULL : assign_slot(file, block);
    if (!slot)
        return false;
    size_t begin = block * file->block_items;
    size_t end = block_end(file, begin, file->count);
    size_t bytes = (end - begin) * file->item_size;
    int descriptor = file->descriptors[(size_t)omp_get_thread_num() % file->descriptor_count];
    int error = file_read_at(descriptor, slot->items, bytes, offset_of(file, begin));
    if (error)
        fail_alone(error == ENODATA ? STATUS_USAGE : STATUS_RESOURCES, "cannot read %s: %s",
                   file->name,
                   error == ENODATA ? "it was cut short during the run" : strerror(error));
    if (checked && checksum(file, begin, end, slot->items) != file->checksums[block])
        fail_alone(STATUS_RESOURCES,
                   "cannot read %s: bytes %" PRId64 " to %" PRId64 " are not what was stored "
                   "there; the file system lost a write, or the file was changed",
                   file->name, offset_of(file, begin), offset_of(file, end) - 1);
    ADD_SHARED(&file->cost.bytes, bytes);
    pthread_rwlock_unlock(&slot->lock);
    return true;
}

// A loop in rounds has all its threads on the same few blocks. A thread whose block another is
// loading reads a later one meanwhile, so that several reads are in flight.
static void read_ahead(ColumnFile *file, size_t block, bool checked) {
    size_t end =
        min_size(block + 1 + file->slot_count / 3, divide_up(file->count, file->block_items));
    while (++block < end && !load_block(file, block, checked)) {
    }
}

static bool is_still_in(Slot *slot, size_t block) {
    if (slot->block == block)
        return true;
    pthread_rwlock_unlock(&slot->lock);
    return false;
}

// Returns the block's slot, locked for reading.
static Slot *hold_block(ColumnFile *file, size_t block, bool checked) {
    Slot *slot = LOAD_SHARED(&file->slot_of[block]);
    if (slot && pthread_rwlock_tryrdlock(&slot->lock) == 0 && is_still_in(slot, block))
        return slot;
    double began = omp_get_wtime();
    do {
        if (!load_block(file, block, checked))
            read_ahead(file, block, checked);
        slot = LOAD_SHARED(&file->slot_of[block]);
    } while (!slot || pthread_rwlock_rdlock(&slot->lock) != 0 || !is_still_in(slot, block));
    ADD_SHARED(&file->cost.ns, (uint64_t)(1e9 * (omp_get_wtime() - began)));
    return slot;
}

// Compares the items with `expected` if that is not NULL, and otherwise copies them to `copy`.
static bool visit(ColumnFile *file, size_t begin, size_t end, char *copy, const char *expected) {
    const size_t size = file->item_size;
    bool same = true;
    for (size_t at = begin; at < end; at = block_end(file, at, end)) {
        Slot *slot = hold_block(file, at / file->block_items, !expected);
        const char *items = slot->items + at % file->block_items * size;
        size_t bytes = (block_end(file, at, end) - at) * size;
        if (expected)
            same &= memcmp(expected + (at - begin) * size, items, bytes) == 0;
        else if (copy)
            memcpy(copy + (at - begin) * size, items, bytes);
        STORE_SHARED(&slot->last_use, LOAD_SHARED(&file->assignments));
        pthread_rwlock_unlock(&slot->lock);
    }
    return same;
}

void column_file_read(ColumnFile *file, size_t begin, size_t end, void *items) {
    visit(file, begin, end, items, NULL);
}

bool column_file_holds(ColumnFile *file, size_t begin, size_t end, const void *items) {
    add_checksums(file, begin, end, items);
    return visit(file, begin, end, NULL, items);
}
