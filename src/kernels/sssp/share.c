// Tells every rank the replicated vertices' new distances. In a large job those vertices are
// several times as many as a rank owns, so a bitmap says which have changed, and only their
// distances travel.
#include "kernels/sssp/sweep.h"

enum { WORDS_A_CHUNK = 256 };

// A word with so many changes goes whole, since a copy is quicker than a walk over its bits.
enum { MANY_CHANGES = 40 };

// What one rank says about some words of its numbers.
typedef struct {
    uint64_t *bits;
    uint64_t *before; // by word: the distances of earlier words
    float *distances;
} Block;

// The ranks' blocks borrow the memory of the search's list, in rank order.
typedef struct {
    const Sssp *sssp;
    size_t first, words;
    size_t block_bytes;
} Sharing;

static Block block_of(const Sharing *sharing, size_t rank) {
    uint64_t *bits = (uint64_t *)((char *)sharing->sssp->list + rank * sharing->block_bytes);
    return (Block){bits, bits + sharing->words, (float *)(bits + 2 * sharing->words)};
}

static float *word_of_distances(const Sharing *sharing, size_t rank, size_t word) {
    Owned first = {(uint32_t)rank, (Index)(64 * (sharing->first + word))};
    return sharing->sssp->distances + replicated_column(&sharing->sssp->graph->columns, first);
}

static uint64_t bits_to_send(const Sharing *sharing, size_t word) {
    uint64_t changed = sharing->sssp->pull.changed[sharing->first + word];
    return count_bits(changed) >= MANY_CHANGES ? UINT64_MAX : changed;
}

static uint64_t count_distances(void *context, size_t begin, size_t end) {
    uint64_t count = 0;
    for (size_t word = begin; word < end; word++)
        count += (uint64_t)count_bits(bits_to_send(context, word));
    return count;
}

static uint64_t pack_bits(void *context, size_t begin, size_t end) {
    const Sharing *sharing = context;
    const Block block = block_of(sharing, sharing->sssp->graph->columns.rank);
    for (size_t word = begin; word < end; word++) {
        block.bits[word] = bits_to_send(sharing, word);
        block.before[word] = (uint64_t)count_bits(block.bits[word]);
    }
    return 0;
}

static uint64_t pack_distances(void *context, size_t begin, size_t end) {
    const Sharing *sharing = context;
    const size_t rank = sharing->sssp->graph->columns.rank;
    const Block block = block_of(sharing, rank);
    for (size_t word = begin; word < end; word++) {
        const float *from = word_of_distances(sharing, rank, word);
        float *to = block.distances + block.before[word];
        if (block.bits[word] == UINT64_MAX)
            memcpy(to, from, 64 * sizeof(float));
        else
            for (uint64_t bits = block.bits[word]; bits;)
                *to++ = from[take_lowest_bit(&bits)];
    }
    return 0;
}

static uint64_t unpack(void *context, size_t begin, size_t end) {
    const Sharing *sharing = context;
    for (size_t i = begin; i < end; i++) {
        size_t rank = i / sharing->words;
        size_t word = i % sharing->words;
        const Block block = block_of(sharing, rank);
        const float *from = block.distances + block.before[word];
        float *to = word_of_distances(sharing, rank, word);
        if (block.bits[word] == UINT64_MAX)
            memcpy(to, from, 64 * sizeof(float));
        else
            for (uint64_t bits = block.bits[word]; bits;)
                to[take_lowest_bit(&bits)] = *from++;
    }
    return 0;
}

// Halves the words until the fullest rank's block fits. Returns whether any rank has a change.
static bool size_blocks(Sharing *sharing) {
    const Group *all = &sharing->sssp->graph->grid->all;
    for (;; sharing->words = divide_up(sharing->words, 2)) {
        int64_t most = (int64_t)parallel_for(sharing->words, (size_t)16 * WORDS_A_CHUNK,
                                             count_distances, sharing);
        group_max(all, &most, 1);
        sharing->block_bytes =
            2 * sharing->words * sizeof(uint64_t) + round_up((size_t)most, 2) * sizeof(float);
        if (most == 0 || sharing->block_bytes * (size_t)all->size <=
                             sharing->sssp->list_capacity * sizeof(Index))
            return most > 0;
    }
}

void share_changes(const Sssp *sssp, size_t first, size_t end) {
    const Group *all = &sssp->graph->grid->all;
    end = all->size > 1 ? min_size(end, sssp->graph->columns.replicated_numbers / 64) : 0;
    for (Sharing sharing = {sssp, first, end, 0}; sharing.first < end;
         sharing.first += sharing.words) {
        sharing.words = min_size(sharing.words, end - sharing.first);
        if (!size_blocks(&sharing))
            continue;
        parallel_for(sharing.words, (size_t)16 * WORDS_A_CHUNK, pack_bits, &sharing);
        parallel_prefix_sum(block_of(&sharing, (size_t)all->rank).before, sharing.words);
        parallel_for(sharing.words, WORDS_A_CHUNK, pack_distances, &sharing);
        group_gather_in_place(all, sssp->list, sharing.block_bytes);
        parallel_for(sharing.words * (size_t)all->size, WORDS_A_CHUNK, unpack, &sharing);
    }
}
