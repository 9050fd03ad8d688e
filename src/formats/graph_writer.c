// In each round every rank generates and encodes the next few spans, which are then appended in
// rank order.
#include "formats/graph_writer.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "base/parallel.h"
#include "base/scratch.h"
#include "comm/shared_file.h"
#include "formats/graph_encoding.h"
#include "generator/generator.h"

#include <string.h>

enum { SPANS_A_ROUND = 256, ROUND_TUPLES = SPANS_A_ROUND * TUPLE_SPAN, SHORTEST_LINE = 4 };

typedef struct {
    Encoding encoding;
    SharedFile file;
} Output;

typedef struct {
    const Encoding *encoding;
    const Generator *generator;
    int64_t first;
    char *bytes; // encoding_capacity for each span
    size_t lengths[SPANS_A_ROUND];
} Round;

static uint64_t encode_one_span(void *context, size_t begin, size_t end) {
    Round *round = context;
    size_t index = begin / TUPLE_SPAN;
    SCRATCH(TupleBuffer, buffer, 1);
    generator_fill(round->generator, round->first + (int64_t)begin, end - begin, buffer->tuples,
                   round->encoding->weighted ? buffer->weights : NULL);
    round->lengths[index] =
        encode_span(round->encoding, (TupleSpan){buffer->tuples, buffer->weights, end - begin},
                    round->bytes + index * encoding_capacity(round->encoding));
    return 0;
}

// Leaves the bytes of `count` tuples at the start of the round's buffer, and returns their length.
static size_t encode_round(Round *round, size_t count) {
    parallel_for(count, TUPLE_SPAN, encode_one_span, round);
    size_t length = 0;
    for (size_t i = 0; i < divide_up(count, TUPLE_SPAN); i++) {
        memmove(round->bytes + length, round->bytes + i * encoding_capacity(round->encoding),
                round->lengths[i]);
        length += round->lengths[i];
    }
    return length;
}

static bool write_tuples(Output *output, const Generation *generation, Progress *progress,
                         Problem *problem) {
    const Group *group = &output->file.group;
    size_t total = (size_t)recipe_tuples(&generation->recipe);
    Generator *generator = generator_create(&generation->recipe, generation->simd);
    Round round = {.encoding = &output->encoding, .generator = generator};
    round.bytes = array_create(SPANS_A_ROUND, encoding_capacity(round.encoding));
    size_t header = encode_header(round.encoding, &generation->recipe, round.bytes);
    bool written =
        shared_file_append(&output->file, round.bytes, group->rank ? 0 : header, problem);
    progress_begin(progress, "writing");
    for (size_t done = 0; written && done < total; done += (size_t)group->size * ROUND_TUPLES) {
        progress_update(progress, (double)done / (double)total);
        size_t count = min_size(total - done, (size_t)group->size * ROUND_TUPLES);
        size_t begin = share_begin(count, group->size, group->rank);
        round.first = (int64_t)(done + begin);
        size_t length =
            encode_round(&round, share_begin(count, group->size, group->rank + 1) - begin);
        written = shared_file_append(&output->file, round.bytes, length, problem);
    }
    progress_end(progress);
    array_destroy(round.bytes);
    generator_destroy(generator);
    return written;
}

static bool open_output(Output *output, const Group *group, const Generation *generation,
                        const char *path, Overwrite overwrite, Problem *problem) {
    const Encoding *encoding = &output->encoding;
    size_t a_tuple =
        encoding->format == FORMAT_BINARY ? column_size(encoding->column) : SHORTEST_LINE;
    int64_t least = encoding->gzipped ? 0 : recipe_tuples(&generation->recipe) * (int64_t)a_tuple;
    return shared_file_open(&output->file, group, path, overwrite, least, problem);
}

static bool write_one_file(Encoding encoding, const Group *group, const Generation *generation,
                           const char *path, Overwrite overwrite, Progress *progress,
                           Problem *problem) {
    Output output = {.encoding = encoding};
    if (!open_output(&output, group, generation, path, overwrite, problem))
        return false;
    write_tuples(&output, generation, progress, problem);
    return shared_file_close(&output.file, problem);
}

static Encoding column_encoding(Column column) {
    return (Encoding){FORMAT_BINARY, column, .weighted = column == COLUMN_WEIGHTS};
}

bool graph_write_column(const Group *group, const Generation *generation, Column column,
                        const char *path, Progress *progress, Problem *problem) {
    return write_one_file(column_encoding(column), group, generation, path, KEEP_EXISTING, progress,
                          problem);
}

static Encoding choose_encoding(const char *path, FormatChoice choice, bool weighted) {
    NameHint hint = graph_name_hint(path);
    GraphFormat format = choice.format;
    if (choice.separator)
        hint.separator = choice.separator;
    if (format == FORMAT_AUTO)
        format = name_promises_text(hint) ? hint.format : FORMAT_BINARY;
    if (format != FORMAT_EDGE_LIST)
        hint.separator = ' ';
    return (Encoding){format, COLUMN_TUPLES, hint.separator, weighted, hint.gzipped};
}

// The tuples' file is renamed into place last, so that a failure while writing the weights leaves
// both old files as they were.
bool graph_write(const Group *group, const Generation *generation, const char *path,
                 FormatChoice choice, Progress *progress, Problem *problem) {
    if (choice.format > FORMAT_MATRIX_MARKET)
        return problem_set(problem, STATUS_USAGE,
                           "%s files can be read but not written; the formats to write are "
                           "binary, edge-list and matrix-market",
                           graph_format_names[choice.format]);
    NameHint hint = graph_name_hint(path);
    if (path[hint.length] && !hint.gzipped)
        return problem_set(problem, STATUS_USAGE,
                           "%s files can be read but not written; end the name in .gz",
                           path + hint.length);
    Output output = {.encoding = choose_encoding(path, choice, generation->weighted)};
    if (!encoding_check(&output.encoding, path, problem) ||
        !open_output(&output, group, generation, path, REPLACE_EXISTING, problem))
        return false;
    bool written = write_tuples(&output, generation, progress, problem);
    if (written && output.encoding.format == FORMAT_BINARY && generation->weighted)
        write_one_file(column_encoding(COLUMN_WEIGHTS), group, generation,
                       column_path(path, COLUMN_WEIGHTS).text, REPLACE_EXISTING, progress, problem);
    return shared_file_close(&output.file, problem);
}
