// Reads parents or distances, this program's or another's, in binary or as text.
#include "formats/dump.h"

#include "base/bitmap.h"
#include "base/memory.h"
#include "base/phrase.h"
#include "comm/group.h"
#include "io/text_file.h"
#include "io/text_numbers.h"

#include <errno.h>
#include <inttypes.h>
#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

// A parent that the graph does not have; the validator reports it under its rule.
static const int64_t no_such_vertex = INT64_MAX;

// What rank 0 reads and every rank then sees.
typedef struct {
    size_t count;
    int64_t lines[DUMP_PIECE];
    int64_t vertices[DUMP_PIECE]; // -1 for one that the graph does not have
    union {
        int64_t parents[DUMP_PIECE];
        float distances[DUMP_PIECE];
    } values;
} Piece;

typedef struct {
    const DumpGraph *graph;
    DumpColumn column;
    const char *path;
    FILE *binary; // rank 0 has one of these two
    TextFile *text;
    int64_t position; // entries or lines read
    Piece piece;      // in the file's own labels until they are translated
    uint64_t labels[DUMP_PIECE];
    int64_t dense[DUMP_PIECE];
} Reader;

// In a binary parent the two highest bytes are both 0 or both 0xff, which they never are in text.
static bool looks_binary(FILE *file, DumpColumn column) {
    unsigned char head[64] = {0};
    size_t length = fread(head, 1, sizeof head, file);
    rewind(file);
    bool marked = (head[0] == 0xff && head[1] == 0xfe) || (head[0] == 0xfe && head[1] == 0xff) ||
                  (head[0] == 0xef && head[1] == 0xbb);
    bool zipped = head[0] == 0x1f && head[1] == 0x8b && head[2] == 8;
    if (column == COLUMN_PARENTS && length >= 8 && head[6] == head[7] && head[7] % 0xff == 0 &&
        !zipped)
        return true;
    bool printable = true;
    for (size_t i = 0; i < length; i++)
        printable = printable && head[i] >= '\t' && head[i] < 0x7f;
    return !marked && !zipped && !printable;
}

static bool open_file(Reader *reader, Problem *problem) {
    const InputGraph *source = reader->graph->source;
    struct stat status;
    FILE *file = fopen(reader->path, "rb");
    if (!file || fstat(fileno(file), &status) != 0)
        return problem_cannot_read(problem, reader->path, strerror(errno));
    reader->binary = file;
    if (!S_ISREG(status.st_mode))
        return problem_cannot_read(problem, reader->path, "it is not a regular file");
    int64_t size = (int64_t)column_entry_size(reader->column);
    int64_t entries = source->first + source->range;
    bool generated = reader->graph->generated;
    if (source->names || (status.st_size > 0 && !looks_binary(file, reader->column))) {
        reader->text = text_file_open(reader->path, problem);
        return reader->text != NULL;
    }
    if (status.st_size == entries * size || (!generated && status.st_size % size == 0))
        return true;
    return problem_set(problem, STATUS_USAGE,
                       "%s has %" PRId64 " bytes, but %" PRId64 " vertices of %" PRId64
                       " bytes each make %" PRId64,
                       reader->path, (int64_t)status.st_size, entries, size, entries * size);
}

static bool read_binary(Reader *reader, Problem *problem) {
    Piece *piece = &reader->piece;
    piece->count =
        fread(&piece->values, column_entry_size(reader->column), DUMP_PIECE, reader->binary);
    for (size_t i = 0; i < piece->count; i++) {
        piece->lines[i] = 0;
        reader->labels[i] = (uint64_t)reader->position++;
    }
    return !ferror(reader->binary) || problem_cannot_read(problem, reader->path, strerror(errno));
}

static bool parse_value(Reader *reader, const char *word) {
    Piece *piece = &reader->piece;
    char *end = NULL;
    if (reader->column == COLUMN_DISTANCES) {
        piece->values.distances[piece->count] = strtof(word, &end);
        return *end == '\0';
    }
    uint64_t parent = UINT64_MAX;
    bool good = strcmp(word, "-1") == 0 || read_unsigned(word, &parent);
    piece->values.parents[piece->count] = (int64_t)parent;
    return good;
}

static bool refuse_line(const Reader *reader, Problem *problem) {
    return problem_at_line(problem, reader->path, (uint64_t)reader->position,
                           "expected a vertex and its %s, or -1 if unreached",
                           reader->column == COLUMN_PARENTS ? "parent" : "distance");
}

static bool parse_line(Reader *reader, Text line, Problem *problem) {
    static const char separators[] = " \t,;\"";
    char copy[256];
    char *rest = NULL;
    snprintf(copy, sizeof copy, "%.*s", (int)min_size(line.end - line.begin, sizeof copy),
             line.begin);
    const char *vertex = strtok_r(copy, separators, &rest);
    if (!vertex || *vertex == '#' || *vertex == '%')
        return true;
    const char *value = strtok_r(NULL, separators, &rest);
    Piece *piece = &reader->piece;
    if (!value || strtok_r(NULL, separators, &rest) ||
        !read_unsigned(vertex, &reader->labels[piece->count]) || !parse_value(reader, value))
        return refuse_line(reader, problem);
    piece->lines[piece->count++] = reader->position;
    return true;
}

// Takes a word or a JSON string off the line; the caller frees it. NULL if there is neither.
static char *take_name(Text *line, bool *quoted) {
    line->begin += strspn(line->begin, " \t,;");
    *quoted = *line->begin == '"';
    if (!*quoted) {
        int length = (int)strcspn(line->begin, " \t,;\r\n");
        line->begin += length;
        return length ? text_format("%.*s", length, line->begin - length) : NULL;
    }
    json_error_t error;
    json_t *string = json_loadb(line->begin, (size_t)(line->end - line->begin),
                                JSON_DECODE_ANY | JSON_DISABLE_EOF_CHECK, &error);
    char *name = string ? text_format("%s", json_string_value(string)) : NULL;
    line->begin += string ? error.position : 0;
    json_decref(string);
    return name;
}

// A name that is not in the graph gets a label that is not in it either.
static uint64_t label_of_name(const NameTable *names, const char *name) {
    int64_t number = name_table_find(names, name);
    return number < 0 ? name_table_count(names) : (uint64_t)number;
}

static bool parse_named_line(Reader *reader, Text line, Problem *problem) {
    const NameTable *names = reader->graph->source->names;
    Piece *piece = &reader->piece;
    bool quoted = false;
    line.begin += strspn(line.begin, " \t,;");
    if (line.begin == line.end || *line.begin == '#' || *line.begin == '%')
        return true;
    char *vertex = take_name(&line, &quoted);
    char *value = vertex ? take_name(&line, &quoted) : NULL;
    bool good = value && line.begin + strspn(line.begin, " \t,;") == line.end;
    if (good && reader->column == COLUMN_PARENTS && (quoted || strcmp(value, "-1") != 0))
        piece->values.parents[piece->count] = (int64_t)label_of_name(names, value);
    else
        good = good && parse_value(reader, value);
    if (good) {
        reader->labels[piece->count] = label_of_name(names, vertex);
        piece->lines[piece->count++] = reader->position;
    }
    free(vertex);
    free(value);
    return good || refuse_line(reader, problem);
}

static bool read_text(Reader *reader, Problem *problem) {
    Text line;
    reader->piece.count = 0;
    while (reader->piece.count < DUMP_PIECE && text_file_peek_line(reader->text, &line, problem)) {
        reader->position++;
        if (!(reader->graph->source->names ? parse_named_line : parse_line)(reader, line, problem))
            return false;
        text_file_skip_line(reader->text);
    }
    return true;
}

// Collective. Turns rank 0's labels into dense ones; the other ranks only answer its look-ups.
static void translate(Reader *reader, size_t count) {
    const LabelMap *map = reader->graph->source->labels;
    int64_t *parents = reader->piece.values.parents;
    label_map_to_dense(map, reader->labels, count, reader->piece.vertices);
    if (reader->column != COLUMN_PARENTS)
        return;
    label_map_to_dense(map, (const uint64_t *)parents, count, reader->dense);
    for (size_t i = 0; i < count; i++)
        if (parents[i] != -1)
            parents[i] = reader->dense[i] < 0 ? no_such_vertex : reader->dense[i];
}

static bool next_piece(Reader *reader, Problem *problem) {
    const Group *world = reader->graph->world;
    if (world->rank == 0)
        (reader->text ? read_text : read_binary)(reader, problem);
    if (!share_problem(world, problem))
        return false;
    translate(reader, world->rank == 0 ? reader->piece.count : 0);
    share_bytes(world, &reader->piece, sizeof reader->piece);
    return reader->piece.count > 0;
}

static bool is_unreached(const Reader *reader, size_t i) {
    if (reader->column == COLUMN_PARENTS)
        return reader->piece.values.parents[i] == -1;
    return reader->piece.values.distances[i] == -1 || isinf(reader->piece.values.distances[i]);
}

static bool refuse_entry(const Reader *reader, size_t i, const char *why, Problem *problem) {
    if (reader->piece.lines[i] == 0)
        return problem_set(problem, STATUS_USAGE, "%s: %s", reader->path, why);
    return problem_at_line(problem, reader->path, (uint64_t)reader->piece.lines[i], "%s", why);
}

static bool keep_own_entries(const Reader *reader, const Partition *partition, char *own,
                             uint64_t *seen, Problem *problem) {
    const Piece *piece = &reader->piece;
    int rank = reader->graph->world->rank;
    size_t size = column_entry_size(reader->column);
    for (size_t i = 0; i < piece->count; i++) {
        bool exists = partition_holds(partition, piece->vertices[i]);
        if (!exists && !is_unreached(reader, i))
            return refuse_entry(reader, i, "a vertex that the graph does not have is reached",
                                problem);
        if (!exists || partition_owner(partition, piece->vertices[i]) != rank)
            continue;
        size_t index = (size_t)(piece->vertices[i] - partition_begin(partition, rank));
        if (bitmap_test(seen, index))
            return refuse_entry(reader, i, "this vertex is listed twice", problem);
        bitmap_set(seen, index);
        memcpy(own + index * size, (const char *)&piece->values + i * size, size);
    }
    return true;
}

bool dump_read(const DumpGraph *graph, DumpColumn column, const char *path, void *own,
               Problem *problem) {
    const Group *world = graph->world;
    const Partition *partition = graph->partition;
    size_t owned = partition_size(partition, world->rank);
    for (size_t i = 0; i < owned; i++) {
        if (column == COLUMN_DISTANCES)
            ((float *)own)[i] = -1;
        else
            ((int64_t *)own)[i] = -1;
    }
    Reader *reader = NEW(Reader);
    reader->graph = graph;
    reader->column = column;
    reader->path = path;
    uint64_t *seen = NEW_ARRAY(uint64_t, bitmap_words(owned));
    if (world->rank == 0)
        open_file(reader, problem);
    while (share_problem(world, problem) && next_piece(reader, problem))
        keep_own_entries(reader, partition, own, seen, problem);
    if (reader->binary)
        fclose(reader->binary);
    if (reader->text)
        text_file_close(reader->text);
    array_destroy(seen);
    free(reader);
    return problem->status == STATUS_OK;
}
