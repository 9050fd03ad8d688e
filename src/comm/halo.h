// The halo exchange: use it when the same entries of other ranks' arrays are wanted again and
// again. An entry is a bit, or a float. Who wants which is settled once; after that a refresh moves
// only the entries, packed, without their indices. The caller ranks them in tiers, and may refresh
// only some tiers. On a grid they are relayed like an exchange's items.
#pragma once

#include "base/index.h"
#include "comm/group.h"

typedef struct Halo Halo;

typedef struct {
    Index index;
    uint32_t member : 28, tier : 4;
} HaloEntry;

static inline HaloEntry halo_entry(Index index, uint32_t member, uint32_t tier) {
    return (HaloEntry){index, member & 0xfffffff, tier & 0xf};
}

// Collective. This rank will find wanted[i] at entry positions[i] of what a refresh writes.
Halo *halo_create(const Group *group, const HaloEntry *wanted, size_t count, size_t tiers,
                  Index *positions);
void halo_destroy(Halo *halo);

// A word is 64 entries.
size_t halo_words(const Halo *halo);         // that a refresh writes
size_t halo_scratch_words(const Halo *halo); // that it needs as `scratch`

// Gathers bits: bit i of `bits` becomes bit positions[i] of `bitmap`, for 64 * `words` positions.
typedef void BitPicker(const Index *positions, size_t words, const uint64_t *bitmap,
                       uint64_t *bits);

// Both are collective, and leave the other tiers as they are. This one writes the first `tiers`
// tiers. `bitmap` is this member's; NULL stands for one that is all clear.
void halo_refresh_bits(const Halo *halo, size_t tiers, const uint64_t *bitmap, BitPicker *pick,
                       uint64_t *scratch, uint64_t *wanted);
// Writes one tier.
void halo_refresh_floats(const Halo *halo, size_t tier, const float *values, float *scratch,
                         float *wanted);
