// Each compression or archive is a ByteFile that reads through a decoder from the one below it.
#include "io/byte_file.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "io/file_io.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LAYERS = 4 };

typedef struct {
    const char *kind;
    bool has_members;
    size_t offset;
    const char *magic;
} Packing;

static const Packing packings[] = {
    {"gzip", false, 0, "\x1f\x8b\x08"},
    {"bzip2", false, 4, "1AY&SY"},
    {"xz", false, 0, "\xfd\x37zXZ"},
    {"zstd", false, 0, "\x28\xb5\x2f\xfd"},
    {"zstd", false, 0, "\x50\x2a\x4d\x18\x04"}, // as pzstd begins
    {"lz4", false, 0, "\x04\x22\x4d\x18"},
    {"zip", true, 0, "PK\x03\x04"},
    {"tar", true, 257, "ustar"},
};

// A binary tuple can begin with gzip's magic number too, but then ends in four zeros. Text can
// spell the others.
static bool is_coincidence(const ByteFile *file, const char *kind) {
    if (strcmp(kind, "gzip") == 0)
        return file->head_length < 12 || memcmp(file->head + 8, "\0\0\0", 4) == 0;
    if (strcmp(kind, "bzip2") == 0)
        return memcmp(file->head, "BZh", 3) != 0;
    return strcmp(kind, "tar") == 0 && !memchr(file->head, 0, 257);
}

static const Packing *packing_of(const ByteFile *file) {
    for (const Packing *packing = packings; packing < packings + COUNT_OF(packings); packing++) {
        size_t length = strlen(packing->magic);
        if (file->head_length >= packing->offset + length &&
            memcmp(file->head + packing->offset, packing->magic, length) == 0 &&
            !is_coincidence(file, packing->kind))
            return packing;
    }
    return NULL;
}

static bool read_pipe(const ByteFile *file, char *bytes, size_t wanted, size_t *got,
                      Problem *problem) {
    for (*got = 0; *got < wanted;) {
        ssize_t count = read(file->descriptor, bytes + *got, wanted - *got);
        if (count == 0)
            break;
        if (count > 0)
            *got += (size_t)count;
        else if (errno != EINTR)
            return problem_cannot_read(problem, file->path, strerror(errno));
    }
    return true;
}

static bool read_stored(const ByteFile *file, char *bytes, size_t wanted, size_t *got,
                        Problem *problem) {
    *got = min_size(wanted, file->end - file->position);
    int error = file_read_at(file->descriptor, bytes, *got, file->position);
    return !error || problem_cannot_read(problem, file->path,
                                         error == ENODATA ? "it shrank while it was being read"
                                                          : strerror(error));
}

static bool read_source(const ByteFile *file, char *bytes, size_t wanted, size_t *got,
                        Problem *problem) {
    if (file->decoder)
        return file->decoder->read(file->decoder, bytes, wanted, got, problem);
    return (file->size < 0 ? read_pipe : read_stored)(file, bytes, wanted, got, problem);
}

// A pipe or decoder cannot go back, so its first bytes come from `head`, where opening put them.
bool byte_file_read(ByteFile *file, void *bytes, size_t wanted, size_t *got, Problem *problem) {
    bool stream = file->size < 0;
    size_t kept = 0;
    if (stream && (size_t)file->position < file->head_length) {
        kept = min_size(wanted, file->head_length - file->position);
        memcpy(bytes, file->head + file->position, kept);
    }
    *got = 0;
    bool good = (stream && file->head_length < FILE_HEAD) ||
                read_source(file, (char *)bytes + kept, wanted - kept, got, problem);
    *got += kept;
    file->position += (int64_t)*got;
    return good;
}

static bool open_stored(ByteFile *file, Problem *problem) {
    struct stat status;
    bool standard_input = strcmp(file->path, "-") == 0;
    file->descriptor = standard_input ? dup(STDIN_FILENO) : open(file->path, O_RDONLY | O_CLOEXEC);
    if (file->descriptor < 0 || fstat(file->descriptor, &status) != 0)
        return problem_cannot_read(problem, file->path, strerror(errno));
    if (S_ISREG(status.st_mode) && !standard_input)
        file->size = file->end = status.st_size;
    return true;
}

static bool read_packed(void *file, void *bytes, size_t wanted, size_t *got, Problem *problem) {
    return byte_file_read(file, bytes, wanted, got, problem);
}

static bool open_decoder(ByteFile *file, const Packing *packing, MemberTest *wanted,
                         Problem *problem) {
    if (packing->has_members && !wanted)
        return problem_set(problem, STATUS_USAGE, "%s is a %s archive; unpack it first", file->path,
                           packing->kind);
    Packed packed = {file->path, file->packed, read_packed};
    if (strcmp(packing->kind, "gzip") == 0)
        file->decoder = gzip_decoder_open(packed, problem);
    else
        file->decoder = archive_decoder_open(packed, packing->kind,
                                             packing->has_members ? wanted : NULL, problem);
    if (file->decoder)
        file->member = file->decoder->member ? file->decoder->member : file->packed->member;
    return file->decoder != NULL;
}

ByteFile *byte_file_open(const char *path, MemberTest *wanted, Problem *problem) {
    ByteFile *file = NULL;
    const Packing *packing = NULL;
    for (int layer = 0; layer == 0 || packing; layer++) {
        ByteFile *packed = file;
        file = NEW(ByteFile);
        *file = (ByteFile){.path = path, .descriptor = -1, .size = -1, .packed = packed};
        bool opened = layer == MOST_LAYERS
                          ? problem_cannot_read(problem, path, "it is packed too many times over")
                      : packing ? open_decoder(file, packing, wanted, problem)
                                : open_stored(file, problem);
        if (!opened || !read_source(file, file->head, FILE_HEAD, &file->head_length, problem)) {
            byte_file_close(file);
            return NULL;
        }
        packing = packing_of(file);
    }
    return file;
}

void byte_file_close(ByteFile *file) {
    if (!file)
        return;
    if (file->decoder)
        file->decoder->destroy(file->decoder);
    if (file->descriptor >= 0)
        close(file->descriptor);
    byte_file_close(file->packed);
    free(file);
}

static const ByteFile *as_stored(const ByteFile *file) {
    return file->packed ? as_stored(file->packed) : file;
}

double byte_file_fraction(const ByteFile *file) {
    file = as_stored(file);
    return file->size > 0 ? (double)file->position / (double)file->size : 0;
}

bool byte_file_repeats(const ByteFile *file) {
    return as_stored(file)->size >= 0;
}
