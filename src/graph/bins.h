// Gives scattered updates locality in memory (propagation blocking). Threads drop items into bins,
// and a full bin is applied in one go, under its lock: it then touches few pages and needs no
// atomics.
#pragma once

#include "comm/exchange.h"

typedef struct Bins Bins;

// How many bins give locality, with threads seldom wanting the same one. A power of two.
size_t bins_wanted(int threads);

// `items` is about how many will come. `apply` gets at most EXCHANGE_SLICE items a call. No two
// threads apply the same bin at once, unless it is one of the `unlocked_bins` that follow the
// others.
Bins *bins_create(size_t locked_bins, size_t unlocked_bins, size_t item_size, size_t items,
                  Receiver *apply, void *context);
double bins_bytes(double items, int threads, size_t item_size);

// Any thread may call it.
void bins_add(Bins *bins, const void *items, const uint32_t *bin_of_item, size_t count);

void bins_flush(Bins *bins); // applies what is left
void bins_destroy(Bins *bins);
