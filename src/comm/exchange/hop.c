#include "comm/exchange/hop.h"

#include "base/numbers.h"
#include "comm/exchange/repeats.h"

// The flags travel in the top bits of the counts, which never grow that large.
enum { FLAG_SHIFT = 32 - HOP_FLAG_BITS };

typedef struct Notice {
    Piggyback piggyback;
    uint32_t count;
} Notice;

Hop hop_lay_out(Arena *arena, const Group *group, HopSizes sizes) {
    const size_t members = (size_t)group->size;
    const size_t capacity = sizes.capacity;
    const size_t with_inbox = capacity + hop_inbox_capacity(capacity);
    Hop hop = {.group = *group, .answer_size = sizes.answer_size};
    Buckets *outbox = &hop.outbox;
    *outbox = buckets_lay_out_counters(arena, sizes.item_size, capacity, members, sizes.threads);
    outbox->first_bucket = (size_t)group->rank + 1;
    outbox->tagging = sizes.tagging;
    outbox->sorted = arena_array(arena, with_inbox, buckets_sorted_size(outbox), false);
    if (sizes.tagging != TAKES_TAGS) // without tags, the sort may swap it with `sorted`
        outbox->items = arena_array(arena, sizes.tagging == UNTAGGED ? with_inbox : capacity,
                                    sizes.item_size, false);
    if (sizes.tagging != TAKES_TAGS || sizes.answer_size)
        outbox->bucket_of = ARENA_ARRAY(arena, uint32_t, capacity);
    hop.answers = arena_array(arena, with_inbox, sizes.answer_size, false);
    hop.counts_out = ARENA_ARRAY(arena, uint32_t, members);
    hop.counts_in = ARENA_ARRAY(arena, uint32_t, members);
    hop.notices = ARENA_ARRAY(arena, Notice, 2 * members);
    hop.merged = ARENA_ARRAY(arena, uint32_t, sizes.answer_size ? capacity : 0);
    // The transfers grow to a send and a receive for each member, and a receive of its answers.
    arena->bytes += 3.0 * (double)(members * sizeof(MPI_Request));
    return hop;
}

void hop_destroy(Hop *hop) {
    transfers_destroy(&hop->outgoing);
    transfers_destroy(&hop->incoming);
}

static void swap_with_all(const Group *group, const void *out, void *in, size_t size) {
    double began = traffic_begin(group);
    MPI_Alltoall(out, (int)size, MPI_BYTE, in, (int)size, MPI_BYTE, group->comm);
    uint64_t others = (uint64_t)group->size - 1;
    traffic_end(group, began, others * size, others);
}

static void swap_notices(Hop *hop, Piggyback *piggyback) {
    size_t members = (size_t)hop->group.size;
    const Notice *in = hop->notices + members;
    for (size_t m = 0; m < members; m++)
        hop->notices[m] = (Notice){*piggyback, hop->counts_out[m]};
    swap_with_all(&hop->group, hop->notices, hop->notices + members, sizeof(Notice));
    Piggyback all = {0};
    for (size_t m = 0; m < members; m++) {
        hop->counts_in[m] = in[m].count;
        for (size_t i = 0; i < COUNT_OF(all.sums); i++)
            all.sums[i] += in[m].piggyback.sums[i];
        for (size_t i = 0; i < COUNT_OF(all.most); i++)
            all.most[i] = max_size(all.most[i], in[m].piggyback.most[i]);
    }
    *piggyback = all;
}

static void swap_counts(Hop *hop, unsigned *flags, Piggyback *piggyback) {
    const Group *group = &hop->group;
    for (int m = 0; m < group->size; m++)
        hop->counts_out[m] |= *flags << FLAG_SHIFT;
    if (piggyback)
        swap_notices(hop, piggyback);
    else
        swap_with_all(group, hop->counts_out, hop->counts_in, sizeof(uint32_t));
    for (int m = 0; m < group->size; m++) {
        *flags |= hop->counts_in[m] >> FLAG_SHIFT;
        hop->counts_in[m] &= (1U << FLAG_SHIFT) - 1;
        hop->counts_out[m] &= (1U << FLAG_SHIFT) - 1;
    }
}

// The two hops need different MPI tags: two ranks may share both a row and a column, and may
// have a round under way in each.
static MessageTag tag_of_items(const Hop *hop) {
    return hop->outbox.tagging == ADDS_TAGS ? TAG_TO_RELAY : TAG_ITEMS;
}

static int member_of_bucket(const Hop *hop, int bucket) {
    return (hop->group.rank + 1 + bucket) % hop->group.size;
}

static void send_bucket(Hop *hop, int bucket) {
    const size_t slack = 64;
    const Buckets *outbox = &hop->outbox;
    const size_t size = buckets_sorted_size(outbox);
    int member = member_of_bucket(hop, bucket);
    size_t first = outbox->begins[bucket];
    size_t count = outbox->begins[bucket + 1] - first;
    // Only a member that gets far more than its share of the questions is worth a search for
    // repeats.
    if (hop->asks && count > 2 * outbox->count / outbox->bucket_count + slack)
        count = merge_repeats(outbox->sorted + first * size, count, size, hop->merged + first);
    if (hop->asks)
        start_receive(&hop->group, &hop->outgoing, member, TAG_ANSWERS,
                      hop->answers + first * hop->answer_size, count * hop->answer_size);
    start_send(&hop->group, &hop->outgoing, member, tag_of_items(hop),
               outbox->sorted + first * size, count * size);
    hop->counts_out[member] = (uint32_t)count;
}

bool hop_has_more(const Hop *hop) {
    return hop->batch_end < hop->group.size;
}

static size_t inbox_begin(const Hop *hop) {
    return hop->outbox.begins[hop->group.size];
}

// Starts to take the items, or to return the answers, of as many senders from `batch_begin` on as
// fit in the inbox.
static void start_batch(Hop *hop, bool replying) {
    const Group *group = &hop->group;
    const size_t size = buckets_sorted_size(&hop->outbox);
    hop->count = 0;
    for (hop->batch_end = hop->batch_begin; hop_has_more(hop); hop->batch_end++) {
        int member = (group->rank + group->size - hop->batch_end) % group->size;
        size_t theirs = hop->counts_in[member];
        size_t at = inbox_begin(hop) + hop->count;
        if (hop->own_count + hop->count + theirs > hop_inbox_capacity(hop->outbox.capacity))
            break;
        if (replying)
            start_send(group, &hop->incoming, member, TAG_ANSWERS,
                       hop->answers + at * hop->answer_size, theirs * hop->answer_size);
        else
            start_receive(group, &hop->incoming, member, tag_of_items(hop),
                          hop->outbox.sorted + at * size, theirs * size);
        hop->count += theirs;
    }
}

// The sends go first. Short ones then travel beside the counts, and a long one has been announced
// when its receive is posted, which lets the network move it while the ranks compute.
unsigned hop_start(Hop *hop, unsigned flags, Piggyback *piggyback, bool asks) {
    Buckets *outbox = &hop->outbox;
    const int others = hop->group.size - 1;
    hop->asks = asks;
    outbox->forgets_places = !asks;
    buckets_sort(outbox);
    for (int bucket = 0; bucket < others; bucket++)
        send_bucket(hop, bucket);
    swap_counts(hop, &flags, piggyback);
    hop->own_count = outbox->count - outbox->begins[others];
    hop->batch_begin = 1;
    start_batch(hop, false);
    hop->under_way = hop->batch_is_new = true;
    outbox->count = asks ? outbox->count : 0;
    return flags;
}

Arrivals hop_receive(Hop *hop) {
    if (!hop->batch_is_new) {
        hop->own_count = 0;
        hop->batch_begin = hop->batch_end;
        start_batch(hop, false);
    }
    hop->batch_is_new = false;
    finish_transfers(&hop->group, &hop->incoming);
    size_t first = inbox_begin(hop) - hop->own_count;
    return (Arrivals){hop->outbox.sorted + first * buckets_sorted_size(&hop->outbox),
                      hop->own_count + hop->count, hop->answers + first * hop->answer_size};
}

void hop_reply(Hop *hop) {
    if (!hop->asks)
        return;
    start_batch(hop, true);
    finish_transfers(&hop->group, &hop->incoming);
}

void hop_end(Hop *hop, void *answers) {
    const size_t *begins = hop->outbox.begins;
    finish_transfers(&hop->group, &hop->outgoing);
    hop->under_way = false;
    if (!hop->asks)
        return;
    for (int bucket = 0; bucket < hop->group.size - 1; bucket++)
        if (hop->counts_out[member_of_bucket(hop, bucket)] < begins[bucket + 1] - begins[bucket])
            repeat_answers(hop->answers + begins[bucket] * hop->answer_size,
                           begins[bucket + 1] - begins[bucket], hop->answer_size,
                           hop->merged + begins[bucket]);
    buckets_unsort(&hop->outbox, hop->answers, hop->answer_size, answers);
    hop->outbox.count = 0;
}
