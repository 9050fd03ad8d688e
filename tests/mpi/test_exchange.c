// The exchanges and collectives, also with a message limit so low that everything goes in pieces,
// as it does past 2^31 bytes.
#include "base/atomic.h"
#include "base/bitmap.h"
#include "base/memory.h"
#include "comm/ask_owners.h"
#include "comm/group.h"
#include "comm/halo.h"
#include "tests/support/mpi_tests.h"
#include "tests/support/test_graphs.h"

#include <stdlib.h>

typedef void GroupCheck(const Group *group);

// Every count of columns, so that last rows of every length occur.
static void on_every_grid(GroupCheck *check) {
    static const size_t limits[] = {1 << 30, 4099};
    for (int columns = 1; columns == 1 || columns < group_of(MPI_COMM_WORLD).size; columns++) {
        Grid *grid = grid_create(MPI_COMM_WORLD, columns);
        for (size_t i = 0; i < COUNT_OF(limits); i++) {
            grid->all.message_limit = limits[i];
            grid->lines.row.message_limit = grid->lines.column.message_limit = limits[i];
            check(&grid->all);
        }
        grid_destroy(grid);
    }
}

// An item is sender << 32 | serial number.
typedef struct {
    uint8_t *times_received; // by sender, then serial number
    size_t most_items;
} Tally;

static void tally_items(void *context, const void *items, size_t count) {
    const Tally *tally = context;
    for (const uint64_t *item = items; count > 0; count--, item++)
        ADD_SHARED(&tally->times_received[(*item >> 32) * tally->most_items + (uint32_t)*item], 1);
}

static uint32_t destination(const Group *group, uint64_t item, bool all_to_one) {
    return all_to_one ? 0 : (uint32_t)(test_random(&item) % (uint64_t)group->size);
}

// Ranks run out at different times, and the last keeps both hops of a stream busy.
static size_t items_of(int rank, size_t capacity) {
    return (size_t)(rank + 4) * capacity / 2 + 7;
}

typedef bool Delivery(Exchange *exchange, bool more, Receiver *receive, void *context);

static void check_delivery(const Group *group, Delivery *deliver, bool all_to_one) {
    Exchange *exchange = exchange_create(group, sizeof(uint64_t), 0);
    size_t capacity = exchange_capacity(exchange);
    size_t mine = items_of(group->rank, capacity);
    Tally tally = {.most_items = items_of(group->size, capacity)};
    tally.times_received = allocate((size_t)group->size, tally.most_items);
    size_t posted = 0;
    do {
        for (size_t end = min_size(posted + capacity, mine); posted < end; posted++) {
            uint64_t item = (uint64_t)group->rank << 32 | posted;
            exchange_post(exchange, &item, &(uint32_t){destination(group, item, all_to_one)}, 1);
        }
    } while (deliver(exchange, posted < mine, tally_items, &tally));

    for (int sender = 0; sender < group->size; sender++) {
        for (size_t i = 0; i < tally.most_items; i++) {
            uint32_t to = destination(group, (uint64_t)sender << 32 | i, all_to_one);
            bool for_me = i < items_of(sender, capacity) && to == (uint32_t)group->rank;
            assert_int_equal(tally.times_received[(size_t)sender * tally.most_items + i], for_me);
        }
    }
    free(tally.times_received);
    exchange_destroy(exchange);
}

static void check_both_deliveries(const Group *group) {
    bool in_pieces = group->message_limit < 1 << 30;
    for (int all_to_one = 0; all_to_one < 2; all_to_one++)
        check_delivery(group, in_pieces ? exchange_deliver : exchange_stream, all_to_one);
}

static void every_item_arrives_once_even_when_all_go_to_one_rank(void **state) {
    (void)state;
    on_every_grid(check_both_deliveries);
}

static void name_labels(void *context, Lookups *lookups) {
    for (size_t i = lookups->begin; i < lookups->end; i++)
        lookups->labels[lookups->count++] = ((const int64_t *)context)[i];
}

static uint64_t count_right_values(void *context, const Lookups *lookups) {
    const int64_t *labels = (const int64_t *)context + lookups->begin;
    uint64_t right = 0;
    for (size_t i = 0; i < lookups->count; i++)
        right += ((const int64_t *)lookups->values)[i] == -labels[i];
    return right;
}

static void check_table(const Group *group) {
    Partition partition = partition_make((int64_t)1 << 40, 10007, group->size);
    VertexTable table = vertex_table_create(group, &partition, sizeof(int64_t));
    for (size_t i = 0; i < partition_size(&partition, group->rank); i++)
        ((int64_t *)table.own)[i] = -(partition_begin(&partition, group->rank) + (int64_t)i);
    vertex_table_publish(&table);

    size_t count = (size_t)(group->size - 1 - group->rank) * 25000 + (group->rank == 0);
    int64_t *labels = allocate(count, sizeof *labels);
    uint64_t seed = (uint64_t)group->rank;
    for (size_t i = 0; i < count; i++) // the second half is all for one owner
        labels[i] =
            partition.first + (int64_t)test_random(&seed) % (i < count / 2 ? partition.count : 99);
    LookupLoop loop = {&table, name_labels, count_right_values, labels, NULL, true};
    assert_int_equal(lookup_for(&loop, count), count);
    free(labels);
    vertex_table_destroy(&table);
}

static void tables_answer_for_wide_labels(void **state) {
    (void)state;
    on_every_grid(check_table);
}

static void check_piggyback(const Group *group) {
    uint64_t ranks = (uint64_t)group->size;
    uint64_t rank = (uint64_t)group->rank;
    Exchange *exchange = exchange_create(group, sizeof(uint64_t), 0);
    Tally tally = {allocate(ranks, 1), 1};
    Piggyback piggyback = {{1, rank, 0, (uint64_t)1 << 40}, {rank, ranks - rank}};
    exchange_post(exchange, &(uint64_t){rank << 32}, &(uint32_t){0}, 1);
    exchange_deliver_with(exchange, &piggyback, tally_items, &tally);
    Piggyback expected = {{ranks, ranks * (ranks - 1) / 2, 0, ranks << 40}, {ranks - 1, ranks}};
    assert_memory_equal(&piggyback, &expected, sizeof piggyback);
    assert_int_equal(tally.times_received[ranks - 1], rank == 0);
    free(tally.times_received);
    exchange_destroy(exchange);
}

static void a_piggyback_counts_every_rank_once(void **state) {
    (void)state;
    on_every_grid(check_piggyback);
}

static void check_collectives(const Group *group) {
    enum { EACH = 701 };
    uint64_t ranks = (uint64_t)group->size;
    uint32_t *all = allocate(ranks * EACH, sizeof *all);
    for (uint32_t i = 0; i < EACH; i++)
        all[group->rank * EACH + i] = (uint32_t)group->rank * EACH + i + 1;
    group_gather_in_place(group, all, EACH * sizeof *all);
    for (size_t i = 0; i < ranks * EACH; i++)
        assert_int_equal(all[i], i + 1);

    size_t own = (size_t)group->rank % 3;
    for (size_t i = 0; i < own; i++)
        all[i] = 3 * (uint32_t)group->rank + (uint32_t)i;
    size_t joined = group_join_lists(group, all, own, sizeof *all);
    uint64_t items = 0;
    for (size_t i = 0; i < joined; i++)
        items += (uint64_t)1 << all[i];
    assert_int_equal(joined, group_total(group, own));
    assert_int_equal(items, group_total(group, ((UINT64_C(1) << own) - 1) << 3 * group->rank));
    free(all);

    assert_int_equal(group_sum_before(group, 1 << group->rank), (1 << group->rank) - 1);
    double real = 1 << group->rank;
    int64_t least = 7 - group->rank;
    group_sum_reals(group, &real, 1);
    group_min(group, &least, 1);
    assert_int_equal(group_total(group, 1 << group->rank), (1 << ranks) - 1);
    assert_true(real == (1 << ranks) - 1);
    assert_int_equal(least, 8 - group->size);
}

static void gathers_and_reductions_have_every_rank_once(void **state) {
    (void)state;
    on_every_grid(check_collectives);
}

static void pick_bits(const Index *positions, size_t words, const uint64_t *bitmap,
                      uint64_t *bits) {
    for (size_t i = 0; i < 64 * words; i++)
        bits[i / 64] = bits[i / 64] >> 1 | (uint64_t)bitmap_test(bitmap, positions[i]) << 63;
}

enum { WANTED = 700, BITS = 256, TIERS = 3 };

static float value_of(uint32_t member, size_t index, size_t refresh) {
    return (float)((member * BITS + index) * TIERS + refresh + 1);
}

// Each refresh sends other values, and a tier keeps those of its own.
static void check_floats(const Group *group, const Halo *halo, const HaloEntry *entries,
                         size_t count, const Index *positions) {
    float *scratch = allocate(64 * halo_scratch_words(halo), sizeof *scratch);
    float *wanted = allocate(64 * halo_words(halo), sizeof *wanted);
    for (size_t tier = TIERS; tier-- > 0;) {
        float own[BITS];
        for (size_t i = 0; i < BITS; i++)
            own[i] = value_of((uint32_t)group->rank, i, tier);
        halo_refresh_floats(halo, tier, own, scratch, wanted);
        for (size_t i = 0; i < count; i++)
            assert_true(wanted[positions[i]] ==
                        (entries[i].tier < tier
                             ? 0
                             : value_of(entries[i].member, entries[i].index, entries[i].tier)));
    }
    free(scratch);
    free(wanted);
}

static void check_halo(const Group *group) {
    size_t count = group->rank == 1 ? 0 : WANTED;
    HaloEntry bits[WANTED];
    Index positions[WANTED];
    uint64_t seed = (uint64_t)group->rank;
    for (size_t i = 0; i < count; i++) {
        uint32_t member = (uint32_t)(test_random(&seed) % (uint64_t)group->size);
        bits[i] = halo_entry((Index)(test_random(&seed) % BITS), member, (uint32_t)(i % TIERS));
    }
    Halo *halo = halo_create(group, bits, count, TIERS, positions);
    uint64_t *scratch = allocate(halo_scratch_words(halo), sizeof *scratch);
    uint64_t *wanted = allocate(halo_words(halo), sizeof *wanted);
    for (size_t tiers = 1; tiers <= TIERS; tiers++) { // later tiers stay zero until their turn
        size_t period = tiers + 1;
        uint64_t own[BITS / 64] = {0};
        for (size_t bit = (size_t)group->rank; bit < BITS; bit += period)
            bitmap_set(own, bit);
        halo_refresh_bits(halo, tiers, group->rank == 2 ? NULL : own, pick_bits, scratch, wanted);
        for (size_t i = 0; i < count; i++)
            assert_int_equal(bitmap_test(wanted, positions[i]),
                             bits[i].tier < tiers && bits[i].member != 2 &&
                                 bits[i].index >= bits[i].member &&
                                 (bits[i].index - bits[i].member) % period == 0);
    }
    free(scratch);
    free(wanted);
    check_floats(group, halo, bits, count, positions);
    halo_destroy(halo);
}

static void a_halo_brings_the_entries_that_were_ordered(void **state) {
    (void)state;
    on_every_grid(check_halo);
}

static void the_tally_counts_what_leaves_the_rank(void **state) {
    (void)state;
    Traffic traffic = {0};
    Group group = group_of(MPI_COMM_WORLD);
    group.traffic = &traffic;
    Exchange *exchange = exchange_create(&group, sizeof(uint64_t), 0);
    traffic = (Traffic){0};
    Tally tally = {allocate((size_t)group.size, 1), 1};
    for (uint32_t member = 0; member < (uint32_t)group.size; member++)
        exchange_post(exchange, &(uint64_t){(uint64_t)group.rank << 32}, &member, 1);
    exchange_deliver(exchange, false, tally_items, &tally);
    uint64_t others = (uint64_t)group.size - 1; // each gets a count and an item
    assert_int_equal(traffic.bytes, others * (sizeof(uint32_t) + sizeof(uint64_t)));
    assert_int_equal(traffic.messages, 2 * others);
    free(tally.times_received);
    exchange_destroy(exchange);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_item_arrives_once_even_when_all_go_to_one_rank),
        cmocka_unit_test(tables_answer_for_wide_labels),
        cmocka_unit_test(a_piggyback_counts_every_rank_once),
        cmocka_unit_test(gathers_and_reductions_have_every_rank_once),
        cmocka_unit_test(a_halo_brings_the_entries_that_were_ordered),
        cmocka_unit_test(the_tally_counts_what_leaves_the_rank),
    };
    return run_mpi_tests(tests);
}
