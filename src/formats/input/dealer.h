// Spreads the edges that rank 0 reads alone over all ranks, as equal runs in the file's order.
#pragma once

#include "formats/input/reading.h"

typedef struct Dealer Dealer;

// Every rank makes one, once it knows whether reading->edges is weighted.
Dealer *dealer_create(Reading *reading);

// Rank 0, now and then: hands out most of reading->edges. False if the ranks cannot hold them.
bool dealer_pass_on(Dealer *dealer);

// Collective; the other ranks receive in here. Leaves each its run in reading->edges, and frees the
// dealer.
void dealer_finish(Dealer *dealer);
