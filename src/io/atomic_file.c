#include "io/atomic_file.h"

#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { NAME_CAPACITY = 64 };

bool problem_cannot_write(Problem *problem, const char *path, int error) {
    bool full = error == ENOSPC || error == EDQUOT || error == EFBIG;
    return problem_set(problem, full ? STATUS_RESOURCES : STATUS_USAGE, "cannot write %s: %s", path,
                       strerror(error));
}

bool problem_no_room(Problem *problem, const char *path, int error, int64_t bytes) {
    bool large = bytes >= 1 << 30;
    return problem_set(problem, STATUS_RESOURCES, "cannot write %s: %s (%.1f %s are needed)", path,
                       strerror(error), (double)bytes / (large ? 1 << 30 : 1 << 20),
                       large ? "GiB" : "MiB");
}

static bool refuse_existing(Problem *problem, const char *path) {
    return problem_set(problem, STATUS_USAGE, "%s exists already, and is never overwritten", path);
}

// A rename would put a plain file in the place of a device or a pipe.
static bool check_target(const char *path, Overwrite overwrite, Problem *problem) {
    struct stat status;
    if (lstat(path, &status) != 0)
        return (errno == ENOENT && *path) || problem_cannot_write(problem, path, errno);
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return problem_set(problem, STATUS_USAGE, "cannot write %s: it is not a regular file",
                           path);
    if (overwrite == KEEP_EXISTING)
        return refuse_existing(problem, path);
    return access(path, W_OK) == 0 || problem_cannot_write(problem, path, errno);
}

// Writing to a symbolic link replaces the file that it names, and keeps the link.
static char *final_path(const char *path) {
    struct stat status;
    char *target =
        lstat(path, &status) == 0 && S_ISLNK(status.st_mode) ? realpath(path, NULL) : NULL;
    return target ? target : memcpy(allocate(strlen(path) + 1, 1), path, strlen(path) + 1);
}

// A name beside the path that was never used before, on any node. An NFS client may take a name
// that it has seen for the file that had it then: see "Directory entry caching" in nfs(5).
static char *fresh_name(const char *path) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    uint64_t unique = 0;
    if (getrandom(&unique, sizeof unique, GRND_NONBLOCK) != sizeof unique)
        unique = (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
    const char *slash = strrchr(path, '/');
    size_t directory_length = slash ? (size_t)(slash + 1 - path) : 0;
    char *name = memcpy(allocate(directory_length + NAME_CAPACITY, 1), path, directory_length);
    snprintf(name + directory_length, NAME_CAPACITY, "tepsmark-%ld-%016" PRIx64 ".partial",
             (long)getpid(), unique);
    return name;
}

// Not mkstemp, whose files ignore the umask.
static int create_new(const char *path) {
    return open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
}

static void release(AtomicFile *file) {
    free(file->path);
    free(file->temporary_path);
    *file = (AtomicFile){0};
}

bool atomic_file_open(AtomicFile *file, const char *path, Overwrite overwrite, Problem *problem) {
    return atomic_file_open_by(file, path, overwrite, NULL, problem);
}

bool atomic_file_open_by(AtomicFile *file, const char *path, Overwrite overwrite,
                         FileCreator *create, Problem *problem) {
    *file = (AtomicFile){0};
    if (!check_target(path, overwrite, problem))
        return false;
    *file = (AtomicFile){.path = final_path(path), .overwrite = overwrite};
    file->temporary_path = fresh_name(file->path);
    int descriptor = create && create(file->temporary_path)
                         ? open(file->temporary_path, O_WRONLY | O_CLOEXEC)
                         : create_new(file->temporary_path);
    file->stream = descriptor < 0 ? NULL : fdopen(descriptor, "w");
    if (file->stream)
        return true;
    problem_cannot_write(problem, path, errno);
    if (descriptor >= 0) {
        close(descriptor);
        unlink(file->temporary_path);
    }
    release(file);
    return false;
}

// These three return an errno value, or 0.
static int close_stream(const AtomicFile *file) {
    struct stat old;
    if (stat(file->path, &old) == 0)
        fchmod(fileno(file->stream), old.st_mode & 0777);
    int error = 0;
    if (fflush(file->stream) != 0 || (fsync(fileno(file->stream)) != 0 && errno != EINVAL))
        error = errno;
    else if (ferror(file->stream))
        error = ENOSPC; // the failed write's own errno is gone; this is the usual one
    return fclose(file->stream) != 0 && !error ? errno : error;
}

// For a file system with neither hard links nor RENAME_NOREPLACE: an empty file reserves the name
// until the rename.
static int reserve_and_rename(const AtomicFile *file) {
    int placeholder = create_new(file->path);
    if (placeholder < 0)
        return errno;
    close(placeholder);
    if (rename(file->temporary_path, file->path) == 0)
        return 0;
    int error = errno;
    unlink(file->path);
    return error;
}

static int take_name(const AtomicFile *file) {
    if (file->overwrite == REPLACE_EXISTING)
        return rename(file->temporary_path, file->path) == 0 ? 0 : errno;
    if (renameat2(AT_FDCWD, file->temporary_path, AT_FDCWD, file->path, RENAME_NOREPLACE) == 0)
        return 0;
    if (link(file->temporary_path, file->path) != 0) // NFS has links, but no RENAME_NOREPLACE
        return errno == EEXIST ? EEXIST : reserve_and_rename(file);
    unlink(file->temporary_path);
    return 0;
}

bool atomic_file_commit(AtomicFile *file, Problem *problem) {
    int error = close_stream(file);
    if (!error)
        error = take_name(file);
    if (error == EEXIST)
        refuse_existing(problem, file->path);
    else if (error)
        problem_cannot_write(problem, file->path, error);
    if (error)
        unlink(file->temporary_path);
    release(file);
    return !error;
}

void atomic_file_abandon(AtomicFile *file) {
    if (!file->stream)
        return;
    fclose(file->stream);
    unlink(file->temporary_path);
    release(file);
}

bool atomic_file_write(const char *path, Overwrite overwrite, const void *data, size_t bytes,
                       Problem *problem) {
    AtomicFile file;
    if (!atomic_file_open(&file, path, overwrite, problem))
        return false;
    if (fwrite(data, 1, bytes, file.stream) == bytes)
        return atomic_file_commit(&file, problem);
    problem_cannot_write(problem, path, errno);
    atomic_file_abandon(&file);
    return false;
}

// Rehearses every step of a commit, but renames to a second temporary name. It writes a byte, since
// a full disk may still create an empty file.
bool atomic_file_probe(const char *path, Overwrite overwrite, Problem *problem) {
    AtomicFile file;
    if (!atomic_file_open(&file, path, overwrite, problem))
        return false;
    fputc(0, file.stream);
    char *other = fresh_name(file.path);
    int error = close_stream(&file);
    bool renamed = !error && rename(file.temporary_path, other) == 0;
    if (error)
        problem_cannot_write(problem, path, error);
    else if (!renamed)
        problem_set(problem, STATUS_USAGE, "cannot write %s: files cannot be renamed there: %s",
                    path, strerror(errno));
    unlink(renamed ? other : file.temporary_path);
    free(other);
    release(&file);
    return renamed;
}
