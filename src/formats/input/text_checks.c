#include "formats/input/text_checks.h"

#include "base/numbers.h"
#include "comm/group.h"

#include <inttypes.h>

// The signs that are a doubt wherever they show.
static const char *const sign_doubts[SIGN_COUNT] = {
    [SIGN_TOTAL] = "this row is read as an edge; if it holds totals, take it out",
    [SIGN_EDGE_LIKE_NOTE] = ("this line is skipped as a comment, but has the shape of an edge; if "
                             "it is one, put its first cell in double quotes"),
    [SIGN_NO_ENDS] = ("this row has neither end, and all such rows are passed over; a vertex that "
                      "only they list is left out"),
};

static void judge_optional_weights(Reading *reading, const uint64_t *lines) {
    Layout *layout = &reading->layout;
    bool wanted = reading->request->weighted;
    if (wanted && lines[SIGN_WEIGHT] && lines[SIGN_NO_WEIGHT] && *layout->weight_key)
        doubt(reading, lines[SIGN_NO_WEIGHT], BY_COLUMNS,
              "this edge has no weight, unlike others, and weighs 1");
    else if (wanted && lines[SIGN_OTHER_KEYS])
        doubt(reading, lines[SIGN_OTHER_KEYS], BY_COLUMNS,
              "no attribute is called weight, so every edge weighs 1, unless another is named");
    if (!lines[SIGN_WEIGHT]) {
        layout->columns.weight = NO_COLUMN;
        reading->graph->account.weight = (ColumnName){""};
    }
}

static bool judge_signs(Reading *reading, const LineTally *tally, uint64_t lines_before) {
    Layout *layout = &reading->layout;
    int64_t firsts[SIGN_COUNT];
    uint64_t lines[SIGN_COUNT];
    for (int sign = 0; sign < SIGN_COUNT; sign++)
        firsts[sign] =
            tally->signs[sign] ? (int64_t)(lines_before + tally->signs[sign]) : INT64_MAX;
    group_min(reading->group, firsts, SIGN_COUNT);
    for (int sign = 0; sign < SIGN_COUNT; sign++) {
        lines[sign] = firsts[sign] == INT64_MAX ? 0 : (uint64_t)firsts[sign];
        if (lines[sign] && sign_doubts[sign])
            doubt(reading, lines[sign], BY_NOTHING, "%s", sign_doubts[sign]);
    }
    if (lines[SIGN_THOUSANDS] && lines[SIGN_DECIMAL_COMMA])
        return REFUSE(reading, lines[SIGN_THOUSANDS],
                      "the point in this weight may set thousands apart, since line "
                      "%" PRIu64 " has a decimal comma; save the file without thousands "
                      "marks, and with one kind of decimal mark",
                      lines[SIGN_DECIMAL_COMMA]);
    if (lines[SIGN_UNEVEN] && !layout->any_width)
        doubt(reading, lines[SIGN_UNEVEN], BY_COLUMNS,
              "this row has not the %d columns of the %s%s", layout->width,
              layout->bare ? "first; " : "header, so its cells may be out of place",
              layout->bare ? uneven_advice : "");
    if (layout->optional_weight)
        judge_optional_weights(reading, lines);
    layout->directed |= lines[SIGN_ARCS] > 0;
    return true;
}

static void set_lone_vertices_apart(Reading *reading) {
    Edges *edges = &reading->edges;
    size_t found = edges->count;
    edges->count = 0;
    for (size_t i = 0; i < found; i++) {
        uint64_t u = edges->ends[2 * i];
        uint64_t v = edges->ends[2 * i + 1];
        edges_push(v == NO_NEIGHBOUR ? &reading->lone : edges, u, v == NO_NEIGHBOUR ? u : v, 1);
    }
}

// Turns this rank's rows of a METIS file into vertices.
static bool number_rows(Reading *reading, const LineTally *tally, uint64_t lines_before) {
    Count vertices = reading->layout.vertices;
    uint64_t rows_before = group_sum_before(reading->group, tally->rows);
    uint64_t rows = group_total(reading->group, tally->rows);
    for (size_t i = 0; rows_before > 0 && i < reading->edges.count; i++)
        reading->edges.ends[2 * i] += rows_before;
    if (tally->last_used_row && rows_before + tally->last_used_row > vertices.value)
        REFUSE(reading, lines_before + tally->last_used_line,
               "this line is for vertex %" PRIu64 ", but line %" PRIu64 " declares %" PRIu64
               "; in a METIS file a blank line is a vertex too",
               rows_before + tally->last_used_row, vertices.line, vertices.value);
    if (rows < vertices.value)
        doubt(reading, vertices.line, BY_NOTHING,
              "the header declares %" PRIu64 " vertices, but the file has lines for %" PRIu64
              "; the other lines are taken as blank",
              vertices.value, rows);
    return share_problem(reading->group, reading->problem);
}

// Lists of neighbours give an edge from both ends, unless they are directed or have two sides. A
// METIS header counts such an edge once, but some programs count every mention.
static bool count_edges(Reading *reading) {
    Layout *layout = &reading->layout;
    Count declared = layout->edges;
    bool metis = layout->format == FORMAT_METIS;
    uint64_t found = group_total(reading->group, reading->edges.count);
    if ((metis || layout->format == FORMAT_ADJACENCY_LIST) && layout->labels != LABELS_TWO_SIDED)
        layout->directed = !edges_drop_mirror_images(reading->group, &reading->edges);
    bool mirrored = metis && !layout->directed;
    if (mirrored && found == declared.value)
        doubt(reading, declared.line, BY_NOTHING, "the header counts each edge from both ends");
    if (!layout_declares(layout) || !declared.line || found == declared.value ||
        (mirrored && found == 2 * declared.value))
        return true;
    return REFUSE(reading, declared.line,
                  "the header declares %" PRIu64 " edges, but the file has %" PRIu64 "%s",
                  declared.value, found,
                  mirrored ? " neighbours, two for each edge"
                  : metis  ? " neighbours, and not all are listed from both ends; a line may be "
                             "missing or a blank one added"
                           : "");
}

bool finish_text(Reading *reading, const LineTally *tally, uint64_t lines_before) {
    const Layout *layout = &reading->layout;
    reading->graph->account.lines_passed_over =
        layout->header_lines + group_total(reading->group, tally->passed_over);
    if (reading->graph->names)
        judge_names(reading);
    if (layout->format == FORMAT_ADJACENCY_LIST)
        set_lone_vertices_apart(reading);
    return judge_signs(reading, tally, lines_before) &&
           (layout->format != FORMAT_METIS || number_rows(reading, tally, lines_before)) &&
           count_edges(reading);
}
