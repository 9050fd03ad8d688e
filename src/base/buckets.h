// Items put in buckets by a threaded, stable counting sort. An exchange's outbox is one, with a
// bucket for each member, and so is each pass of a radix sort.
#pragma once

#include "base/arena.h"
#include "base/numbers.h"

#include <stdint.h>

// Where two sorts follow each other, the first can write an item's bucket in the second behind it.
typedef uint16_t BucketTag;

typedef enum {
    UNTAGGED,
    ADDS_TAGS,  // `bucket_of` is tag * tag_unit + bucket, and the sorted items have tags
    TAKES_TAGS, // the items have tags in place of `bucket_of`, and lose them
} Tagging;

typedef struct {
    size_t item_size, capacity, bucket_count; // the size leaves a tag out
    char *items;
    uint32_t *bucket_of; // each item; after the sort: where each item went in `sorted`
    char *sorted;
    size_t
        *begins; // bucket (first_bucket + p) % bucket_count is sorted[begins[p] .. begins[p + 1])
    size_t *cursors; // one for each part of the items and bucket
    size_t most_parts;
    size_t count;
    size_t first_bucket;
    Tagging tagging;
    Divisor tag_unit;
    bool forgets_places; // which saves writing `bucket_of`, and rules buckets_unsort out
    bool was_in_order;   // all were for one bucket, so the sort moved nothing
} Buckets;

// The second leaves `items`, `bucket_of` and `sorted` to the caller.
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
