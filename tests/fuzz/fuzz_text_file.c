// Any bytes, read as text in shares, give what loading them whole gives. The first byte is the
// number of shares.
#include "io/text_file.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

// Returns the text that follows the share.
static const char *match_share(const char *path, int share, int shares, const char *rest) {
    Problem problem = {0};
    TextFile *file = text_file_open(path, &problem);
    if (!file || !text_file_keep_share(file, share, shares, &problem))
        abort();
    for (Text block; text_file_next_block(file, &block, &problem); rest += block.end - block.begin)
        if (strncmp(rest, block.begin, (size_t)(block.end - block.begin)) != 0)
            abort();
    text_file_close(file);
    return rest;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0)
        return 0;
    int descriptor = memfd_create("text", 0);
    if (write(descriptor, data + 1, size - 1) != (ssize_t)size - 1)
        abort();
    char path[32];
    snprintf(path, sizeof path, "/dev/fd/%d", descriptor);
    char *text = text_file_load(path, 1 << 20, &(Problem){0});
    const char *rest = text;
    TextFile *file = text ? text_file_open(path, &(Problem){0}) : NULL;
    int shares = file && text_file_has_shares(file) ? data[0] % 7 + 1 : 1;
    text_file_close(file);
    for (int share = 0; text && share < shares; share++)
        rest = match_share(path, share, shares, rest);
    if (text && (*rest || strchr(text, '\r')))
        abort();
    free(text);
    close(descriptor);
    return 0;
}
