#include "comm/shared_file.h"

#include "base/numbers.h"
#include "io/file_io.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

// MPI's error codes seldom give the cause, so errno, cleared before the call, is asked first.
static bool check_call(const SharedFile *file, int code, Problem *problem) {
    if (code == MPI_SUCCESS || problem->status != STATUS_OK)
        return code == MPI_SUCCESS;
    if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG)
        return problem_cannot_write(problem, file->path, errno);
    int kind = MPI_ERR_IO;
    int length = 0;
    char reason[MPI_MAX_ERROR_STRING] = "";
    MPI_Error_class(code, &kind);
    MPI_Error_string(kind, reason, &length);
    return problem_set(problem, STATUS_RESOURCES, "cannot write %s: %s", file->path, reason);
}

static void remove_partial(void *context, const char *signal_name) {
    const SharedFile *file = context;
    unlink(file->atomic.temporary_path);
    fprintf(stderr, "tepsmark: stopped by %s; the unfinished %s is removed\n", signal_name,
            file->path);
}

// Open MPI overflows a buffer on a long path, and MPICH takes what precedes a colon for the kind of
// file system. Such a path is given by way of its directory's descriptor.
static int open_with_mpi(SharedFile *file, MPI_Comm comm, const char *name, int mode) {
    enum { LONGEST_SAFE_PATH = 160 };
    const char *slash = strrchr(name, '/');
    char alias[PATH_MAX];
    if (slash && (strlen(name) > LONGEST_SAFE_PATH || strchr(name, ':'))) {
        snprintf(alias, sizeof alias, "%.*s", (int)(slash - name), name);
        file->directory = open(alias, O_PATH | O_CLOEXEC);
        snprintf(alias, sizeof alias, "/proc/self/fd/%d%s", file->directory, slash);
        name = alias;
    }
    errno = 0;
    return MPI_File_open(comm, name, mode, MPI_INFO_NULL, &file->handle);
}

// MPI libraries apply a site's striping hints only to a file that they create. MPI_MODE_EXCL would
// fail: Open MPI has Lustre create the file, and then opens it with the same flags. Its older
// versions stripe only a file that is opened for reading too.
static bool create_with_mpi(const char *name) {
    SharedFile file = {.directory = -1};
    bool created =
        open_with_mpi(&file, MPI_COMM_SELF, name, MPI_MODE_RDWR | MPI_MODE_CREATE) == MPI_SUCCESS;
    if (created)
        MPI_File_close(&file.handle);
    else
        unlink(name);
    if (file.directory >= 0)
        close(file.directory);
    return created;
}

static void create_on_first_rank(SharedFile *file, Overwrite overwrite, int64_t least_bytes,
                                 char name[PATH_MAX], Problem *problem) {
    if (!atomic_file_probe(file->path, overwrite, problem) ||
        !atomic_file_open_by(&file->atomic, file->path, overwrite, create_with_mpi, problem))
        return;
    file->tidying = (StopHandler){.run = remove_partial, .context = file};
    stop_signals_add(&file->tidying);
    snprintf(name, PATH_MAX, "%s", file->atomic.temporary_path);
    int error = file_reserve(fileno(file->atomic.stream), least_bytes);
    if (error)
        problem_no_room(problem, file->path, error, least_bytes);
}

static void release(SharedFile *file) {
    stop_signals_remove(&file->tidying);
    atomic_file_abandon(&file->atomic);
    if (file->directory >= 0)
        close(file->directory);
}

// An MPI_File_open that fails on some ranks only may hang the others, so each tries alone first.
static bool open_on_all_ranks(SharedFile *file, const char *name, Problem *problem) {
    int descriptor = open(name, O_WRONLY | O_CLOEXEC);
    if (descriptor < 0)
        problem_set(problem, STATUS_USAGE,
                    "cannot write %s from rank %d: %s; it must be on a file system that all ranks "
                    "share",
                    file->path, file->group.rank, strerror(errno));
    else
        close(descriptor);
    if (!share_problem(&file->group, problem))
        return false;
    if (check_call(file, open_with_mpi(file, file->group.comm, name, MPI_MODE_WRONLY), problem))
        MPI_File_set_errhandler(file->handle, MPI_ERRORS_RETURN);
    return share_problem(&file->group, problem);
}

bool shared_file_open(SharedFile *file, const Group *group, const char *path, Overwrite overwrite,
                      int64_t least_bytes, Problem *problem) {
    *file = (SharedFile){.group = *group, .path = path, .handle = MPI_FILE_NULL, .directory = -1};
    char name[PATH_MAX] = "";
    if (group->rank == 0)
        create_on_first_rank(file, overwrite, least_bytes, name, problem);
    share_bytes(group, name, sizeof name);
    if (share_problem(group, problem) && open_on_all_ranks(file, name, problem))
        return true;
    release(file);
    return false;
}

// A write may succeed and yet take only some of its bytes, or none.
static void write_at(const SharedFile *file, const char *data, size_t bytes, int64_t offset,
                     Problem *problem) {
    for (size_t done = 0; done < bytes;) {
        MPI_Status status;
        int piece = (int)min_size(bytes - done, file->group.message_limit);
        int written = 0;
        errno = 0;
        int code = MPI_File_write_at(file->handle, offset + (MPI_Offset)done, data + done, piece,
                                     MPI_BYTE, &status);
        if (code == MPI_SUCCESS)
            MPI_Get_count(&status, MPI_BYTE, &written);
        if (code == MPI_SUCCESS && (written <= 0 || written > piece))
            code = MPI_ERR_IO;
        if (!check_call(file, code, problem))
            return;
        done += (size_t)written;
    }
}

bool shared_file_append(SharedFile *file, const void *data, size_t bytes, Problem *problem) {
    int64_t offset = file->length + (int64_t)group_sum_before(&file->group, bytes);
    write_at(file, data, bytes, offset, problem);
    file->length += (int64_t)group_total(&file->group, bytes);
    return share_problem(&file->group, problem);
}

bool shared_file_close(SharedFile *file, Problem *problem) {
    errno = 0;
    if (share_problem(&file->group, problem))
        check_call(file, MPI_File_sync(file->handle), problem);
    check_call(file, MPI_File_close(&file->handle), problem);
    stop_signals_remove(&file->tidying);
    if (share_problem(&file->group, problem) && file->group.rank == 0)
        atomic_file_commit(&file->atomic, problem);
    release(file);
    return share_problem(&file->group, problem);
}
