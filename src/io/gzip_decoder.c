// gzip, through zlib: libarchive does not check its checksums.
#include "io/decoder.h"

#ifdef HAVE_ZLIB

#include "base/memory.h"
#include "base/numbers.h"

#include <limits.h>
#include <stdlib.h>
#include <zlib.h>

enum { GZIP_WINDOW = 15 + 16 };

typedef struct {
    Decoder decoder;
    Packed packed;
    z_stream stream;
    bool in_member;
    Bytef block[PACKED_BLOCK];
} Gzip;

static bool refill(Gzip *gzip, Problem *problem) {
    size_t got = 0;
    bool good =
        gzip->packed.read(gzip->packed.file, gzip->block, sizeof gzip->block, &got, problem);
    gzip->stream.next_in = gzip->block;
    gzip->stream.avail_in = (uInt)got;
    return good;
}

// A file is any number of members, perhaps padded with zeros.
static bool read_gzip(Decoder *decoder, char *bytes, size_t wanted, size_t *got, Problem *problem) {
    Gzip *gzip = (Gzip *)decoder;
    z_stream *stream = &gzip->stream;
    for (*got = 0; *got < wanted;) {
        if (stream->avail_in == 0 && !refill(gzip, problem))
            return false;
        if (stream->avail_in == 0)
            return !gzip->in_member ||
                   problem_cannot_read(problem, gzip->packed.path, "the gzip data is truncated");
        if (!gzip->in_member && *stream->next_in == 0) {
            stream->next_in++;
            stream->avail_in--;
            continue;
        }
        stream->next_out = (Bytef *)bytes + *got;
        stream->avail_out = (uInt)min_size(wanted - *got, UINT_MAX);
        int code = inflate(stream, Z_NO_FLUSH);
        *got = (size_t)((char *)stream->next_out - bytes);
        gzip->in_member = code != Z_STREAM_END;
        if (code != Z_OK && (code != Z_STREAM_END || inflateReset(stream) != Z_OK))
            return problem_cannot_read(problem, gzip->packed.path, "the gzip data is damaged");
    }
    return true;
}

static void destroy_gzip(Decoder *decoder) {
    inflateEnd(&((Gzip *)decoder)->stream);
    free(decoder);
}

Decoder *gzip_decoder_open(Packed packed, Problem *problem) {
    (void)problem;
    Gzip *gzip = NEW(Gzip);
    gzip->decoder = (Decoder){read_gzip, destroy_gzip, NULL};
    gzip->packed = packed;
    if (inflateInit2(&gzip->stream, GZIP_WINDOW) != Z_OK)
        fail_alone(STATUS_RESOURCES, "out of memory while opening %s", packed.path);
    return &gzip->decoder;
}

#else

Decoder *gzip_decoder_open(Packed packed, Problem *problem) {
    problem_cannot_read(problem, packed.path,
                        "it is gzip data, and this build lacks zlib; unpack it first");
    return NULL;
}

#endif
