// A rank's run of fixed-size items in a file: its tuples, or their weights. Callers ask for a few
// kilobytes at a time, but the file is read in blocks of at least 1 MiB, which the threads share
// through a cache. Every block that is read is compared with a checksum of what was written.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct ColumnFile ColumnFile;

// Runs that begin and end at multiples of so many items are whole blocks.
enum { LONGEST_BLOCK = 1 << 18 };

// For items [first, first + count) of the file at `path`, which may be unlinked afterwards. It
// takes over `descriptor`, which is open on that file.
ColumnFile *column_file_create(int descriptor, const char *path, size_t item_size, int64_t first,
                               size_t count);
void column_file_destroy(ColumnFile *file);
double column_file_bytes(size_t item_size, double count, int threads);

// Any thread may call these three. Writing returns 0 or an errno value. An item is written once,
// unless its whole block is forgotten first.
int column_file_write(ColumnFile *file, size_t begin, size_t end, const void *items);
// Ends the job if the file cannot be read, or holds something else than was written.
void column_file_read(ColumnFile *file, size_t begin, size_t end, void *items);
// For a file that exists already: whether it holds these items, which then count as written.
bool column_file_holds(ColumnFile *file, size_t begin, size_t end, const void *items);

// Drops the cached copies and checksums of whole blocks, so that they can be written again. No
// thread may be reading.
void column_file_forget(ColumnFile *file, size_t begin, size_t end);

// Some file systems report a failed write only now; see close(2). Returns 0 or an errno value.
int column_file_flush(const ColumnFile *file);

typedef struct {
    uint64_t bytes;
    uint64_t ns; // that threads spent reading, or waiting for another's read
} ReadCost;
ReadCost column_file_cost(const ColumnFile *file);
