// Checked allocation. A failure ends the job with STATUS_RESOURCES, so callers never see NULL.
#pragma once

#include <stddef.h>

// Zeroed memory from the heap, released with free.
void *allocate(size_t count, size_t size);
void *reallocate(void *memory, size_t count, size_t size);

// Vector code may read this many bytes past the end of an array.
enum { ARRAY_SLACK = 256 };

// A zeroed, 64-byte-aligned array, on huge pages when large. A page costs memory, and finds its
// NUMA domain, when it is first written; array_destroy gives it straight back to the system.
void *array_create(size_t count, size_t size);
void array_destroy(void *array);

// Gives back the pages past the first `bytes`, where the system allows.
void array_trim(void *array, size_t bytes);

// First touch: writes each page of a new array's first `bytes` from the thread that parallel_for
// gives it to, which places the page in that thread's NUMA domain.
void array_place(void *array, size_t bytes);

// As array_create, with every page already placed.
void *array_create_placed(size_t count, size_t size);

#define NEW(type) ((type *)allocate(1, sizeof(type)))
#define NEW_ARRAY(type, count) ((type *)array_create(count, sizeof(type)))
#define NEW_PLACED_ARRAY(type, count) ((type *)array_create_placed(count, sizeof(type)))
