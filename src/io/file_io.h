// Positioned reads and writes that go on after a short transfer or a signal. Any thread may call
// them. Each returns 0 or an errno value.
#pragma once

#include <stddef.h>
#include <stdint.h>

// ENODATA if the file ends first.
int file_read_at(int descriptor, void *data, size_t bytes, int64_t offset);
int file_write_at(int descriptor, const void *data, size_t bytes, int64_t offset);

// Claims disk space, so that a full disk shows before the writing. Succeeds on a file system that
// can neither set space aside nor say that it has too little.
int file_reserve(int descriptor, int64_t bytes);
