// Files of fixed-size records: the reference's edge files, and plain arrays of labels.
#include "base/memory.h"
#include "base/numbers.h"
#include "comm/file_copies.h"
#include "comm/group.h"
#include "formats/input/dealer.h"
#include "formats/input/doubts.h"
#include "tuples/tuple_file.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { BLOCK_EDGES = 1 << 16, LARGEST_RECORD = 16 };

typedef struct {
    Reading *reading;
    ByteFile *records, *weights; // the second is NULL unless they are wanted and a file apart
    ColumnPath weights_path;
    size_t record_size;
    uint64_t position; // of the next edge in the file
    uint32_t *block;
} BinaryReader;

static size_t record_size(GraphFormat format) {
    return format == FORMAT_PAIRS32 ? 8 : format == FORMAT_PAIRS64 ? 16 : 12;
}

static bool refuse_length(const BinaryReader *reader) {
    return REFUSE(reader->reading, 0,
                  "this is read as binary records of %zu bytes, but is truncated or has others; %s",
                  reader->record_size, binary_advice);
}

// Arrays of small labels, read as the reference's tuples, give labels past 2^32 in most tuples.
static bool is_plain_array(const ByteFile *file) {
    uint32_t words[FILE_HEAD / sizeof(uint32_t)];
    size_t count = file->head_length / sizeof *words;
    memcpy(words, file->head, sizeof words);
    size_t wide = 0;
    bool small_ends = true;
    bool small_thirds = true;
    bool float_thirds = true;
    for (size_t i = 0; i < count; i++) {
        bool small = words[i] < 1 << 28;
        small_ends &= i % 3 == 2 || small;
        small_thirds &= i % 3 != 2 || small;
        float_thirds &=
            i % 3 != 2 || words[i] == 0 || (words[i] >> 24 >= 0x30 && words[i] >> 24 < 0x50);
        wide += i % 3 == 2 && words[i] != 0;
    }
    return wide >= 2 && 4 * wide >= count / 3 && small_ends && (small_thirds || float_thirds);
}

static bool check_plausible(const Reading *reading) {
    bool huge = reading->file->size / (int64_t)sizeof(Tuple) > MOST_EDGES_OF_A_SMALL_GRAPH;
    return is_settled(reading, BY_FORMAT) || huge || !is_plain_array(reading->file) ||
           REFUSE(reading, 0,
                  "this is not text, and as binary tuples its labels are implausibly large; %s",
                  binary_advice);
}

static void decode_records(const BinaryReader *reader, size_t count) {
    const Edges *edges = &reader->reading->edges;
    GraphFormat format = reader->reading->layout.format;
    uint64_t *ends = edges->ends + 2 * (edges->count - count);
    size_t words = reader->record_size / sizeof(uint32_t);
    const Tuple *tuples = (const Tuple *)reader->block;
    if (format == FORMAT_PAIRS64) {
        memcpy(ends, reader->block, count * reader->record_size);
        return;
    }
    bool packed = format == FORMAT_BINARY;
    for (size_t i = 0; i < count; i++) {
        ends[2 * i] = packed ? (uint64_t)tuple_u(tuples[i]) : reader->block[words * i];
        ends[2 * i + 1] = packed ? (uint64_t)tuple_v(tuples[i]) : reader->block[words * i + 1];
    }
}

static bool refuse_weight_count(const BinaryReader *reader, const char *comparison) {
    return problem_set(reader->reading->problem, STATUS_USAGE,
                       "%s has %s weights than %s has tuples", reader->weights->path, comparison,
                       reader->reading->name);
}

static bool read_weights(const BinaryReader *reader, size_t count) {
    const Reading *reading = reader->reading;
    float *weights = reading->edges.weights + reading->edges.count - count;
    size_t got = count * sizeof(float);
    if (reader->weights && !byte_file_read(reader->weights, weights, got, &got, reading->problem))
        return false;
    if (reader->weights && got != count * sizeof(float))
        return refuse_weight_count(reader, "fewer");
    for (size_t i = 0; i < count; i++) {
        if (!reader->weights)
            memcpy(&weights[i], &reader->block[3 * i + 2], sizeof(float));
        bool integer = !reader->weights && fpclassify(weights[i]) == FP_SUBNORMAL;
        if (!(weights[i] >= 0) || isinf(weights[i]) || integer)
            return problem_set(
                reading->problem, STATUS_USAGE,
                "%s: weight %" PRIu64 " is %g; weights must be %s, and --columns 1,2 reads none",
                reader->weights ? reader->weights->path : reading->name, reader->position + i + 1,
                (double)weights[i], integer ? "floats, not integers" : "finite and not negative");
        weights[i] = fabsf(weights[i]); // no negative zero
    }
    return true;
}

// Without a dealer, this rank reads its own share.
static bool read_blocks(BinaryReader *reader, Dealer *dealer) {
    Reading *reading = reader->reading;
    const Group *group = reading->group;
    Problem *problem = reading->problem;
    size_t wanted = BLOCK_EDGES * reader->record_size;
    for (size_t got = wanted; got == wanted; reader->position += BLOCK_EDGES) {
        if (!byte_file_read(reader->records, reader->block, wanted, &got, problem))
            return false;
        size_t count = got / reader->record_size;
        if (got % reader->record_size != 0)
            return refuse_length(reader);
        if (!edges_extend(&reading->edges, count, reading->request, problem))
            return false;
        decode_records(reader, count);
        if ((reading->edges.weighted && !read_weights(reader, count)) ||
            (dealer && !dealer_pass_on(dealer)))
            return false;
        progress_update(reading->progress,
                        fmin(byte_file_fraction(reader->records) * (dealer ? 1 : group->size), 1));
    }
    size_t surplus = 0;
    if (reader->weights && (dealer || group->rank == group->size - 1))
        byte_file_read(reader->weights, reader->block, 1, &surplus, problem);
    return !surplus || refuse_weight_count(reader, "more");
}

static void read_share(BinaryReader *reader, bool weights_apart) {
    Reading *reading = reader->reading;
    const Group *group = reading->group;
    if (!copies_are_equal(group, reading->request->path, reading->problem) ||
        (weights_apart && !copies_are_equal(group, reader->weights_path.text, reading->problem)))
        return;
    int64_t sizes[] = {reader->records ? reader->records->size : 0,
                       reader->weights ? reader->weights->size : 0};
    share_bytes(group, sizes, sizeof sizes);
    if (group->rank > 0)
        reader->records = open_same_file(reading->request->path, sizes[0], reading->problem);
    if (group->rank > 0 && weights_apart)
        reader->weights = open_same_file(reader->weights_path.text, sizes[1], reading->problem);
    ByteFile *records = reader->records;
    if (!records || reading->problem->status != STATUS_OK)
        return;
    size_t total = (size_t)records->size / reader->record_size;
    if ((size_t)records->size % reader->record_size != 0) {
        refuse_length(reader);
        return;
    }
    reader->position = share_begin(total, group->size, group->rank);
    records->position = (int64_t)(reader->position * reader->record_size);
    records->end =
        (int64_t)(share_begin(total, group->size, group->rank + 1) * reader->record_size);
    if (reader->weights)
        reader->weights->position =
            (int64_t)min_size(reader->position * sizeof(float), reader->weights->size);
    read_blocks(reader, NULL);
}

// The weights of NAME.gz may also be where gzip leaves them: NAME.weights or NAME.weights.gz.
static bool find_weights(const char *path, ColumnPath *found) {
    size_t length = graph_name_hint(path).length;
    *found = column_path(path, COLUMN_WEIGHTS);
    for (int tried = 0; access(found->text, F_OK) != 0; tried++) {
        if (tried == 2 || !path[length])
            return false;
        snprintf(found->text, sizeof found->text, "%.*s.weights%s", (int)length, path,
                 tried ? path + length : "");
    }
    return true;
}

// Returns whether weights are to be read from a file of their own, which rank 0 then has open.
static bool prepare(BinaryReader *reader) {
    Reading *reading = reader->reading;
    Layout *layout = &reading->layout;
    bool first = reading->group->rank == 0;
    bool inside = layout->format == FORMAT_TRIPLES32;
    bool apart =
        group_any(reading->group,
                  first && !inside && find_weights(reading->request->path, &reader->weights_path));
    share_bytes(reading->group, &reader->weights_path, sizeof reader->weights_path);
    layout->columns.weight = inside || apart ? 2 : NO_COLUMN;
    bool good = take_fixed_columns(reading) && (!first || check_plausible(reading));
    reading->edges.weighted = reading->request->weighted && layout->columns.weight != NO_COLUMN;
    apart &= reading->edges.weighted;
    if (good && first && apart)
        reader->weights = byte_file_open(reader->weights_path.text, NULL, reading->problem);
    return apart;
}

bool read_binary_graph(Reading *reading) {
    const Group *group = reading->group;
    BinaryReader reader = {reading, reading->file,
                           .record_size = record_size(reading->layout.format),
                           .block = array_create(BLOCK_EDGES, LARGEST_RECORD)};
    bool weights_apart = prepare(&reader);
    reading->file = NULL;
    bool streamed = group_any(group, (reader.records && reader.records->size < 0) ||
                                         (reader.weights && reader.weights->size < 0));
    bool ready = share_problem(group, reading->problem);
    if (ready && streamed) {
        Dealer *dealer = dealer_create(reading);
        if (reader.records)
            read_blocks(&reader, dealer);
        dealer_finish(dealer);
    } else if (ready) {
        read_share(&reader, weights_apart);
    }
    byte_file_close(reader.records);
    byte_file_close(reader.weights);
    array_destroy(reader.block);
    return share_problem(group, reading->problem);
}
