// Merges repeated questions, so that the owner of a tree's root or of a star's centre does not
// answer for the whole graph.
#pragma once

#include <stddef.h>
#include <stdint.h>

// Moves the distinct items to the front, in order, and returns how many they are. Item i is then at
// places[i].
size_t merge_repeats(char *items, size_t count, size_t size, uint32_t *places);

// Turns the answers to the distinct items into one for each of the `count` that there were.
void repeat_answers(char *answers, size_t count, size_t size, const uint32_t *places);
