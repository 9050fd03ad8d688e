// A standing order for bits of other ranks' bitmaps: use it when the same bits are wanted again and
// again. Who wants which bit is settled once; after that a refresh moves one bit for each, and no
// name. The bits are in tiers, and a refresh may stop after any tier. On a grid they are relayed
// like an exchange's items.
#pragma once

#include "base/index.h"
#include "comm/group.h"

typedef struct Halo Halo;

typedef struct {
    Index bit;
    uint32_t member : 28, tier : 4;
} HaloBit;

static inline HaloBit halo_bit(Index bit, uint32_t member, uint32_t tier) {
    return (HaloBit){bit, member & 0xfffffff, tier & 0xf};
}

// Collective. This rank will find wanted[i] at bit positions[i] of what a refresh writes.
Halo *halo_create(const Group *group, const HaloBit *wanted, size_t count, size_t tiers,
                  Index *positions);
void halo_destroy(Halo *halo);

size_t halo_words(const Halo *halo);         // that a refresh writes
size_t halo_scratch_words(const Halo *halo); // and needs besides

// Sets a bit for each of 64 * `words` positions: is it set in the bitmap?
typedef void BitPicker(const Index *positions, size_t words, const uint64_t *bitmap,
                       uint64_t *bits);

// Collective. Writes the bits of the first so many tiers, and leaves the others as they are.
// `bitmap` is this member's; NULL stands for one that is all clear.
void halo_refresh(const Halo *halo, size_t tiers, const uint64_t *bitmap, BitPicker *pick,
                  uint64_t *scratch, uint64_t *wanted);
