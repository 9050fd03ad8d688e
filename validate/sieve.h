// The inner loop of breadth-first validation. It passes the tuples about which the one-byte marks
// say everything: inside the partition, at most one level apart, no self-loop and nobody's link to
// a parent. The others, about one in twelve, are kept for the full check.
#pragma once

#include "comm/partition.h"
#include "tuples/tuple_list.h"

typedef struct {
    uint64_t reached_and_passed;
    size_t count;
    uint16_t kept[TUPLE_SPAN]; // positions in the span
} Sifted;

void sift_tuples(const Partition *partition, const uint8_t *marks, TupleSpan span, Sifted *sifted);
