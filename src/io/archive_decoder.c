// bzip2, xz, zstd and lz4 streams, and one member of a tar or zip archive, through libarchive.
#include "io/decoder.h"

#ifdef HAVE_LIBARCHIVE

#include "base/memory.h"
#include "base/numbers.h"
#include "base/phrase.h"
#include "io/text_encoding.h"

#include <archive.h>
#include <archive_entry.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    Decoder decoder;
    Packed packed;
    const char *kind;
    MemberTest *wanted;
    struct archive *archive;
    Problem below; // met in reading `packed`
    bool ended;
    char member[512];
    char block[PACKED_BLOCK];
} Archive;

static la_ssize_t supply(struct archive *archive, void *context, const void **block) {
    (void)archive;
    Archive *self = context;
    size_t got = 0;
    *block = self->block;
    return self->packed.read(self->packed.file, self->block, sizeof self->block, &got, &self->below)
               ? (la_ssize_t)got
               : -1;
}

static bool refuse_damage(const Archive *self, Problem *problem) {
    if (self->below.status != STATUS_OK) {
        *problem = self->below;
        return false;
    }
    char detail[200];
    const char *error = archive_error_string(self->archive);
    snprintf(detail, sizeof detail, "%s", error ? error : "no detail");
    text_make_printable(text_trim(detail));
    return problem_set(problem, STATUS_USAGE,
                       "cannot read %s: the %s data is truncated or damaged (%s)",
                       self->packed.path, self->kind, detail);
}

// Leaves `name` empty if no wanted member follows.
static bool find_member(Archive *self, char *name, size_t capacity, Problem *problem) {
    for (struct archive_entry *entry = NULL;;) {
        int code = archive_read_next_header(self->archive, &entry);
        *name = '\0';
        if (code == ARCHIVE_EOF)
            return true;
        if (code != ARCHIVE_OK && code != ARCHIVE_WARN)
            return refuse_damage(self, problem);
        const char *path = archive_entry_pathname(entry); // NULL if the locale lacks its letters
        snprintf(name, capacity, "%s", path && *path ? path : "?");
        text_make_printable(name);
        if (!self->wanted || (archive_entry_filetype(entry) == AE_IFREG && self->wanted(name)))
            return true;
    }
}

// Reads on to the very end, where a second graph or a wrong checksum may show.
static bool check_rest(Archive *self, Problem *problem) {
    char other[sizeof self->member];
    if (!find_member(self, other, sizeof other, problem))
        return false;
    if (*other)
        return problem_set(problem, STATUS_USAGE,
                           "%s holds both %s and %s; unpack the one that you mean",
                           self->packed.path, self->member, other);
    for (size_t got = 1; got > 0;)
        if (!self->packed.read(self->packed.file, self->block, sizeof self->block, &got, problem))
            return false;
    return true;
}

static bool read_member(Decoder *decoder, char *bytes, size_t wanted, size_t *got,
                        Problem *problem) {
    Archive *self = (Archive *)decoder;
    for (*got = 0; *got < wanted && !self->ended;) {
        la_ssize_t count = archive_read_data(self->archive, bytes + *got, wanted - *got);
        if (count < 0)
            return refuse_damage(self, problem);
        *got += (size_t)count;
        self->ended = count == 0;
        if (self->ended && self->wanted)
            return check_rest(self, problem);
    }
    return true;
}

static void destroy_archive(Decoder *decoder) {
    archive_read_free(((Archive *)decoder)->archive);
    free(decoder);
}

// A library that was built without a codec warns, and would run a program in its place.
static bool enable_kind(const Archive *self) {
    static const struct {
        const char *kind;
        int (*enable)(struct archive *archive);
    } codecs[] = {
        {"bzip2", archive_read_support_filter_bzip2},
        {"xz", archive_read_support_filter_xz},
        {"zstd", archive_read_support_filter_zstd},
        {"lz4", archive_read_support_filter_lz4},
        {"tar", archive_read_support_format_tar},
        {"zip", archive_read_support_format_zip_streamable},
    };
    if (!self->wanted) {
        archive_read_support_format_raw(self->archive);
        archive_read_support_format_empty(self->archive);
    }
    for (size_t i = 0; i < COUNT_OF(codecs); i++)
        if (strcmp(codecs[i].kind, self->kind) == 0)
            return codecs[i].enable(self->archive) == ARCHIVE_OK;
    return false;
}

static bool start(Archive *self, Problem *problem) {
    const char *path = self->packed.path;
    if (!enable_kind(self))
        return problem_set(problem, STATUS_USAGE,
                           "cannot read %s: this system's libarchive lacks %s; unpack it first",
                           path, self->kind);
    if (archive_read_open(self->archive, self, NULL, supply, NULL) != ARCHIVE_OK)
        return refuse_damage(self, problem);
    if (!self->wanted && archive_filter_code(self->archive, 0) == ARCHIVE_FILTER_NONE)
        return refuse_damage(self, problem);
    if (!find_member(self, self->member, sizeof self->member, problem))
        return false;
    self->ended = !*self->member;
    return !self->wanted || *self->member ||
           problem_set(problem, STATUS_USAGE,
                       "%s is a %s archive in which no file has the name of a graph; unpack the "
                       "one that you mean",
                       path, self->kind);
}

Decoder *archive_decoder_open(Packed packed, const char *kind, MemberTest *wanted,
                              Problem *problem) {
    Archive *self = NEW(Archive);
    self->decoder = (Decoder){read_member, destroy_archive, wanted ? self->member : NULL};
    self->packed = packed;
    self->kind = kind;
    self->wanted = wanted;
    self->archive = archive_read_new();
    if (!self->archive)
        fail_alone(STATUS_RESOURCES, "out of memory while opening %s", packed.path);
    if (start(self, problem))
        return &self->decoder;
    destroy_archive(&self->decoder);
    return NULL;
}

#else

Decoder *archive_decoder_open(Packed packed, const char *kind, MemberTest *wanted,
                              Problem *problem) {
    (void)wanted;
    problem_set(problem, STATUS_USAGE,
                "cannot read %s: it is %s data, and this build lacks libarchive; unpack it first",
                packed.path, kind);
    return NULL;
}

#endif
