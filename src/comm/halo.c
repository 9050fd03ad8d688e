#include "comm/halo.h"

#include "base/bitmap.h"
#include "base/gather.h"
#include "base/memory.h"
#include "base/parallel.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

enum { WORDS_A_CHUNK = 128 };

// The layout of an MPI_Alltoallv buffer: a stretch of words for each member, in rank order, and
// within it one part for each tier.
typedef struct {
    uint64_t *begins;    // by member, then tier; and the end
    int *counts, *first; // by member, for MPI
} Stretches;

// One MPI_Alltoallv of a refresh; a grid needs two. An "order" is a HaloEntry that a rank has asked
// for. Orders travel once, in halo_create, and the opposite way to the entries.
typedef struct {
    Group group;
    uint32_t partners; // the members that orders go to; a row's guests get none
    size_t tiers;
    Stretches given, wanted;
    Index *picks; // 64 for each word that is given: where its entries lie in this leg's input
} Leg;

struct Halo {
    size_t leg_count;
    Leg legs[2]; // in the order in which the entries take them
};

static size_t parts_of(const Leg *leg) {
    return (size_t)leg->group.size * leg->tiers;
}

static Stretches stretches_create(const Leg *leg) {
    size_t members = (size_t)leg->group.size;
    return (Stretches){allocate(parts_of(leg) + 1, sizeof(uint64_t)),
                       allocate(members, sizeof(int)), allocate(members, sizeof(int))};
}

static void stretches_destroy(const Stretches *stretches) {
    free(stretches->begins);
    free(stretches->counts);
    free(stretches->first);
}

static size_t words_of(const Leg *leg, const Stretches *stretches) {
    return stretches->begins[parts_of(leg)];
}

// Which tiers travel, and in what words.
typedef struct {
    size_t first_tier, end_tier;
    size_t word_bytes;
} Load;

// Sets MPI's counts and displacements, and returns how many of those words are for other members.
static size_t choose_tiers(const Leg *leg, const Stretches *stretches, Load load) {
    size_t words = 0;
    for (int m = 0; m < leg->group.size; m++) {
        const uint64_t *begins = stretches->begins + (size_t)m * leg->tiers;
        stretches->first[m] = (int)begins[load.first_tier];
        stretches->counts[m] = (int)(begins[load.end_tier] - begins[load.first_tier]);
        words += m == leg->group.rank ? 0 : (size_t)stretches->counts[m];
    }
    return words;
}

static void carry(const Leg *leg, Load load, const void *out, const Stretches *sent, void *in,
                  const Stretches *taken) {
    const Group *group = &leg->group;
    size_t words = choose_tiers(leg, sent, load);
    choose_tiers(leg, taken, load);
    double began = traffic_begin(group);
    MPI_Datatype word = MPI_UINT64_T;
    if (load.word_bytes != sizeof(uint64_t)) {
        MPI_Type_contiguous((int)load.word_bytes, MPI_BYTE, &word);
        MPI_Type_commit(&word);
    }
    MPI_Alltoallv(out, sent->counts, sent->first, word, in, taken->counts, taken->first, word,
                  group->comm);
    if (load.word_bytes != sizeof(uint64_t))
        MPI_Type_free(&word);
    traffic_end(group, began, words * load.word_bytes, (uint64_t)group->size - 1);
}

// A counting sort of the orders by partner and tier. An order goes to the partner in its member's
// column, and from there on it names only the row.
typedef struct {
    const Leg *leg;
    const HaloEntry *orders;
    size_t share;    // of the orders, for one thread
    size_t *cursors; // by share, then part
    Index *positions;
    HaloEntry *sorted;
} Sort;

static uint64_t count_orders(void *context, size_t begin, size_t end) {
    const Sort sort = *(const Sort *)context;
    const uint32_t partners = sort.leg->partners;
    const size_t tiers = sort.leg->tiers;
    size_t *counts = sort.cursors + begin / sort.share * parts_of(sort.leg);
    for (size_t i = begin; i < end; i++)
        counts[sort.orders[i].member % partners * tiers + sort.orders[i].tier]++;
    return 0;
}

static uint64_t place_orders(void *context, size_t begin, size_t end) {
    const Sort sort = *(const Sort *)context;
    const uint32_t partners = sort.leg->partners;
    const size_t tiers = sort.leg->tiers;
    size_t *cursors = sort.cursors + begin / sort.share * parts_of(sort.leg);
    for (size_t i = begin; i < end; i++) {
        HaloEntry order = sort.orders[i];
        size_t position = cursors[order.member % partners * tiers + order.tier]++;
        sort.positions[i] = (Index)position;
        sort.sorted[position] = halo_entry(order.index, order.member / partners, order.tier);
    }
    return 0;
}

// Pads each part to whole words, with orders for entry 0.
// NOLINTBEGIN(readability-non-const-parameter): written through Sort
static HaloEntry *sort_orders(const Leg *leg, const HaloEntry *orders, size_t count,
                              Index *positions) {
    const size_t shares = (size_t)omp_get_max_threads();
    const size_t parts = parts_of(leg);
    uint64_t *begins = leg->wanted.begins;
    Sort sort = {leg,       orders, count / shares + 1, allocate(shares * parts, sizeof(size_t)),
                 positions, NULL};
    parallel_for(count, sort.share, count_orders, &sort);
    for (size_t part = 0; part < parts; part++) {
        size_t position = 64 * begins[part];
        for (size_t share = 0; share < shares; share++) {
            size_t orders_here = sort.cursors[share * parts + part];
            sort.cursors[share * parts + part] = position;
            position += orders_here;
        }
        begins[part + 1] = bitmap_words(position);
    }
    sort.sorted = NEW_ARRAY(HaloEntry, 64 * begins[parts]);
    parallel_for(count, sort.share, place_orders, &sort);
    free(sort.cursors);
    return sort.sorted;
}
// NOLINTEND(readability-non-const-parameter)

static void tell_sizes(const Leg *leg) {
    uint64_t *given = leg->given.begins;
    for (size_t part = 0; part < parts_of(leg); part++)
        given[part] = leg->wanted.begins[part + 1] - leg->wanted.begins[part];
    uint64_t *sizes = allocate(parts_of(leg), sizeof *sizes);
    MPI_Alltoall(given, (int)leg->tiers, MPI_UINT64_T, sizes, (int)leg->tiers, MPI_UINT64_T,
                 leg->group.comm);
    given[0] = 0;
    for (size_t part = 0; part < parts_of(leg); part++)
        given[part + 1] = given[part] + sizes[part];
    free(sizes);
}

// Sends the orders, and returns those that this rank gets.
static HaloEntry *leg_create(Leg *leg, const HaloEntry *orders, size_t count, Index *positions) {
    leg->given = stretches_create(leg);
    leg->wanted = stretches_create(leg);
    HaloEntry *sorted = sort_orders(leg, orders, count, positions);
    tell_sizes(leg);
    HaloEntry *received = NEW_ARRAY(HaloEntry, 64 * words_of(leg, &leg->given));
    carry(leg, (Load){0, leg->tiers, 64 * sizeof *orders}, sorted, &leg->wanted, received,
          &leg->given);
    array_destroy(sorted);
    leg->picks = NEW_PLACED_ARRAY(Index, 64 * words_of(leg, &leg->given));
    return received;
}

typedef struct {
    const HaloEntry *orders;
    Index *picks;
} Filing;

static uint64_t file_orders(void *context, size_t begin, size_t end) {
    const Filing *job = context;
    for (size_t i = begin; i < end; i++)
        job->picks[i] = job->orders[i].index;
    return 0;
}

Halo *halo_create(const Group *group, const HaloEntry *wanted, size_t count, size_t tiers,
                  Index *positions) {
    const Lines *lines = group->lines;
    Halo *halo = NEW(Halo);
    halo->leg_count = lines ? 2 : 1;
    Leg *first = &halo->legs[0];
    Leg *last = &halo->legs[halo->leg_count - 1];
    *last = (Leg){.group = lines ? lines->row : *group,
                  .partners = (uint32_t)(lines ? lines->columns : group->size),
                  .tiers = tiers};
    HaloEntry *orders = leg_create(last, wanted, count, positions);
    if (lines) {
        HaloEntry *relayed = orders;
        *first =
            (Leg){.group = lines->column, .partners = (uint32_t)lines->column.size, .tiers = tiers};
        orders = leg_create(first, relayed, 64 * words_of(last, &last->given), last->picks);
        array_destroy(relayed);
    }
    parallel_for(64 * words_of(first, &first->given), (size_t)64 * WORDS_A_CHUNK, file_orders,
                 &(Filing){orders, first->picks});
    array_destroy(orders);
    return halo;
}

void halo_destroy(Halo *halo) {
    for (size_t i = 0; halo && i < halo->leg_count; i++) {
        stretches_destroy(&halo->legs[i].given);
        stretches_destroy(&halo->legs[i].wanted);
        array_destroy(halo->legs[i].picks);
    }
    free(halo);
}

size_t halo_words(const Halo *halo) {
    const Leg *last = &halo->legs[halo->leg_count - 1];
    return words_of(last, &last->wanted);
}

size_t halo_scratch_words(const Halo *halo) {
    size_t words = 0;
    for (const Leg *leg = halo->legs; leg < halo->legs + halo->leg_count; leg++)
        words += words_of(leg, &leg->given) + words_of(leg, &leg->wanted);
    return words - halo_words(halo);
}

typedef struct {
    Load load;
    BitPicker *pick; // NULL for floats
    const void *from;
    char *given;
    const Leg *leg;
} Picking;

static uint64_t pick_chunk(void *context, size_t begin, size_t end) {
    const Picking *job = context;
    const Leg *leg = job->leg;
    const uint64_t *begins = leg->given.begins;
    size_t member = (first_at_least(begins, parts_of(leg) + 1, begin + 1) - 1) / leg->tiers;
    for (begins += member * leg->tiers; begins[0] < end; begins += leg->tiers) {
        size_t first = max_size(begins[job->load.first_tier], begin);
        size_t words = max_size(min_size(begins[job->load.end_tier], end), first) - first;
        void *to = job->given + first * job->load.word_bytes;
        if (!job->from)
            memset(to, 0, words * job->load.word_bytes);
        else if (job->pick)
            job->pick(leg->picks + 64 * first, words, job->from, to);
        else
            gather_values(to, job->from, sizeof(float), leg->picks + 64 * first, 64 * words);
    }
    return 0;
}

// `given` begins as the scratch space.
static void refresh(const Halo *halo, Picking job, void *wanted) {
    for (size_t i = 0; i < halo->leg_count; i++) {
        const Leg *leg = job.leg = &halo->legs[i];
        size_t given = words_of(leg, &leg->given);
        char *arriving =
            i + 1 == halo->leg_count ? wanted : job.given + given * job.load.word_bytes;
        parallel_for(given, WORDS_A_CHUNK, pick_chunk, &job);
        carry(leg, job.load, job.given, &leg->given, arriving, &leg->wanted);
        job.from = arriving;
        job.given = arriving + words_of(leg, &leg->wanted) * job.load.word_bytes;
    }
}

void halo_refresh_bits(const Halo *halo, size_t tiers, const uint64_t *bitmap, BitPicker *pick,
                       uint64_t *scratch, uint64_t *wanted) {
    refresh(halo, (Picking){{0, tiers, sizeof(uint64_t)}, pick, bitmap, .given = (char *)scratch},
            wanted);
}

void halo_refresh_floats(const Halo *halo, size_t tier, const float *values, float *scratch,
                         float *wanted) {
    refresh(halo,
            (Picking){{tier, tier + 1, 64 * sizeof(float)}, NULL, values, .given = (char *)scratch},
            wanted);
}
