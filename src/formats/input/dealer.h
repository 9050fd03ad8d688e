// For a file that only rank 0 can read, such as a pipe: spreads its edges over all ranks, as equal
// runs in the file's order.
#pragma once

#include "formats/input/reading.h"

typedef struct Dealer Dealer;

// Every rank makes one, once it knows whether reading->edges is weighted.
Dealer *dealer_create(Reading *reading);

// Rank 0 calls it after each block: sends most of reading->edges to other ranks. False if the ranks
// cannot hold them.
bool dealer_pass_on(Dealer *dealer);

// Collective. The other ranks call it at once, and receive their edges inside it. Leaves each rank
// its run in reading->edges, and frees the dealer.
void dealer_finish(Dealer *dealer);
