// A set of this rank's vertices that wait to push, in no order.
#pragma once

#include "base/arena.h"
#include "graph/layout.h"

typedef struct {
    Index *numbers;
    size_t size;
    uint64_t *members; // bitmap by number
    float least;       // no member's distance was lower when it was last added or kept
} Queue;

enum { QUEUE_BATCH = 2048 };

// For the numbers below `vertices`.
Queue queue_lay_out(Arena *arena, size_t vertices);

// Adds those of at most QUEUE_BATCH vertices that are not in yet. `least` is the lowest distance
// among them all. Any thread may call it.
void queue_add(Queue *queue, const Index *numbers, size_t count, float least);

// Empties the queue, and returns how many there were. They stay in `numbers` until one is added.
size_t queue_clear(Queue *queue);

// Empties the queue into `*list` by trading buffers with it, and returns how many there were.
size_t queue_take_all(Queue *queue, Index **list);

typedef struct {
    const Columns *columns;
    const float *distances; // by column
    float begin, end;
} Bucket;

// Removes the vertices nearer than the bucket's end, and adds those that lie in it to `to`.
// `*spare` is a buffer to trade.
void queue_move_bucket(Queue *queue, const Bucket *bucket, Queue *to, Index **spare);
