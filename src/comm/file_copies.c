#include "comm/file_copies.h"

#include "base/atomic.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "base/parallel.h"
#include "io/file_io.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/magic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

enum { BLOCK_BYTES = 1 << 20, ZFS_MAGIC = 0x2fc12fc1 };

typedef struct {
    int descriptor;
    struct stat status;
    size_t first_block; // of this rank's share
    int error;
} Copy;

static bool all_agree(const Group *group, uint64_t value) {
    uint64_t first = value;
    share_bytes(group, &first, sizeof first);
    return !group_any(group, value != first);
}

// The device is left out, because each client of a network file system numbers it differently.
static uint64_t identity_of(const Copy *copy) {
    const int64_t facts[] = {(int64_t)copy->status.st_ino, copy->status.st_size,
                             copy->status.st_ctim.tv_sec, copy->status.st_ctim.tv_nsec};
    return XXH3_64bits(facts, sizeof facts);
}

// Nodes that boot one image and write a file at one moment can give it the same identity.
static bool is_on_local_disk(const Copy *copy) {
    static const uint32_t local[] = {EXT4_SUPER_MAGIC,      XFS_SUPER_MAGIC, BTRFS_SUPER_MAGIC,
                                     OVERLAYFS_SUPER_MAGIC, TMPFS_MAGIC,     RAMFS_MAGIC,
                                     F2FS_SUPER_MAGIC,      ZFS_MAGIC};
    struct statfs system;
    bool found = fstatfs(copy->descriptor, &system) != 0;
    for (size_t i = 0; i < COUNT_OF(local) && !found; i++)
        found = (uint32_t)system.f_type == local[i];
    return found;
}

static uint64_t hash_block(void *context, size_t index, size_t end) {
    (void)end;
    Copy *copy = context;
    size_t offset = (copy->first_block + index) * BLOCK_BYTES;
    size_t length = min_size(BLOCK_BYTES, (size_t)copy->status.st_size - offset);
    char *bytes = allocate(length, 1);
    int error = file_read_at(copy->descriptor, bytes, length, (int64_t)offset);
    if (error)
        STORE_SHARED(&copy->error, error);
    uint64_t hash = XXH3_64bits_withSeed(bytes, length, offset);
    free(bytes);
    return hash;
}

// Collective over ranks that have the same copy.
static uint64_t hash_copy(Copy *copy, const Group *sharers) {
    size_t blocks = divide_up((size_t)copy->status.st_size, BLOCK_BYTES);
    copy->first_block = share_begin(blocks, sharers->size, sharers->rank);
    size_t count = share_begin(blocks, sharers->size, sharers->rank + 1) - copy->first_block;
    return group_total(sharers, parallel_for(count, 1, hash_block, copy));
}

static bool contents_agree(Copy *copy, const Group *group) {
    Group node = group_on_node(group);
    bool one_on_node =
        all_agree(&node, identity_of(copy)) && all_agree(&node, (uint64_t)copy->status.st_dev);
    bool doubtful = !one_on_node || (node.size < group->size && is_on_local_disk(copy));
    bool one_file = !group_any(group, doubtful) && all_agree(group, identity_of(copy));
    bool same =
        one_file || all_agree(group, hash_copy(copy, one_on_node ? &node : &(Group){.size = 1}));
    group_destroy(&node);
    return same;
}

bool copies_are_equal(const Group *group, const char *path, Problem *problem) {
    if (group->size == 1)
        return problem->status == STATUS_OK;
    Copy copy = {.descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK)}; // may be a pipe
    if (copy.descriptor < 0 || fstat(copy.descriptor, &copy.status) != 0)
        problem_cannot_read(problem, path, strerror(errno));
    if (share_problem(group, problem)) {
        bool same = all_agree(group, (uint64_t)copy.status.st_size) && contents_agree(&copy, group);
        if (group_any(group, copy.error) ? copy.error : !same)
            problem_cannot_read(problem, path,
                                copy.error ? strerror(copy.error)
                                           : "the ranks see different files by that name");
    }
    if (copy.descriptor >= 0)
        close(copy.descriptor);
    return share_problem(group, problem);
}
