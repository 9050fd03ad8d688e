#include "base/buckets.h"

#include "base/gather.h"
#include "base/parallel.h"
#include "base/thresholds.h"

#include <string.h>

enum {
    LONGEST_SERIAL_SORT = 1024,
    SMALLEST_PART = 128,
    CURSORS_A_LINE = 8,
    CURSORS_A_CHUNK = 1024
};

static size_t cursors_a_part(const Buckets *buckets) {
    return round_up(buckets->bucket_count, CURSORS_A_LINE);
}

Buckets buckets_lay_out_counters(Arena *arena, size_t item_size, size_t capacity,
                                 size_t bucket_count, int threads) {
    Buckets buckets = {item_size, capacity, bucket_count, .most_parts = (size_t)threads};
    buckets.begins = ARENA_ARRAY(arena, size_t, bucket_count + 1);
    buckets.cursors =
        ARENA_ARRAY(arena, size_t, (buckets.most_parts + 1) * cursors_a_part(&buckets));
    return buckets;
}

Buckets buckets_lay_out(Arena *arena, size_t item_size, size_t capacity, size_t bucket_count,
                        int threads) {
    Buckets buckets = buckets_lay_out_counters(arena, item_size, capacity, bucket_count, threads);
    buckets.items = arena_array(arena, capacity, item_size, false);
    buckets.bucket_of = ARENA_ARRAY(arena, uint32_t, capacity);
    buckets.sorted = arena_array(arena, capacity, item_size, false);
    return buckets;
}

// The items that one thread sorts: enough to pay for waking it, and for its counter in every
// bucket.
static size_t part_size(const Buckets *buckets) {
    size_t smallest = buckets->count <= LONGEST_SERIAL_SORT ? LONGEST_SERIAL_SORT : SMALLEST_PART;
    return max_size(divide_up(buckets->count, buckets->most_parts),
                    smallest + buckets->bucket_count);
}

static size_t *part_cursors(const Buckets *buckets, size_t part) {
    return buckets->cursors + part * cursors_a_part(buckets);
}

// Each bucket's size, and then its beginning.
static size_t *bucket_totals(const Buckets *buckets) {
    return part_cursors(buckets, buckets->most_parts);
}

// With few buckets, consecutive items keep hitting the same counter and wait for its store. Their
// counters then live in one register, 16 bits each, for a stretch of items at a time.
static inline uint64_t one_for(uint32_t bucket) {
    return (uint64_t)1 << 16 * bucket;
}

static inline uint32_t count_of(uint64_t packed, uint32_t bucket) {
    return (uint16_t)(packed >> 16 * bucket);
}

static void add_packed(const Buckets *buckets, size_t *counters, uint64_t packed) {
    for (uint32_t bucket = 0; bucket < buckets->bucket_count; bucket++)
        counters[bucket] += count_of(packed, bucket);
}

// Calls function(..., tagging, few) with the last two as constants, so that each case gets its own
// loop. `few` says that the counters fit in a register.
#define WITH_KIND(buckets, function, ...)                                                          \
    if ((buckets)->tagging == ADDS_TAGS)                                                           \
        function(__VA_ARGS__, ADDS_TAGS, false);                                                   \
    else if ((buckets)->tagging == TAKES_TAGS)                                                     \
        function(__VA_ARGS__, TAKES_TAGS, false);                                                  \
    else if (within_threshold(FEW_MEMBERS, (buckets)->bucket_count))                               \
        function(__VA_ARGS__, UNTAGGED, true);                                                     \
    else                                                                                           \
        function(__VA_ARGS__, UNTAGGED, false)

SPECIALIZED uint32_t bucket_of_item(const Buckets *buckets, size_t i, size_t size, Tagging tagging,
                                    BucketTag *tag) {
    if (tagging == UNTAGGED)
        return buckets->bucket_of[i];
    if (tagging == TAKES_TAGS) {
        memcpy(tag, buckets->items + i * (size + sizeof *tag) + size, sizeof *tag);
        return *tag;
    }
    uint32_t quotient = divide_narrow(buckets->bucket_of[i], buckets->tag_unit);
    *tag = (BucketTag)quotient;
    return buckets->bucket_of[i] - quotient * (uint32_t)buckets->tag_unit.value;
}

SPECIALIZED void count(const Buckets buckets, size_t begin, size_t end, Tagging tagging, bool few) {
    size_t *counts = part_cursors(&buckets, begin / part_size(&buckets));
    memset(counts, 0, buckets.bucket_count * sizeof *counts);
    for (size_t i = begin; i < end;) {
        uint64_t packed = 0;
        for (size_t stop = min_size(i + UINT16_MAX, end); i < stop; i++) {
            uint32_t bucket =
                bucket_of_item(&buckets, i, buckets.item_size, tagging, &(BucketTag){0});
            if (few)
                packed += one_for(bucket);
            else
                counts[bucket]++;
        }
        if (few)
            add_packed(&buckets, counts, packed);
    }
}

static uint64_t count_part(void *context, size_t begin, size_t end) {
    const Buckets *buckets = context;
    WITH_KIND(buckets, count, *buckets, begin, end);
    return 0;
}

// Turns the parts' counts of these buckets into places within the bucket.
static uint64_t add_up_parts(void *context, size_t begin, size_t end) {
    const Buckets *buckets = context;
    size_t *restrict totals = bucket_totals(buckets);
    memset(totals + begin, 0, (end - begin) * sizeof *totals);
    for (size_t part = 0; part < divide_up(buckets->count, part_size(buckets)); part++) {
        size_t *restrict cursors = part_cursors(buckets, part);
        for (size_t bucket = begin; bucket < end; bucket++) {
            size_t count = cursors[bucket];
            cursors[bucket] = totals[bucket];
            totals[bucket] += count;
        }
    }
    return 0;
}

SPECIALIZED void scatter(const Buckets buckets, size_t begin, size_t end, size_t size,
                         Tagging tagging, bool few) {
    const size_t size_before = size + (tagging == TAKES_TAGS ? sizeof(BucketTag) : 0);
    const size_t size_after = size + (tagging == ADDS_TAGS ? sizeof(BucketTag) : 0);
    size_t *cursors = part_cursors(&buckets, begin / part_size(&buckets));
    for (size_t bucket = 0; bucket < buckets.bucket_count; bucket++)
        cursors[bucket] += bucket_totals(&buckets)[bucket];
    for (size_t i = begin; i < end;) {
        uint64_t packed = 0;
        for (size_t stop = min_size(i + UINT16_MAX, end); i < stop; i++) {
            BucketTag tag = 0;
            uint32_t bucket = bucket_of_item(&buckets, i, size, tagging, &tag);
            size_t place = few ? cursors[bucket] + count_of(packed, bucket) : cursors[bucket]++;
            char *to = buckets.sorted + place * size_after;
            packed += few ? one_for(bucket) : 0;
            if (!buckets.forgets_places)
                buckets.bucket_of[i] = (uint32_t)place;
            if (!few) // too many streams for the processor to follow
                prefetch_for_write(to + 128);
            memcpy(to, buckets.items + i * size_before, size);
            if (tagging == ADDS_TAGS)
                memcpy(to + size, &tag, sizeof tag);
        }
        if (few)
            add_packed(&buckets, cursors, packed);
    }
}

static uint64_t scatter_part(void *context, size_t begin, size_t end) {
    const Buckets *buckets = context;
    WITH_CONSTANT_SIZE(buckets->item_size,
                       WITH_KIND(buckets, scatter, *buckets, begin, end, constant_size));
    return 0;
}

void buckets_swap(Buckets *buckets) {
    char *items = buckets->items;
    buckets->items = buckets->sorted;
    buckets->sorted = items;
}

void buckets_sort(Buckets *buckets) {
    size_t parts = max_size(divide_up(buckets->count, part_size(buckets)), 1);
    parallel_for(buckets->count, part_size(buckets), count_part, buckets);
    parallel_for(buckets->bucket_count,
                 parts > 1 ? round_up(divide_up(CURSORS_A_CHUNK, parts), CURSORS_A_LINE) : SIZE_MAX,
                 add_up_parts, buckets);
    size_t *totals = bucket_totals(buckets);
    size_t place = 0;
    buckets->was_in_order = false;
    for (size_t p = 0, bucket = buckets->first_bucket; p < buckets->bucket_count; p++, bucket++) {
        bucket = bucket < buckets->bucket_count ? bucket : 0;
        size_t size = totals[bucket];
        buckets->was_in_order |= size == buckets->count && buckets->tagging == UNTAGGED;
        buckets->begins[p] = totals[bucket] = place;
        place += size;
    }
    buckets->begins[buckets->bucket_count] = place;
    if (buckets->was_in_order)
        buckets_swap(buckets);
    else
        parallel_for(buckets->count, part_size(buckets), scatter_part, buckets);
}

void buckets_unsort(const Buckets *buckets, const void *sorted_values, size_t size, void *values) {
    if (buckets->was_in_order)
        parallel_copy(values, sorted_values, buckets->count * size);
    else
        parallel_gather(values, sorted_values, size, buckets->bucket_of, buckets->count);
}
