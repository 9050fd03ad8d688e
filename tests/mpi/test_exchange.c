// The exchanges and collectives, also with a message limit so low that everything goes in pieces,
// as it does past 2^31 bytes.
#include "base/atomic.h"
#include "base/memory.h"
#include "comm/vertex_table.h"
#include "tests/support/mpi_tests.h"
#include "tests/support/test_graphs.h"

#include <stdlib.h>

static Group world_with_limit(size_t message_limit) {
    Group group = group_of(MPI_COMM_WORLD);
    group.message_limit = message_limit;
    return group;
}

static const size_t limits[] = {1 << 30, 4099};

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

// Rank r has r half-rounds and a bit, so ranks run out at different times.
static size_t items_of(int rank, size_t capacity) {
    return (size_t)(rank + 1) * capacity / 2 + 7;
}

static void check_delivery(const Group *group, bool all_to_one) {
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
    } while (exchange_deliver(exchange, posted < mine, tally_items, &tally));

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

static void every_item_arrives_once_even_when_all_go_to_one_rank(void **state) {
    (void)state;
    for (size_t i = 0; i < 2 * COUNT_OF(limits); i++) {
        Group group = world_with_limit(limits[i / 2]);
        check_delivery(&group, i % 2);
    }
}

static void tables_answer_for_wide_labels(void **state) {
    (void)state;
    for (size_t l = 0; l < COUNT_OF(limits); l++) {
        Group group = world_with_limit(limits[l]);
        Partition partition = partition_make((int64_t)1 << 40, 10007, group.size);
        VertexTable table = vertex_table_create(&group, &partition, sizeof(int64_t));
        for (size_t i = 0; i < partition_size(&partition, group.rank); i++)
            ((int64_t *)table.own)[i] = -(partition_begin(&partition, group.rank) + (int64_t)i);
        vertex_table_publish(&table);

        size_t count = (size_t)(group.size - 1 - group.rank) * 15000 + (group.rank == 0);
        int64_t *labels = allocate(count, sizeof *labels);
        int64_t *values = allocate(count, sizeof *values);
        uint64_t seed = (uint64_t)group.rank;
        for (size_t i = 0; i < count; i++)
            labels[i] = partition.first + (int64_t)test_random(&seed) % partition.count;
        vertex_table_fetch(&table, labels, count, values);
        for (size_t i = 0; i < count; i++)
            assert_int_equal(values[i], -labels[i]);
        free(labels);
        free(values);
        vertex_table_destroy(&table);
    }
}

static void rings_pass_messages_of_unequal_length_in_pieces(void **state) {
    (void)state;
    Group group = world_with_limit(10);
    int previous = (group.rank + group.size - 1) % group.size;
    int out[64];
    int in[64] = {0};
    for (int i = 0; i < 64; i++)
        out[i] = 100 * group.rank + i + 1;
    group_pass_on(&group, out, (size_t)(5 * group.rank + 3) * sizeof *out, in,
                  (size_t)(5 * previous + 3) * sizeof *in);
    for (int i = 0; i < 64; i++)
        assert_int_equal(in[i], i < 5 * previous + 3 ? 100 * previous + i + 1 : 0);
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
        cmocka_unit_test(rings_pass_messages_of_unequal_length_in_pieces),
        cmocka_unit_test(the_tally_counts_what_leaves_the_rank),
    };
    return run_mpi_tests(tests);
}
