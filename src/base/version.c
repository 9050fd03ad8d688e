#include "base/version.h"

#include "build_info.h"

const char *program_version(void) {
    return TEPSMARK_VERSION;
}

const char *program_commit(void) {
    return TEPSMARK_COMMIT;
}

const char *program_compiler(void) {
    return TEPSMARK_COMPILER;
}

const char *program_flags(void) {
    return TEPSMARK_FLAGS;
}
