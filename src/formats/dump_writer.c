// Writes result arrays and forests, collected on rank 0 a piece at a time.
#include "formats/dump.h"

#include "base/memory.h"
#include "base/phrase.h"
#include "comm/transfers.h"
#include "io/atomic_file.h"
#include "io/document.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const DumpGraph *graph;
    const Group *world;
    AtomicFile file; // on rank 0
    union {
        int64_t vertices[DUMP_PIECE];
        float distances[DUMP_PIECE];
    } values;
    int64_t dense[DUMP_PIECE];
    uint64_t labels[2][DUMP_PIECE];
} Writer;

// Writes the name bare if neither this program nor a spreadsheet can misread it, and otherwise as a
// JSON string.
static void put_name(const char *name, FILE *out) {
    bool bare = !strchr("#%/=+-@", *name);
    for (const unsigned char *c = (const unsigned char *)name; *c; c++)
        bare &= *c > ' ' && *c != 0x7f && !strchr("\"',;|", *c) && !(*c == 0xc2 && c[1] < 0xa0);
    if (bare) {
        fputs(name, out);
        return;
    }
    json_t *string = json_text(name);
    json_dumpf(string, out, JSON_ENCODE_ANY);
    json_decref(string);
}

static Writer *writer_open(const DumpGraph *graph, const char *stem, const char *ending,
                           Problem *problem) {
    Writer *writer = NEW(Writer);
    writer->graph = graph;
    writer->world = graph->world;
    char *path = text_format("%s.%s", stem, ending);
    if (writer->world->rank == 0)
        atomic_file_open(&writer->file, path, REPLACE_EXISTING, problem);
    free(path);
    if (share_problem(writer->world, problem))
        return writer;
    free(writer);
    return NULL;
}

static bool writer_close(Writer *writer, Problem *problem) {
    const Group *world = writer->world;
    if (world->rank == 0)
        atomic_file_commit(&writer->file, problem);
    free(writer);
    return share_problem(world, problem);
}

// Collective. Turns rank 0's dense labels into the file's; the other ranks only answer its
// look-ups.
static void translate(Writer *writer, const int64_t *dense, size_t count, int which) {
    label_map_to_file(writer->graph->source->labels, dense, writer->world->rank == 0 ? count : 0,
                      writer->labels[which]);
}

// On rank 0. `label` comes from translate.
static void put_vertex(const Writer *writer, uint64_t label, const char *after) {
    const NameTable *names = writer->graph->source->names;
    if (names)
        put_name(name_table_at(names, label), writer->file.stream);
    else
        fprintf(writer->file.stream, "%" PRIu64, label);
    fputs(after, writer->file.stream);
}

static void write_text_piece(Writer *writer, DumpColumn column, int64_t first, size_t count) {
    for (size_t i = 0; i < count; i++)
        writer->dense[i] = first + (int64_t)i;
    translate(writer, writer->dense, count, 0);
    if (column != COLUMN_DISTANCES)
        translate(writer, writer->values.vertices, count, 1);
    FILE *out = writer->file.stream;
    for (size_t i = 0; out && i < count; i++) {
        if (!label_map_holds(writer->graph->source->labels, writer->dense[i]))
            continue;
        put_vertex(writer, writer->labels[0][i], " ");
        if (column == COLUMN_DISTANCES)
            fprintf(out, "%.9g\n", writer->values.distances[i]);
        else if (writer->values.vertices[i] < 0)
            fputs("-1\n", out);
        else
            put_vertex(writer, writer->labels[1][i], "\n");
    }
}

// Vertices outside kernel 1's range are in no tuple: unreached, and components of their own.
static void pad_piece(Writer *writer, DumpColumn column, int64_t first, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (column == COLUMN_DISTANCES)
            writer->values.distances[i] = -1;
        else
            writer->values.vertices[i] = column == COLUMN_PARENTS ? -1 : first + (int64_t)i;
    }
}

// Brings the entries from `first` to rank 0, as many as one rank has in a row, and counts them.
static size_t collect_piece(Writer *writer, DumpColumn column, const char *own, int64_t first,
                            int64_t end) {
    const Partition *partition = writer->graph->partition;
    if (!partition_holds(partition, first)) {
        size_t count =
            min_size((first < partition->first ? partition->first : end) - first, DUMP_PIECE);
        pad_piece(writer, column, first, count);
        return count;
    }
    int owner = partition_owner(partition, first);
    size_t count = min_size(partition_begin(partition, owner + 1) - first, DUMP_PIECE);
    size_t size = column_entry_size(column);
    if (owner == writer->world->rank)
        memcpy(&writer->values, own + (first - partition_begin(partition, owner)) * size,
               count * size);
    transfer_in_turn(writer->world, owner, &writer->values, 0, &writer->values, count * size);
    return count;
}

bool dump_column(const DumpGraph *graph, DumpColumn column, const void *own, const char *stem,
                 Problem *problem) {
    static const char *const endings[] = {"parents", "components", "distances"};
    Writer *writer = writer_open(graph, stem, endings[column], problem);
    if (!writer)
        return false;
    int64_t end = graph->source->first + graph->source->range;
    for (int64_t first = graph->source->first; first < end;) {
        size_t count = collect_piece(writer, column, own, first, end);
        if (!graph->generated)
            write_text_piece(writer, column, first, count);
        else if (writer->file.stream)
            fwrite(&writer->values, column_entry_size(column), count, writer->file.stream);
        first += (int64_t)count;
    }
    return writer_close(writer, problem);
}

static void write_edges(Writer *writer, const TupleBuffer *buffer, size_t count) {
    for (int end = 0; end < 2; end++) {
        for (size_t i = 0; i < count; i++)
            writer->dense[i] = end ? tuple_v(buffer->tuples[i]) : tuple_u(buffer->tuples[i]);
        translate(writer, writer->dense, count, end);
    }
    for (size_t i = 0; writer->file.stream && i < count; i++) {
        put_vertex(writer, writer->labels[0][i], " ");
        put_vertex(writer, writer->labels[1][i], " ");
        fprintf(writer->file.stream, "%.9g\n", buffer->weights[i]);
    }
}

bool dump_edges(const DumpGraph *graph, const TupleList *edges, const char *stem,
                Problem *problem) {
    Writer *writer = writer_open(graph, stem, "edges", problem);
    if (!writer)
        return false;
    const Group *world = writer->world;
    TupleBuffer *buffer = NEW(TupleBuffer);
    for (int owner = 0; owner < world->size; owner++) {
        size_t total = group_total(world, owner == world->rank ? edges->count : 0);
        for (size_t first = 0; first < total; first += TUPLE_SPAN) {
            size_t count = min_size(total - first, TUPLE_SPAN);
            if (owner == world->rank) {
                TupleSpan span = tuple_list_read(edges, first, first + count, true, buffer);
                memmove(buffer->tuples, span.tuples, count * sizeof(Tuple));
                memmove(buffer->weights, span.weights, count * sizeof(float));
            }
            transfer_in_turn(world, owner, buffer, 0, buffer, sizeof *buffer);
            write_edges(writer, buffer, count);
        }
    }
    free(buffer);
    return writer_close(writer, problem);
}
