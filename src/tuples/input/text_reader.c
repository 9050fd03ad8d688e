// Every rank reads the header, and then its share of the lines a block at a time. Threads parse
// pieces of a block and copy their edges to the rank's run, which so keeps the file's order. Line
// numbers are only known once the ranks have added up their lines.
#include "base/memory.h"
#include "base/numbers.h"
#include "base/parallel.h"
#include "comm/share.h"
#include "tuples/input/metis.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_PIECES = 256, SMALLEST_PIECE = 1 << 14 };

typedef struct {
    Reading *reading;
    Layout layout;
    LineTally tally; // of this rank's share
    Piece pieces[MOST_PIECES];
    struct {
        size_t first_edge;
        uint64_t rows_before;
    } places[MOST_PIECES];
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
    piece_parse(&reader->pieces[index], &reader->layout, reader->reading->request->weighted);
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
    sum->lines += next->lines;
    sum->rows += next->rows;
    memcpy(sum->fault, next->fault, sizeof sum->fault);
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
    if (!edges_extend(&reading->edges, added, reading->request, reading->problem))
        return false;
    parallel_for(pieces, 1, place_piece, reader);
    return true;
}

static void read_share(TextReader *reader, bool sizes_announced_only) {
    Reading *reading = reader->reading;
    const InputRequest *request = reading->request;
    Problem *problem = reading->problem;
    TextFile *file = text_file_open(request->path, problem);
    if (file &&
        layout_read(&reader->layout, file, request->path, request->format, request->weighted,
                    problem) &&
        text_file_keep_share(file, reading->group->rank, reading->group->size, problem)) {
        reader->layout.vertex_sizes &= !sizes_announced_only;
        reading->edges.weighted = request->weighted && reader->layout.columns.weight != NO_COLUMN;
        for (Text block; text_file_next_block(file, &block, problem) && read_block(reader, block);)
            progress_update(reading->progress, text_file_fraction(file));
    }
    text_file_close(file);
    for (size_t i = 0; i < MOST_PIECES; i++)
        edges_destroy(&reader->pieces[i].edges);
}

// Some edge lists begin with their counts of vertices and edges, which no reader can tell from an
// edge for certain.
static void doubt_first_edge(Reading *reading, const Layout *layout, uint64_t found) {
    const Edges *edges = &reading->edges;
    bool first = group_sum_before(reading->group, edges->count) == 0 && edges->count > 0;
    if (group_any(reading->group,
                  first && found > 3 && edges->ends[1] == found - 1 && edges->ends[0] > 2))
        snprintf(reading->graph->warning, sizeof reading->graph->warning,
                 "%s:%" PRIu64 ": the first line is read as an edge; if it holds counts, add a #",
                 reading->request->path, layout->header_lines + 1);
}

static bool check_edge_count(Reading *reading, const Layout *layout) {
    uint64_t found = group_total(reading->group, reading->edges.count);
    if (!layout->count_line)
        doubt_first_edge(reading, layout, found);
    if (!layout->count_line || found == layout->edges)
        return true;
    if (layout->format != FORMAT_EDGE_LIST)
        return problem_at_line(reading->problem, reading->request->path, layout->count_line,
                               "the header declares %" PRIu64 " edges, but the file has %" PRIu64,
                               layout->edges, found);
    snprintf(reading->graph->warning, sizeof reading->graph->warning,
             "%s:%" PRIu64 ": the comment speaks of %" PRIu64 " edges, but the file has %" PRIu64,
             reading->request->path, layout->count_line, layout->edges, found);
    return true;
}

static bool read_once(Reading *reading, bool sizes_announced_only, Layout *layout) {
    TextReader *reader = NEW(TextReader);
    reader->reading = reading;
    read_share(reader, sizes_announced_only);
    *layout = reader->layout;
    LineTally tally = reader->tally;
    free(reader);

    uint64_t lines_before = layout->header_lines + group_sum_before(reading->group, tally.lines);
    if (tally.fault[0])
        problem_at_line(reading->problem, reading->request->path, lines_before + tally.lines, "%s",
                        tally.fault);
    if (!share_problem(reading->group, reading->problem))
        return false;
    reading->declared = layout->vertices;
    reading->graph->format = layout->format;
    reading->graph->directed = layout->directed;
    reading->graph->has_weights = layout->columns.weight != NO_COLUMN;
    return layout->format == FORMAT_METIS ? metis_finish(reading, layout, &tally, lines_before)
                                          : check_edge_count(reading, layout);
}

// Some programs write METIS files that announce vertex sizes and have none. Only one of the two
// readings can match the header's count of edges.
static bool read_without_vertex_sizes(Reading *reading) {
    Problem first = *reading->problem;
    Layout layout;
    *reading->problem = (Problem){0};
    edges_destroy(&reading->edges);
    if (read_once(reading, true, &layout))
        return true;
    *reading->problem = first;
    return false;
}

bool read_text_graph(Reading *reading) {
    Layout layout;
    if (read_once(reading, false, &layout))
        return true;
    if (group_any(reading->group, layout.vertex_sizes) && read_without_vertex_sizes(reading))
        return true;
    Problem *problem = reading->problem;
    if (layout.format == FORMAT_METIS && reading->request->format == FORMAT_AUTO) {
        size_t length = strlen(problem->message);
        snprintf(problem->message + length, sizeof problem->message - length,
                 " (the name says METIS; --format overrides it)");
    }
    return share_problem(reading->group, problem);
}
