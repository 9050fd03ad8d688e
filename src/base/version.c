#include "base/version.h"

#include "build_info.h"

const char *program_version(void) {
    return TEPSMARK_VERSION;
}

const char *program_commit(void) {
    return TEPSMARK_COMMIT;
}

const char *program_sources(void) {
    return TEPSMARK_SOURCES;
}

const char *program_compiler(void) {
    return TEPSMARK_COMPILER;
}

const char *program_flags(void) {
    return TEPSMARK_FLAGS;
}

const Lack *program_lacks(void) {
    static const Lack lacks[] = {
#ifndef HAVE_HWLOC
        {"hwloc", "cores and NUMA domains are read from /sys"},
#endif
#ifndef HAVE_ZLIB
        {"zlib", "no gzip files"},
#endif
#ifndef HAVE_LIBARCHIVE
        {"libarchive", "no bzip2, xz, zstd, tar or zip files"},
#endif
        {0},
    };
    return lacks;
}
