#include "formats/input/reading.h"

#include "formats/input/foreign.h"

ByteFile *open_same_file(const char *path, int64_t size, Problem *problem) {
    ByteFile *file = byte_file_open(path, member_is_graph, problem);
    if (!file || file->size == size)
        return file;
    problem_cannot_read(problem, path, "the ranks see different files by that name");
    byte_file_close(file);
    return NULL;
}
