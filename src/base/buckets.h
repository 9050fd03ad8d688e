// A threaded, stable counting sort of items into buckets. An exchange sorts its outbox this way,
// with a bucket for each rank, and so does each pass of a radix sort. The caller fills `items`,
// `bucket_of` and `count`, calls buckets_sort, and reads `sorted` and `begins`.
#pragma once

#include "base/arena.h"
#include "base/numbers.h"

#include <stdint.h>

// Where one sort feeds another, as in a relayed exchange, the first can append a tag to each item:
// its bucket in the second sort.
typedef uint16_t BucketTag;

typedef enum {
    UNTAGGED,
    ADDS_TAGS,  // `bucket_of` is tag * tag_unit + bucket, and the sorted items have tags
    TAKES_TAGS, // the items have tags in place of `bucket_of`, and lose them
} Tagging;

typedef struct {
    size_t item_size, capacity, bucket_count; // the size leaves a tag out
    char *items;
    uint32_t *bucket_of; // by item: its bucket, and after the sort its place in `sorted`
    char *sorted;
    // Bucket (first_bucket + p) % bucket_count is sorted[begins[p] .. begins[p + 1]).
    size_t *begins;
    size_t *cursors; // by part (one thread's run of the items), then bucket
    size_t most_parts;
    size_t count;
    size_t first_bucket;
    Tagging tagging;
    Divisor tag_unit;
    bool forgets_places; // the sort does not write `bucket_of`, so buckets_unsort cannot follow
    bool was_in_order;   // all were for one bucket, so the sort moved nothing
} Buckets;

// Both allocate from the arena. buckets_lay_out_counters leaves `items`, `bucket_of` and `sorted`
// to the caller.
Buckets buckets_lay_out(Arena *arena, size_t item_size, size_t capacity, size_t bucket_count,
                        int threads);
Buckets buckets_lay_out_counters(Arena *arena, size_t item_size, size_t capacity,
                                 size_t bucket_count, int threads);
void buckets_sort(Buckets *buckets);
void buckets_swap(Buckets *buckets); // `items` with `sorted`

// Takes values that line up with `sorted` back to the order of `items`; for up to 2^32 items.
void buckets_unsort(const Buckets *buckets, const void *sorted_values, size_t size, void *values);

static inline size_t buckets_sorted_size(const Buckets *buckets) {
    return buckets->item_size + (buckets->tagging == ADDS_TAGS ? sizeof(BucketTag) : 0);
}
