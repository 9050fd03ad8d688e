// How the threads divide a parallel_for among them.
#include "base/atomic.h"
#include "base/numbers.h"
#include "base/parallel.h"
#include "base/thresholds.h"

#include <omp.h>

enum { MAX_SHARES = 256 };

typedef struct {
    _Alignas(64) size_t next;
    size_t end;
} Share;

uint64_t parallel_for(size_t count, size_t chunk, ChunkFunction *function, void *context) {
    if (count <= chunk)
        return count ? function(context, 0, count) : 0;

    size_t chunks = divide_up(count, chunk);
    size_t threads = (size_t)omp_get_max_threads();
    size_t share_count = within_threshold(MOST_SHARES, threads) ? threads : threshold(MOST_SHARES);
    Share shares[MAX_SHARES];
    for (size_t i = 0; i < share_count; i++) {
        shares[i].next = share_begin(chunks, share_count, i);
        shares[i].end = share_begin(chunks, share_count, i + 1);
    }

    uint64_t sum = 0;
#pragma omp parallel reduction(+ : sum)
    for (size_t turn = 0; turn < share_count; turn++) {
        Share *share = &shares[((size_t)omp_get_thread_num() + turn) % share_count];
        while (LOAD_SHARED(&share->next) < share->end) {
            size_t taken = ADD_SHARED(&share->next, 1);
            if (taken < share->end)
                sum += function(context, taken * chunk, min_size((taken + 1) * chunk, count));
        }
    }
    return sum;
}
