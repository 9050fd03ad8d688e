#include "formats/graph_encoding.h"

#include "base/memory.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef HAVE_ZLIB
#include <zlib.h>
#endif

// A line has two labels of 15 digits, a weight of 15 characters, and what separates them.
enum { LONGEST_LINE = 48, LONGEST_HEADER = 256, GZIP_WRAPPER = 32, GZIP_WINDOW = 15 + 16 };

size_t encoding_capacity(const Encoding *encoding) {
    size_t plain = TUPLE_SPAN * (encoding->format == FORMAT_BINARY ? column_size(encoding->column)
                                                                   : LONGEST_LINE);
    return encoding->gzipped ? plain + plain / 8 + GZIP_WRAPPER : plain;
}

#ifdef HAVE_ZLIB
bool encoding_check(const Encoding *encoding, const char *path, Problem *problem) {
    (void)encoding, (void)path, (void)problem;
    return true;
}

static size_t compress_if_wanted(const Encoding *encoding, char *bytes, size_t length) {
    if (!encoding->gzipped || length == 0)
        return length;
    Bytef *plain = memcpy(allocate(length, 1), bytes, length);
    z_stream stream = {.next_in = plain,
                       .avail_in = (uInt)length,
                       .next_out = (Bytef *)bytes,
                       .avail_out = (uInt)encoding_capacity(encoding)};
    if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, GZIP_WINDOW, 8, Z_DEFAULT_STRATEGY) !=
            Z_OK ||
        deflate(&stream, Z_FINISH) != Z_STREAM_END)
        fail_alone(STATUS_RESOURCES, "out of memory while compressing");
    deflateEnd(&stream);
    free(plain);
    return stream.total_out;
}
#else
bool encoding_check(const Encoding *encoding, const char *path, Problem *problem) {
    return !encoding->gzipped ||
           problem_set(problem, STATUS_USAGE,
                       "cannot write %s: this build lacks zlib; leave out the .gz", path);
}

static size_t compress_if_wanted(const Encoding *encoding, const char *bytes, size_t length) {
    (void)encoding, (void)bytes;
    return length;
}
#endif

// Lists separated by spaces get no header, since some programs that read them allow none.
size_t encode_header(const Encoding *encoding, const Recipe *recipe, char *bytes) {
    int64_t vertices = recipe_vertices(recipe);
    int length = 0;
    if (encoding->format == FORMAT_MATRIX_MARKET)
        length = snprintf(bytes, LONGEST_HEADER,
                          "%%%%MatrixMarket matrix coordinate %s symmetric\n"
                          "%" PRId64 " %" PRId64 " %" PRId64 "\n",
                          encoding->weighted ? "real" : "pattern", vertices, vertices,
                          recipe_tuples(recipe));
    else if (encoding->format == FORMAT_EDGE_LIST && encoding->separator == ',')
        length = snprintf(bytes, LONGEST_HEADER, "source,target%s\n",
                          encoding->weighted ? ",weight" : "");
    return compress_if_wanted(encoding, bytes, (size_t)length);
}

static char *put_label(char *text, int64_t label) {
    char digits[LONGEST_LINE];
    size_t count = 0;
    do {
        digits[count++] = (char)('0' + label % 10);
        label /= 10;
    } while (label);
    while (count)
        *text++ = digits[--count];
    return text;
}

// Matrix Market keeps the lower triangle of a symmetric matrix.
static Tuple matrix_entry(Tuple tuple) {
    int64_t u = tuple_u(tuple);
    int64_t v = tuple_v(tuple);
    return u < v ? tuple_make(v, u) : tuple;
}

static size_t encode_lines(const Encoding *encoding, TupleSpan span, char *bytes) {
    bool matrix = encoding->format == FORMAT_MATRIX_MARKET;
    int64_t first_label = matrix ? 1 : 0;
    char *text = bytes;
    for (size_t i = 0; i < span.count; i++) {
        Tuple tuple = matrix ? matrix_entry(span.tuples[i]) : span.tuples[i];
        text = put_label(text, first_label + tuple_u(tuple));
        *text++ = encoding->separator;
        text = put_label(text, first_label + tuple_v(tuple));
        if (encoding->weighted) // nine digits read back as the same float
            text += sprintf(text, "%c%.9g", encoding->separator, (double)span.weights[i]);
        *text++ = '\n';
    }
    return (size_t)(text - bytes);
}

size_t encode_span(const Encoding *encoding, TupleSpan span, char *bytes) {
    if (encoding->format != FORMAT_BINARY)
        return compress_if_wanted(encoding, bytes, encode_lines(encoding, span, bytes));
    size_t length = span.count * column_size(encoding->column);
    memcpy(bytes, span_column(span, encoding->column), length);
    return compress_if_wanted(encoding, bytes, length);
}
