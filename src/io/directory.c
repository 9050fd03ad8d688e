#include "io/directory.h"

#include "base/phrase.h"
#include "io/atomic_file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

bool is_directory(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool path_exists(const char *path) {
    struct stat status;
    return lstat(path, &status) == 0;
}

bool make_directories(const char *path, Problem *problem) {
    char *copy = text_format("%s/", path);
    int error = 0;
    for (char *slash = strchr(copy + 1, '/'); slash && !error; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        error = mkdir(copy, 0777) == 0 ? 0 : errno;
        if (error && path_exists(copy))
            error = is_directory(copy) ? 0 : ENOTDIR;
        *slash = '/';
    }
    free(copy);
    return !error || problem_cannot_write(problem, path, error);
}
