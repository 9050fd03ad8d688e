// Completes the RowIndex of layout.h from its bitmap.
#include "base/memory.h"
#include "base/parallel.h"
#include "graph/build.h"

enum { WORDS_A_CHUNK = 128 };

static uint64_t count_present(void *context, size_t begin, size_t end) {
    const RowIndex *index = context;
    for (size_t word = begin; word < end; word++)
        index->rows_before[word] = count_bits(index->present[word]);
    return 0;
}

static uint64_t list_numbers(void *context, size_t begin, size_t end) {
    const Graph *graph = context;
    const RowIndex *index = &graph->index;
    for (size_t word = begin; word < end; word++) {
        uint32_t *numbers = index->numbers + index->rows_before[word];
        size_t first = word * 64 % graph->numbering.stride;
        for (uint64_t bits = index->present[word]; bits;)
            *numbers++ = (uint32_t)(first + take_lowest_bit(&bits));
    }
    return 0;
}

static size_t slot_words(const Graph *graph) {
    return graph->numbering.stride / 64 * (size_t)graph->grid->row.size;
}

void row_index_begin(Graph *graph) {
    graph->index = (RowIndex){.present = NEW_PLACED_ARRAY(uint64_t, slot_words(graph))};
}

void row_index_finish(Graph *graph) {
    RowIndex *index = &graph->index;
    size_t words = slot_words(graph);
    index->rows_before = NEW_PLACED_ARRAY(uint64_t, words + 1);
    parallel_for(words, WORDS_A_CHUNK, count_present, index);
    graph->rows.count = parallel_prefix_sum(index->rows_before, words + 1);
    index->numbers = NEW_PLACED_ARRAY(uint32_t, graph->rows.count);
    parallel_for(words, WORDS_A_CHUNK, list_numbers, graph);
}

void row_index_destroy(RowIndex *index) {
    array_destroy(index->present);
    array_destroy(index->rows_before);
    array_destroy(index->numbers);
}
