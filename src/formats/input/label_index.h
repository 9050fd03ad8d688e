// Numbers the distinct 64-bit labels of all ranks from 0, in ascending order. Each label is kept by
// one rank. Every call is collective.
#pragma once

#include "comm/group.h"

typedef struct LabelIndex LabelIndex;

LabelIndex *label_index_create(const Group *group, const uint64_t *labels, size_t count);
void label_index_destroy(LabelIndex *index);

// Not collective.
uint64_t label_index_size(const LabelIndex *index);
int compare_labels(const void *a, const void *b); // for qsort

// Each gives UINT64_MAX for what the index lacks, and may write its answers over its questions.
void label_index_numbers(const LabelIndex *index, const uint64_t *labels, size_t count,
                         uint64_t *numbers);
void label_index_labels(const LabelIndex *index, const uint64_t *numbers, size_t count,
                        uint64_t *labels);
