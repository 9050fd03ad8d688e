// Reads a text graph file. Rank 0 reads the header. Then every rank reads its share of the lines, a
// block at a time; or, if the file cannot be split (a pipe, a compressed file, named vertices),
// rank 0 reads them all and deals out the edges. Threads parse pieces of a block, and copy their
// edges to the rank's run in the file's order. Line numbers are known only once the ranks have
// added up their lines.
#include "base/memory.h"
#include "base/numbers.h"
#include "base/parallel.h"
#include "comm/file_copies.h"
#include "comm/group.h"
#include "formats/input/dealer.h"
#include "formats/input/header.h"
#include "formats/input/text_checks.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_PIECES = 256, SMALLEST_PIECE = 1 << 14, TEXT_SLACK = 32 };

typedef struct {
    Reading *reading;
    LineTally tally; // of this rank's share
    Piece pieces[MOST_PIECES];
    struct {
        size_t first_edge;
        uint64_t rows_before;
    } places[MOST_PIECES];
    char *held; // rows that wait for the end of a quoted cell
    size_t held_length;
} TextReader;

static size_t cut_pieces(TextReader *reader, Text block) {
    size_t length = max_size(divide_up(text_length(block), MOST_PIECES), SMALLEST_PIECE);
    size_t count = 0;
    for (; block.begin < block.end; count++) {
        const char *last = block.begin + min_size(length, text_length(block)) - 1;
        const char *end = (const char *)memchr(last, '\n', (size_t)(block.end - last)) + 1;
        reader->pieces[count].text = (Text){block.begin, end};
        reader->pieces[count].edges.weighted = reader->reading->edges.weighted;
        block.begin = end;
    }
    return count;
}

static uint64_t parse_piece(void *context, size_t index, size_t end) {
    (void)end;
    TextReader *reader = context;
    piece_parse(&reader->pieces[index], &reader->reading->layout);
    return reader->pieces[index].edges.count;
}

static uint64_t place_piece(void *context, size_t index, size_t end) {
    (void)end;
    const TextReader *reader = context;
    const Edges *from = &reader->pieces[index].edges;
    const Edges *to = &reader->reading->edges;
    size_t first = reader->places[index].first_edge;
    for (size_t i = 0; i < from->count; i++) {
        to->ends[2 * (first + i)] = from->ends[2 * i] + reader->places[index].rows_before;
        to->ends[2 * (first + i) + 1] = from->ends[2 * i + 1];
    }
    if (to->weighted && from->count > 0)
        memcpy(to->weights + first, from->weights, from->count * sizeof(float));
    return 0;
}

static void tally_add(LineTally *sum, const LineTally *next) {
    if (next->last_used_row) {
        sum->last_used_row = sum->rows + next->last_used_row;
        sum->last_used_line = sum->lines + next->last_used_line;
    }
    for (int sign = 0; sign < SIGN_COUNT; sign++)
        if (next->signs[sign] && !sum->signs[sign])
            sum->signs[sign] = sum->lines + next->signs[sign];
    sum->lines += next->lines;
    sum->passed_over += next->passed_over;
    sum->rows += next->rows;
    memcpy(sum->fault, next->fault, sizeof sum->fault);
}

// On one thread, so that names are numbered in the file's order.
static bool number_names(TextReader *reader, size_t pieces) {
    Reading *reading = reader->reading;
    for (const Piece *piece = reader->pieces; piece < reader->pieces + pieces; piece++)
        for (uint64_t *end = piece->edges.ends; end < piece->edges.ends + 2 * piece->edges.count;
             end++)
            if (*end != NO_NEIGHBOUR && !number_name(reading, piece_name(piece, *end), end))
                return false;
    double limit = reading->request->memory_limit;
    return limit <= 0 || (double)name_table_bytes(reading->graph->names) <= limit ||
           problem_set(reading->problem, STATUS_RESOURCES,
                       "not enough memory to read %s: its names, which one rank keeps, need more "
                       "than the %.1f MiB available; use fewer ranks on a node",
                       reading->name, limit / (1 << 20));
}

static bool read_block(TextReader *reader, Text block) {
    Reading *reading = reader->reading;
    size_t pieces = cut_pieces(reader, block);
    size_t added = parallel_for(pieces, 1, parse_piece, reader);
    size_t first_edge = reading->edges.count;
    for (size_t i = 0; i < pieces; i++) {
        reader->places[i].first_edge = first_edge;
        reader->places[i].rows_before = reader->tally.rows;
        first_edge += reader->pieces[i].edges.count;
        tally_add(&reader->tally, &reader->pieces[i].tally);
        if (reader->tally.fault[0])
            return false;
    }
    if ((reading->graph->names && !number_names(reader, pieces)) ||
        !edges_extend(&reading->edges, added, reading->request, reading->problem))
        return false;
    parallel_for(pieces, 1, place_piece, reader);
    return true;
}

// Reads the rows that are whole, and holds back one whose quoted cell may go on in the next block.
static bool read_quoted_block(TextReader *reader, Text block, bool is_last) {
    size_t length = reader->held_length + text_length(block);
    char *text = reader->held = reallocate(reader->held, length + TEXT_SLACK, 1);
    memcpy(text + reader->held_length, block.begin, text_length(block));
    memset(text + length, 0, TEXT_SLACK);
    char *whole = join_quoted_lines(text, text + length, is_last);
    bool good = read_block(reader, (Text){text, whole});
    reader->held_length = (size_t)(text + length - whole);
    memmove(text, whole, reader->held_length);
    return good;
}

static void read_all_lines(TextReader *reader, TextFile *file, Dealer *dealer) {
    Reading *reading = reader->reading;
    bool has_cells = reading->layout.separator != BLANKS;
    if (reading->layout.labels == LABELS_NAMES)
        reading->graph->names = name_table_create();
    bool good = true;
    for (Text block; good && text_file_next_block(file, &block, reading->problem);) {
        bool quoted =
            reader->held_length > 0 || (has_cells && memchr(block.begin, '"', text_length(block)));
        good = (quoted ? read_quoted_block(reader, block, false) : read_block(reader, block)) &&
               dealer_pass_on(dealer);
        progress_update(reading->progress, text_file_fraction(file));
    }
    if (good && reading->problem->status == STATUS_OK && reader->held_length > 0)
        read_quoted_block(reader, text_of(""), true);
}

// The last rank takes the tally, so that no rank counts lines or rows before its own.
static void read_alone(TextReader *reader, TextFile *file) {
    const Group *group = reader->reading->group;
    Dealer *dealer = dealer_create(reader->reading);
    if (file)
        read_all_lines(reader, file, dealer);
    dealer_finish(dealer);
    share_bytes(group, &reader->tally, sizeof reader->tally);
    if (group->rank < group->size - 1)
        reader->tally = (LineTally){0};
}

static void read_share(TextReader *reader, TextFile *file) {
    Reading *reading = reader->reading;
    Problem *problem = reading->problem;
    if (!text_file_keep_share(file, reading->group->rank, reading->group->size, problem))
        return;
    for (Text block; !reader->tally.signs[SIGN_OPEN_QUOTE] &&
                     text_file_next_block(file, &block, problem) && read_block(reader, block);)
        progress_update(reading->progress, text_file_fraction(file));
}

// Opens the file again, at the first line of edges. NULL with a problem.
static TextFile *open_below_header(const Reading *reading, const Layout *layout) {
    ByteFile *bytes = open_same_file(reading->request->path, layout->file_size, reading->problem);
    TextFile *file = bytes ? text_file_adopt(bytes, reading->problem) : NULL;
    Text line;
    for (uint64_t i = 0; file && i < layout->header_lines; i++)
        if (text_file_peek_line(file, &line, reading->problem))
            text_file_skip_line(file);
    return file;
}

// `file` is rank 0's, if that is still at the first line of edges; this closes it.
static bool read_lines(Reading *reading, TextFile *file) {
    Layout *layout = &reading->layout;
    const Group *group = reading->group;
    TextReader *reader = NEW(TextReader);
    reader->reading = reading;
    edges_destroy(&reading->edges);
    reading->edges.weighted = reading->request->weighted && layout->columns.weight != NO_COLUMN;
    if (!reading->request->weighted || reading->request->column_count == 2)
        layout->most_columns = 0;
    if (!file && (layout->shareable || group->rank == 0))
        file = open_below_header(reading, layout);
    if (file)
        text_file_allow_lines(file, longest_line(layout->format));
    if (!layout->shareable)
        read_alone(reader, file);
    else if (copies_are_equal(group, reading->request->path, reading->problem))
        read_share(reader, file);
    text_file_close(file);
    LineTally tally = reader->tally;
    for (size_t i = 0; i < MOST_PIECES; i++)
        edges_destroy(&reader->pieces[i].edges);
    free(reader->held);
    free(reader);

    // A quoted cell spans lines, so a share may have begun inside it. Start again, with rank 0
    // reading alone.
    if (layout->shareable && group_any(group, tally.signs[SIGN_OPEN_QUOTE] > 0)) {
        layout->shareable = false;
        *reading->problem = (Problem){0};
        return read_lines(reading, NULL);
    }
    uint64_t lines_before = layout->header_lines + group_sum_before(group, tally.lines);
    if (tally.fault[0])
        REFUSE(reading, lines_before + tally.lines, "%s", tally.fault);
    return share_problem(group, reading->problem) && finish_text(reading, &tally, lines_before);
}

// Some programs write METIS files that announce vertex sizes and have none. Only one of the two
// readings can match the header's count of edges.
static bool read_without_vertex_sizes(Reading *reading) {
    Problem first = *reading->problem;
    *reading->problem = (Problem){0};
    reading->layout.vertex_sizes = false;
    if (read_lines(reading, NULL))
        return true;
    *reading->problem = first;
    return false;
}

bool read_text_graph(Reading *reading) {
    const Group *group = reading->group;
    Problem *problem = reading->problem;
    Layout *layout = &reading->layout;
    bool repeats = group_any(group, reading->file && byte_file_repeats(reading->file));
    TextFile *file = reading->file ? text_file_adopt(reading->file, problem) : NULL;
    reading->file = NULL;
    if (file)
        layout_read(reading, file);
    share_bytes(group, layout, sizeof *layout);
    if (!share_problem(group, problem))
        text_file_close(file);
    else if (read_lines(reading, file) ||
             (layout->vertex_sizes && repeats && read_without_vertex_sizes(reading)))
        return true;
    if (layout->format == FORMAT_METIS && reading->request->format == FORMAT_AUTO) {
        size_t length = strlen(problem->message);
        snprintf(problem->message + length, sizeof problem->message - length,
                 " (the name says METIS; --format overrides it)");
    }
    return false;
}
