// Tells whether the slowest searches were disturbed or just had hard keys, by repeating them: a
// disturbed search is fast the second time. A repeat also gains from warm caches, so searches of
// median time are repeated as controls. No repeat is scored.
#include "benchmark/afterwards.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "benchmark/diagnosis.h"
#include "results/statistics.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_SUSPECTS = 8, CONTROLS = 3, FEWEST_SEARCHES = 8 };

// A search is a suspect if it took this many times as long as the median one, and was disturbed if
// it took this many times as long as its own repeat, after allowing for warm caches.
static const double suspect_ratio = 2;

typedef struct {
    double seconds;
    size_t key;
} Timing;

static int slowest_first(const void *a, const void *b) {
    const Timing *x = a;
    const Timing *y = b;
    return x->seconds == y->seconds ? (x->key > y->key) - (x->key < y->key)
                                    : (x->seconds < y->seconds) - (x->seconds > y->seconds);
}

static double repeat(const Scoring *scoring, const Timing *timing) {
    return session_time(scoring->session, scoring->keys->roots[timing->key]);
}

static double gain_from_repeating(const Scoring *scoring, const Timing *controls) {
    double gains[CONTROLS];
    for (size_t i = 0; i < CONTROLS; i++)
        gains[i] = controls[i].seconds / repeat(scoring, &controls[i]);
    return fmax(statistics_of(gains, CONTROLS).of[STAT_MEDIAN], 1);
}

static void try_suspects(const Scoring *scoring, const Timing *timings, size_t suspects,
                         double total, json_t *diagnosis) {
    size_t count = scoring->keys->count;
    double gain = gain_from_repeating(scoring, &timings[(count - CONTROLS) / 2]);
    json_t *repeats = put_array(diagnosis, "repeats");
    double lost = 0;
    double worst = 0;
    int disturbed = 0;
    for (const Timing *timing = timings; timing < timings + suspects; timing++) {
        double again = repeat(scoring, timing);
        json_array_append_new(repeats,
                              json_pack("{s:i, s:f}", "search", (int)timing->key, "time", again));
        if (timing->seconds < suspect_ratio * gain * again)
            continue;
        disturbed++;
        lost += timing->seconds - gain * again;
        worst = fmax(worst, timing->seconds / again);
    }
    if (loss_matters(lost, total))
        json_array_append_new(
            json_at(diagnosis, "warnings"),
            json_sprintf("the times vary more than the keys explain: %d search%s took up to %.1f "
                         "times as long as when repeated, which cost %.0f%% of the time; look for "
                         "daemons, or other jobs on the network",
                         disturbed, disturbed == 1 ? "" : "es", worst, 100 * lost / total));
}

// Every rank has the same times, and so repeats the same searches.
void explain_slow_searches(const Scoring *scoring, json_t *diagnosis) {
    size_t count = scoring->keys->count;
    if (count < FEWEST_SEARCHES)
        return;
    Timing *timings = allocate(count, sizeof *timings);
    double total = 0;
    for (size_t key = 0; key < count; key++) {
        const json_t *search = json_array_get(json_at(scoring->section, "searches"), key);
        timings[key] = (Timing){number_at(search, "time"), key};
        total += timings[key].seconds;
    }
    qsort(timings, count, sizeof *timings, slowest_first);
    double median = timings[count / 2].seconds;
    double excess = 0;
    size_t suspects = 0;
    while (suspects < MOST_SUSPECTS && timings[suspects].seconds > suspect_ratio * median)
        excess += timings[suspects++].seconds - median;
    if (loss_matters(excess, total))
        try_suspects(scoring, timings, suspects, total, diagnosis);
    free(timings);
}
