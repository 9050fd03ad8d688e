// Preloaded, this gives a local disk the habits of a cluster's file system.
//
//   LOSE_WRITE=n    the nth write to a nameless file succeeds, but stores nothing
//   OVER_QUOTA=1    fsync of a nameless file fails, as NFS reports a full quota; see close(2)
//   READ_DELAY=n    each read of a nameless file takes n microseconds longer
//   READ_LOG=path   gets a line for each such read: process, descriptor, bytes
//   STALE_NAMES=1   a temporary name keeps meaning the first file that this process opened by it,
//                   as in an NFS client's cache of directory entries; see nfs(5)
//   NO_LINKS=1      there are neither hard links nor renames with flags
//   NO_RENAMES=1    nor any other renames
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// Defines the library's function `name`, under another name in C.
#define MOCK(result, name, parameters)                                                             \
    result mock_##name parameters __asm__(#name);                                                  \
    result mock_##name parameters
#define REAL(name) (__extension__(__typeof__(&mock_##name)) dlsym(RTLD_NEXT, #name))

static long setting(const char *name) {
    const char *text = getenv(name);
    return text ? strtol(text, NULL, 10) : 0;
}

static int fail(int error) {
    errno = error;
    return -1;
}

static bool is_nameless(int descriptor) {
    struct stat status;
    return fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) && status.st_nlink == 0;
}

MOCK(ssize_t, pwrite, (int descriptor, const void *data, size_t bytes, off_t offset)) {
    static long writes;
    if (is_nameless(descriptor) &&
        __atomic_add_fetch(&writes, 1, __ATOMIC_RELAXED) == setting("LOSE_WRITE"))
        return (ssize_t)bytes;
    return REAL(pwrite)(descriptor, data, bytes, offset);
}

MOCK(int, fsync, (int descriptor)) {
    return setting("OVER_QUOTA") && is_nameless(descriptor) ? fail(EDQUOT)
                                                            : REAL(fsync)(descriptor);
}

MOCK(ssize_t, pread, (int descriptor, void *data, size_t bytes, off_t offset)) {
    const char *path = getenv("READ_LOG");
    FILE *log = path && is_nameless(descriptor) ? fopen(path, "a") : NULL;
    if (log) {
        fprintf(log, "%ld %d %zu\n", (long)getpid(), descriptor, bytes);
        fclose(log);
    }
    if (is_nameless(descriptor))
        usleep((useconds_t)setting("READ_DELAY"));
    return REAL(pread)(descriptor, data, bytes, offset);
}

// The process that creates the files sees the truth.
MOCK(int, open, (const char *path, int flags, ...)) {
    static struct { char name[256], file[32]; } seen[16];
    static size_t seen_count;
    static bool is_creator;
    va_list rest;
    va_start(rest, flags);
    mode_t mode = flags & O_CREAT ? va_arg(rest, mode_t) : 0;
    va_end(rest);
    const char *suffix = strrchr(path, '.');
    if (!setting("STALE_NAMES") || !suffix || strcmp(suffix, ".partial") != 0)
        return REAL(open)(path, flags, mode);
    is_creator |= (flags & O_CREAT) != 0;
    for (size_t i = 0; i < seen_count && !is_creator; i++)
        if (strcmp(seen[i].name, path) == 0)
            return REAL(open)(seen[i].file, flags, mode);
    int file = REAL(open)(path, O_PATH);
    if (file >= 0 && seen_count < sizeof seen / sizeof *seen) {
        snprintf(seen[seen_count].name, sizeof seen->name, "%s", path);
        snprintf(seen[seen_count++].file, sizeof seen->file, "/proc/self/fd/%d", file);
    }
    return REAL(open)(path, flags, mode);
}

MOCK(int, link, (const char *from, const char *to)) {
    return setting("NO_LINKS") ? fail(ENOSYS) : REAL(link)(from, to);
}

MOCK(int, renameat2, (int from_at, const char *from, int to_at, const char *to, unsigned flags)) {
    return setting("NO_LINKS") ? fail(EINVAL) : REAL(renameat2)(from_at, from, to_at, to, flags);
}

MOCK(int, rename, (const char *from, const char *to)) {
    return setting("NO_RENAMES") ? fail(ENOSYS) : REAL(rename)(from, to);
}
