// The halo exchange, of single bits: use it when the same bits of other ranks' bitmaps are wanted
// again and again. Who wants which bit is settled once; after that a refresh moves only the bits,
// packed, without their indices. The caller ranks the bits in tiers, and may refresh only the first
// few tiers. On a grid the bits are relayed like an exchange's items.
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
size_t halo_scratch_words(const Halo *halo); // that it needs as `scratch`

// Gathers bits: bit i of `bits` becomes bit positions[i] of `bitmap`, for 64 * `words` positions.
typedef void BitPicker(const Index *positions, size_t words, const uint64_t *bitmap,
                       uint64_t *bits);

// Collective. Writes the bits of the first `tiers` tiers, and leaves the others as they are.
// `bitmap` is this member's; NULL stands for one that is all clear.
void halo_refresh(const Halo *halo, size_t tiers, const uint64_t *bitmap, BitPicker *pick,
                  uint64_t *scratch, uint64_t *wanted);
